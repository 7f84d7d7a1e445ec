package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// A point that is paired with itself moves to a nearest free point, on any kind of map.
func snapsToNearest(reach float64) property {
	return withOracle(func(sc scene, space *oracle.Space) error {
		return setup{snap: reach}.each(sc, func(sub subject) error {
			for _, p := range sc.points {
				gap := space.Gap(p)
				_, path := sub.Path(geom.Pair{S: p, T: p}, query.Taut, nil)
				found := len(path) > 0
				if found != (gap <= reach+space.Tolerance) || found != sub.Free(p) {
					return fmt.Errorf("%v is %v from free space, yet its path is %v and Free is %v", p, gap, path, sub.Free(p))
				}
				if found && (!space.Free(path[0]) || math.Abs(oracle.L1(p, path[0])-gap) > space.Tolerance) {
					return fmt.Errorf("%v moves to %v, want a free point %v away", p, path[0], gap)
				}
			}
			return checkMovedPairs(sc, sub, space)
		})
	})
}

// checkMovedPairs holds each answer against the oracle's distance between the points that Snap names.
func checkMovedPairs(sc scene, sub subject, space *oracle.Space) error {
	table := sub.table(sc.points)
	for i, pair := range mapgen.AllPairs(sc.points) {
		if i%7 != 0 || math.IsNaN(table[i]) {
			continue
		}
		moved, distance := sub.Snap(pair)
		length, _ := sub.Path(pair, query.Taut, nil)
		want := space.Distance(moved)
		for _, got := range []float64{table[i], distance, length} {
			if !agree(got, want, space.Tolerance) {
				return fmt.Errorf("%v moves to %v and gets %v, want %v", pair, moved, got, want)
			}
		}
	}
	return nil
}

func TestSnapMovesToTheNearestFreePoint(t *testing.T) {
	forScenes(t, everyFamily, 4, 14, func(t *testing.T, rng *rand.Rand, sc scene) {
		sc.points = append(sc.points, mapgen.FarPoints(rng, sc.domain, 4)...)
		reach := []float64{0.3, 0.5, 1, 2.5, 1e6}[rng.IntN(5)]
		t.Log("snap", reach)
		holds(t, sc, snapsToNearest(reach))
	})
}

// A snapForce answers under snapping by trying every move to a point whose coordinates
// are multiples of a half. On maps whose walls are level, upright or at 45 degrees between
// whole numbers, and for query points of that kind, the best moves are among those.
type snapForce struct {
	free      func(geom.Point) bool
	distances func([]geom.Point) []float64
	// moves returns the length of the move from a blocked point to each of some free ones.
	moves func(from geom.Point, to []geom.Point) []float64
}

func straightMoves(from geom.Point, to []geom.Point) (moves []float64) {
	for _, p := range to {
		moves = append(moves, oracle.L1(from, p))
	}
	return moves
}

// onWalls returns the free points within reach of p that have a blocked one beside them.
func (f snapForce) onWalls(p geom.Point, reach float64) (points []geom.Point) {
	beside := []geom.Point{{X: 0.125, Y: 0.25}, {X: 0.25, Y: 0.125}}
	for range 6 {
		last := beside[len(beside)-2]
		beside = append(beside, geom.Point{X: -last.Y, Y: last.X})
	}
	for dx := -reach; dx <= reach; dx += 0.5 {
		for dy := math.Abs(dx) - reach; dy <= reach-math.Abs(dx); dy += 0.5 {
			q := p.Add(geom.Point{X: dx, Y: dy})
			if f.free(q) && slices.ContainsFunc(beside, func(d geom.Point) bool { return !f.free(q.Add(d)) }) {
				points = append(points, q)
			}
		}
	}
	return points
}

