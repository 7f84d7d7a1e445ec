package areas

import (
	"math/rand/v2"
	"testing"

	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
)

// These let the tests through the public package use the lattice.

func EachSeed(t *testing.T, seeds int, property func(*testing.T, uint64, *rand.Rand)) {
	t.Helper()
	eachSeed(t, seeds, property)
}

// A LatticeStorey is a random site with the lattice's costs between some free points. Those lie on
// no line of a border, and so on no contact.
type LatticeStorey struct {
	Domain geom.Domain
	Areas  []floor.Area
	Closed []bool
	Points []geom.Point
	// Costs are those between the points, row by row.
	Costs []float64
}

func RandomLatticeStorey(rng *rand.Rand, points int) LatticeStorey {
	for {
		s := randomLatticeSite(rng)
		s.open = false
		st := LatticeStorey{Domain: s.domain(), Areas: s.areas, Closed: s.closed}
		for range 20 * points {
			p := pt(float64(pitch*rng.IntN(int(s.size.X)/pitch)+1+rng.IntN(2)), float64(pitch*rng.IntN(int(s.size.Y)/pitch)+1+rng.IntN(2)))
			if s.factorAt(p, geom.Point{}) == inf {
				continue
			}
			if st.Points = append(st.Points, p); len(st.Points) == points {
				st.Costs = newLattice(s).allCosts(st.Points)
				return st
			}
		}
	}
}
