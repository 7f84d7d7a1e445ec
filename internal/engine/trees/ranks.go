package trees

import (
	"math"
	"slices"

	"l1sp/internal/core"
)

// maxRun is a run that passes every node.
const maxRun = math.MaxUint16

// A point lies on a cut-line.
type point struct{ x, y int64 }

// ranks holds the distinct x and the distinct heights of G's nodes, rising. A run is
// measured by how many of them it passes, and so fits in 16 bits.
type ranks struct{ xs, ys []int64 }

func newRanks(c *core.Core) ranks {
	var xs []int64
	for _, j := range c.CutLineOf() {
		xs = append(xs, c.X[j])
	}
	ys := slices.Sorted(slices.Values(c.G.Y))
	return ranks{slices.Compact(xs), slices.Compact(ys)}
}

// of returns the rank of the coordinate that changes in a heading.
func (r ranks) of(heading core.Heading, p point) uint16 {
	values, coordinate := r.xs, p.x
	if heading == core.North || heading == core.South {
		values, coordinate = r.ys, p.y
	}
	rank, _ := slices.BinarySearch(values, coordinate)
	return uint16(rank)
}

// between returns the run from one point to another that lies in the given heading.
func (r ranks) between(heading core.Heading, a, b point) uint16 {
	return apart(r.of(heading, a), r.of(heading, b))
}

func apart(a, b uint16) uint16 { return max(a, b) - min(a, b) }
