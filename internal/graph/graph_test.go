package graph

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func allArcs(g *Graph) [][]Arc {
	var all [][]Arc
	for v := range NodeID(g.Len()) {
		all = append(all, g.Arcs(v))
	}
	return all
}

func TestSimplifyKeepsTheFirstOfTheLightest(t *testing.T) {
	g := New(3, []Edge{{0, 1, 5, 1}, {1, 1, 1, 2}}, []Edge{{1, 0, 4, 3}, {0, 1, 4, 4}, {2, 0, 9, 5}})
	g.Simplify()
	assert.Equal(t, [][]Arc{{{4, 1, 3}, {9, 2, 5}}, {{4, 0, 3}}, {{9, 0, 5}}}, allArcs(g))
	assert.Equal(t, 4, g.NumArcs())
}

func TestRenamed(t *testing.T) {
	g := New(3, []Edge{{0, 1, 5, 1}, {0, 2, 7, 2}}).Renamed([]NodeID{2, 0, 1}, -1, 2)
	assert.Equal(t, [][]Arc{{{5, 2, -1}}, {{7, 2, -1}}, {{5, 0, -1}, {7, 1, -1}}}, allArcs(g))
}
