package test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

var (
	tautPathsAreTrue = pathsAreTrue(query.Taut, (*oracle.Space).CheckTaut)
	axisPathsAreTrue = pathsAreTrue(query.Axis, (*oracle.Space).CheckAxis)
)

func pathsAreTrue(style query.PathStyle, check func(*oracle.Space, geom.Pair, float64, []geom.Point) error) property {
	return withOracle(func(sc scene, space *oracle.Space) error {
		want, pairs := space.Distances(sc.points), mapgen.AllPairs(sc.points)
		// Subjects mostly find the same path, which one check settles.
		checked := make([][]geom.Point, len(pairs))
		return setup{}.each(sc, func(sub subject) error {
			for i, pair := range pairs {
				length, path := sub.Path(pair, style, nil)
				var err error
				switch {
				case !agree(length, want[i], space.Tolerance):
					err = fmt.Errorf("the distance is %v, want %v", length, want[i])
				case math.IsNaN(length) || math.IsInf(length, 1):
					if len(path) > 0 {
						err = fmt.Errorf("%v comes with a path", length)
					}
				case checked[i] == nil || !slices.Equal(path, checked[i]):
					err, checked[i] = check(space, pair, want[i], path), path
				}
				if err != nil {
					return fmt.Errorf("%v to %v by %v: %w", pair.S, pair.T, path, err)
				}
			}
			return nil
		})
	})
}

func TestTautPaths(t *testing.T) {
	t.Run("small", func(t *testing.T) { holdsOn(t, everyFamily, 8, 18, tautPathsAreTrue) })
	t.Run("crowded", func(t *testing.T) { holdsOn(t, crowded, 1, 24, tautPathsAreTrue) })
}

func TestAxisPaths(t *testing.T) {
	t.Run("small", func(t *testing.T) { holdsOn(t, everyFamily, 8, 18, axisPathsAreTrue) })
	t.Run("crowded", func(t *testing.T) { holdsOn(t, crowded, 1, 24, axisPathsAreTrue) })
}

func TestPathAppendsToItsBuffer(t *testing.T) {
	holdsOn(t, grids, 3, 10, func(sc scene) error {
		return setup{}.each(sc, func(sub subject) error {
			for _, pair := range mapgen.AllPairs(sc.points) {
				for _, style := range []query.PathStyle{query.Taut, query.Axis} {
					// The buffer ends where the path starts, so tidying could merge them.
					before := []geom.Point{pair.T, pair.S}
					_, alone := sub.Path(pair, style, nil)
					if _, both := sub.Path(pair, style, slices.Clone(before)); !slices.Equal(both, append(before, alone...)) {
						return fmt.Errorf("appending %v to %v gives %v", alone, before, both)
					}
				}
			}
			return nil
		})
	})
}
