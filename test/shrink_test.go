package test

import (
	"fmt"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
)

// A property returns an error if it is false of the scene. It is deterministic,
// and makes sense for whatever is left when parts of the scene are taken away.
type property func(scene) error

func (p property) try(sc scene) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return p(sc)
}

// holds fails the test, with a small counterexample, unless p is true of sc.
func holds(t *testing.T, sc scene, p property) {
	t.Helper()
	if err := p.try(sc); err != nil {
		sc, err = shrink(sc, p, err)
		t.Fatalf("%v\n%v", err, sc)
	}
}

// shrink removes points, polygons, holes and vertices for as long as p stays
// false, or until time is up.
func shrink(sc scene, p property, err error) (scene, error) {
	deadline := time.Now().Add(5 * time.Second)
	for shrunk := true; shrunk; {
		shrunk = false
		for part := 0; time.Now().Before(deadline); {
			smaller, ok := sc.without(part)
			if !ok {
				break
			}
			if failure := p.try(smaller); failure != nil {
				sc, err, shrunk = smaller, failure, true
			} else {
				part++
			}
		}
	}
	return sc, err
}

// without returns the scene less one of its parts, which are numbered from 0.
// It reports false when there are not that many.
func (sc scene) without(part int) (scene, bool) {
	sc.domain = mapgen.Transform(sc.domain, func(p geom.Point) geom.Point { return p })
	sc.points = slices.Clone(sc.points)
	if remove(&sc.points, 0, 1, &part) || remove(&sc.domain.Polygons, 0, 1, &part) {
		return sc, true
	}
	for i := range sc.domain.Polygons {
		rings := &sc.domain.Polygons[i].Rings
		if remove(rings, 1, 1, &part) {
			return sc, true
		}
		for j, ring := range *rings {
			// Rectangles and diamonds keep their shape, on which a property may rely.
			if len(ring) > 4 && remove(&(*rings)[j], 0, 3, &part) {
				return sc, true
			}
		}
	}
	return sc, false
}

// remove deletes element first+*part of a list longer than keep. If there is no
// such element, it takes the list's removable elements off *part instead.
func remove[List ~[]E, E any](list *List, first, keep int, part *int) bool {
	if len(*list) <= keep {
		return false
	}
	if i := first + *part; i < len(*list) {
		*list = slices.Delete(*list, i, i+1)
		return true
	}
	*part -= len(*list) - first
	return false
}

func TestShrinkKeepsOnlyTheCause(t *testing.T) {
	town := mapgen.Town(1, 9, 6)
	culprit := town.Polygons[4].Rings[0][2]
	avoidsCulprit := func(sc scene) error {
		if slices.Contains(slices.Concat(mapgen.Rings(sc.domain)...), culprit) {
			return assert.AnError
		}
		return nil
	}
	small, err := shrink(scene{domain: town, points: make([]geom.Point, 5)}, avoidsCulprit, assert.AnError)
	assert.Error(t, err)
	assert.Error(t, avoidsCulprit(small))
	assert.Len(t, small.points, 1)
	assert.Len(t, slices.Concat(mapgen.Rings(small.domain)...), 4)
}
