package test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"l1sp/internal/query/many"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// forSetups tries a property with far points among the others, and at times
// with snapping. Sums of halves are exact, so rectilinear maps get no tolerance.
func forSetups(t *testing.T, check func(sc scene, sub subject, tolerance float64) error) {
	run := func(families []family, seeds, points int, slack float64) func(*testing.T) {
		return func(t *testing.T) {
			forScenes(t, families, seeds, points, func(t *testing.T, rng *rand.Rand, sc scene) {
				s := setup{snap: []float64{0, 0, 0, 1, 3, 1e6}[rng.IntN(6)]}
				t.Log("snap", s.snap)
				sc.points = append(sc.points, mapgen.FarPoints(rng, sc.domain, points/5)...)
				holds(t, sc, withOracle(func(sc scene, space *oracle.Space) error {
					return s.each(sc, func(sub subject) error { return check(sc, sub, slack*space.Tolerance) })
				}))
			})
		}
	}
	t.Run("rectilinear", run(rectilinear, 6, 40, 0))
	t.Run("slanted", run(everyFamily[len(rectilinear):], 4, 40, 1))
	t.Run("crowded", run(crowded, 1, 100, 1))
}

func TestRowsEqualDistances(t *testing.T) { forSetups(t, checkRows) }

func TestNearestEqualsDistances(t *testing.T) { forSetups(t, checkSites) }

func checkRows(sc scene, sub subject, tolerance float64) error {
	n := len(sc.points)
	targets, err := sub.Targets(sc.points)
	if err != nil {
		return err
	}
	rows := make([]float64, n*n)
	for i, source := range sc.points {
		sub.Row(source, targets, rows[i*n:(i+1)*n])
	}
	return compare(sc.points, rows, sub.table(sc.points), tolerance)
}

func checkSites(sc scene, sub subject, tolerance float64) error {
	// The first half of the points are sites; all of them ask.
	n, table := len(sc.points), sub.table(sc.points)
	places := sc.points[:(n+1)/2]
	for _, k := range []int{1, 3, n} {
		sites, err := sub.Sites(places, k)
		if err != nil {
			return err
		}
		for i, p := range sc.points {
			found, free := sub.Nearest(p, sites)
			if free != sub.Free(p) {
				return fmt.Errorf("Nearest says free = %v of %v", free, p)
			}
			if err := checkNearest(found, table[i*n:][:len(places)], k, tolerance); err != nil {
				return fmt.Errorf("the %d nearest to %v: %w", k, p, err)
			}
		}
	}
	return nil
}

// checkNearest compares found with the k least of the distances to all sites.
// Sites within the tolerance of each other may change places.
func checkNearest(found []many.Neighbour, distances []float64, k int, tolerance float64) error {
	var want []many.Neighbour
	for site, d := range distances {
		if d < math.Inf(1) {
			want = append(want, many.Neighbour{Site: site, Distance: d})
		}
	}
	slices.SortStableFunc(want, func(a, b many.Neighbour) int { return cmp.Compare(a.Distance, b.Distance) })
	want = want[:min(k, len(want))]
	seen := map[int]bool{}
	same := slices.EqualFunc(found, want, func(f, w many.Neighbour) bool {
		repeated := seen[f.Site]
		seen[f.Site] = true
		return !repeated && (tolerance > 0 || f.Site == w.Site) &&
			agree(f.Distance, w.Distance, tolerance) && agree(f.Distance, distances[f.Site], tolerance)
	})
	if !same {
		return fmt.Errorf("found %v, want %v", found, want)
	}
	return nil
}