func (f snapForce) table(points []geom.Point, reach float64) (table []float64) {
	type move struct {
		to     int // in all
		length float64
	}
	var all []geom.Point
	options := make([][]move, len(points))
	for i, p := range points {
		ends, lengths := []geom.Point{p}, []float64{0}
		if !f.free(p) {
			ends = f.onWalls(p, reach)
			lengths = f.moves(p, ends)
		}
		for k, end := range ends {
			if lengths[k] > reach {
				continue
			}
			if !slices.Contains(all, end) {
				all = append(all, end)
			}
			options[i] = append(options[i], move{slices.Index(all, end), lengths[k]})
		}
	}
	between := f.distances(all)
	for _, from := range options {
		for _, to := range options {
			total, answer := math.Inf(1), math.Inf(1)
			for _, a := range from {
				for _, b := range to {
					d, sum := between[a.to*len(all)+b.to], a.length+b.length
					if d < math.Inf(1) && (sum < total || sum == total && d < answer) {
						total, answer = sum, d
					}
				}
			}
			if len(from) == 0 || len(to) == 0 {
				answer = math.NaN()
			}
			table = append(table, answer)
		}
	}
	return table
}

func halfPoints(rng *rand.Rand, n int, width, height int) (points []geom.Point) {
	for range n {
		points = append(points, geom.Point{X: float64(rng.IntN(2*width+3)-1) / 2, Y: float64(rng.IntN(2*height+3)-1) / 2})
	}
	return points
}

// checkEveryWay holds pairs, rows and nearest sites against a table.
func (s setup) checkEveryWay(sc scene, want []float64, tolerance float64) error {
	return s.each(sc, func(sub subject) error {
		if err := compare(sc.points, sub.table(sc.points), want, tolerance); err != nil {
			return err
		}
		if err := checkRows(sc, sub, tolerance); err != nil {
			return fmt.Errorf("matrix: %w", err)
		}
		return checkSites(sc, sub, tolerance)
	})
}

func gridForce(c mapgen.Cells) snapForce {
	cells := oracle.Grid{W: c.W, H: c.H, Free: c.Free}
	free := func(p geom.Point) bool {
		for _, x := range []float64{math.Floor(p.X), math.Ceil(p.X) - 1} {
			if c.Free(int(x), int(math.Floor(p.Y))) || c.Free(int(x), int(math.Ceil(p.Y))-1) {
				return true
			}
		}
		return false
	}
	return snapForce{free, cells.Distances, straightMoves}
}

// Dense grids fall into many parts, between which a blocked point must choose.
func TestSnapMatchesBruteForceOnGrids(t *testing.T) {
	t.Parallel()
	forSeeds(t, 40, func(t *testing.T, rng *rand.Rand) {
		c := mapgen.Grid(rng, 4+rng.IntN(7), 4+rng.IntN(7), 0.3+0.4*rng.Float64())
		large := rng.IntN(10) == 0 // enough for a search to turn to the partner's parts
		if large {
			c = mapgen.Grid(rng, 20, 20, 0.5)
		}
		sc := scene{domain: c.Domain(), points: halfPoints(rng, 24, c.W, c.H)}
		reach := []float64{0.5, 1, 2.5, 4, 30}[rng.IntN(5)]
		if large {
			reach = 22
		}
		require.NoError(t, setup{snap: reach}.checkEveryWay(sc, gridForce(c).table(sc.points, reach), 0), "snap %v\n%v", reach, sc)
	})
}

// A whole stretch of a wall at 45 degrees may be equally near.
func TestSnapMatchesBruteForceAmongDiamonds(t *testing.T) {
	forScenes(t, diamonds, 5, 0, func(t *testing.T, rng *rand.Rand, sc scene) {
		space, size := oracle.New(sc.domain), mapgen.Bounds(sc.domain).Max
		if space.Empty() {
			return
		}
		sc.points = halfPoints(rng, 8, int(size.X), int(size.Y))
		for _, p := range sc.points[:4] {
			sc.points = append(sc.points, p.Add(halfPoints(rng, 1, 1, 1)[0]))
		}
		const reach = 2
		want := snapForce{space.Free, space.Distances, straightMoves}.table(sc.points, reach)
		require.NoError(t, setup{snap: reach}.checkEveryWay(sc, want, space.Tolerance), "%v", sc)
	})
}

// mapCells returns the grid of the given size whose cells are free where free says so.
func mapCells(width, height int, free func(x, y int) bool) mapgen.Cells {
	c := mapgen.Cells{W: width, H: height}
	for i := range width * height {
		c.Blocked = append(c.Blocked, !free(i%width, i/width))
	}
	return c
}

func TestSnapUnderClearanceMatchesBruteForce(t *testing.T) {
	t.Parallel()
	forSeeds(t, 24, func(t *testing.T, rng *rand.Rand) {
		// Every gap is a multiple of three wide, and so never just as wide as the traveller.
		coarse := mapgen.Grid(rng, 4+rng.IntN(3), 4+rng.IntN(3), 0.1+0.3*rng.Float64())
		bare := mapCells(3*coarse.W, 3*coarse.H, func(x, y int) bool { return coarse.Free(x/3, y/3) })
		reachX, reachY := rng.IntN(3), 1+rng.IntN(2)
		shrunk := mapCells(bare.W, bare.H, func(x, y int) bool {
			fits := true
			for i := range (2*reachX + 1) * (2*reachY + 1) {
				fits = fits && bare.Free(x-reachX+i%(2*reachX+1), y-reachY+i/(2*reachX+1))
			}
			return fits
		})
		if !slices.Contains(shrunk.Blocked, false) {
			return
		}
		force, without := gridForce(shrunk), gridForce(bare)
		force.moves = func(from geom.Point, to []geom.Point) []float64 {
			if !without.free(from) {
				return straightMoves(from, to)
			}
			var moves []float64
			for _, p := range to {
				moves = append(moves, without.distances([]geom.Point{from, p})[1])
			}
			return moves
		}
		sc := scene{domain: coarse.Domain(), points: halfPoints(rng, 8, bare.W, bare.H)}
		sc.domain = mapgen.Transform(sc.domain, func(p geom.Point) geom.Point { return geom.Point{X: 3 * p.X, Y: 3 * p.Y} })
		reach := []float64{1.5, 4, 8}[rng.IntN(3)]
		s := setup{Options: repair.Options{Reach: geom.Point{X: float64(reachX), Y: float64(reachY)}}, snap: reach}
		require.NoError(t, s.checkEveryWay(sc, force.table(sc.points, reach), 1e-9), "%+v\n%v", s, sc)
	})
}

func TestSnapOnKnownMaps(t *testing.T) {
	const (
		courtyard = `POLYGON ((0 0, 30 0, 30 30, 0 30), (10 10, 20 10, 20 20, 10 20))`
		rack      = `POLYGON ((-1 -20, 1 -20, 1 20, -1 20))`
		wedge     = `POLYGON ((-9 -9, 13 -9, -9 13))`
		alcove    = `POLYGON ((0 0, 40 0, 40 20, 0 20), (3 0, 3.2 0, 3.2 15, 3 15))`
	)
	for _, tc := range []struct {
		name, wkt       string
		clearance, snap float64
		pair            [4]float64
		want            float64
	}{
		{"to the street", courtyard, 0, 10, [4]float64{8, 15, -10, 15}, 10},
		{"both to the courtyard", courtyard, 0, 10, [4]float64{9, 15, 21, 15}, 10},
		{"a free point never moves", courtyard, 0, 10, [4]float64{15, 15, -10, 15}, math.Inf(1)},
		{"the street is out of reach", courtyard, 0, 5, [4]float64{8, 15, -10, 15}, math.Inf(1)},
		{"the right face", rack, 0, 1, [4]float64{0, 0, 4, 0}, 3},
		{"the left face", rack, 0, 1, [4]float64{0, 0, -4, 0}, 3},
		{"the middle of a slanted wall", wedge, 0, 4, [4]float64{0, 0, 2.5, 2.5}, 1},
		{"out by the opening", alcove, 2, 20, [4]float64{2.9, 3, 20, 3}, 31.1},
		{"not through the wall", alcove, 2, 5, [4]float64{2.9, 3, 20, 3}, math.NaN()},
	} {
		sc := readScene(t, tc.wkt)
		sc.domain.Obstacles = tc.wkt != alcove
		sc.points = []geom.Point{{X: tc.pair[0], Y: tc.pair[1]}, {X: tc.pair[2], Y: tc.pair[3]}}
		s := setup{Options: repair.Options{Reach: geom.Point{X: tc.clearance, Y: tc.clearance}}, snap: tc.snap}
		self := 0 * tc.want
		if math.IsInf(tc.want, 1) {
			self = 0
		}
		assert.NoError(t, s.checkEveryWay(sc, []float64{self, tc.want, tc.want, 0}, 1e-8), tc.name)
	}
}
