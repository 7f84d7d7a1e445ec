package trees

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels"
	"l1sp/internal/engine/table"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/space"
)

var halls = flag.Uint64("halls", 80, "how many generated cores to search")

// Every method and engine against a search through every cell.
func TestSearchesMatchCells(t *testing.T) {
	for seed := uint64(0); seed < 64; seed += 4 {
		h := randomHall(seed)
		in := h.input()
		sparse := h.index(1 + int32(seed%3))
		labelled := must(labels.Open(built(must(labels.Kind.Plan(in))), in.Core))
		in.Core.Space = new(space.Space) // a hall has no trapezoids
		whole := must(table.Open(built(must(table.Kind.Plan(in))), in.Core, nil))
		// An index of version 1 has its records in the order of the nodes, so only a scan can borrow here.
		borrowing := must(Open(built(withoutDistances(must(planOn(in, h.sketch.Graph(2))))), in.Core, whole.Distances()))
		searchers := map[string]engine.Searcher{
			"scan": must(sparse.Scanner(nil)), "dc": must(sparse.Divider(nil)), "auto": must(sparse.Searcher(nil)),
			"lent":  must(borrowing.Scanner(nil)),
			"table": must(whole.Searcher(nil)), "labels": must(labelled.Searcher(nil)),
		}
		for i := range 20 {
			from := h.near(i%2, 1+i/2)
			want := h.distancesFrom(from)
			for k := range 40 {
				to := h.near(k%2, 1+k/4)
				for name, s := range searchers {
					got := distance(in.Core, s, h.entry(from), h.entry(to))
					require.Equal(t, want(to), got, "seed %d, %s, %v to %v", seed, name, from, to)
				}
			}
		}
	}
}

func withoutDistances(plan *engine.Plan) *engine.Plan {
	return &engine.Plan{Build: func(ctx context.Context, w engine.Work) ([]index.Section, error) {
		sections, err := plan.Build(ctx, w)
		return slices.DeleteFunc(sections, func(s index.Section) bool { return s.Name != graphSection && s.Name != recordsSection }), err
	}}
}

// "make mutants" shows that this test reaches every branch of dc.go, and fails when
// any of its rules is broken.
func TestDivideAndConquerMatchesScan(t *testing.T) {
	var divisions int64
	for seed := range *halls {
		divisions += compareOnHall(t, randomHall(seed), seed)
	}
	require.Positive(t, divisions)
}

func TestDivideAndConquerOnTraps(t *testing.T) {
	var built, divisions int64
	for seed := range 10 * *halls {
		if h := trapHall(seed); h != nil {
			divisions += compareOnHall(t, h, seed)
			built++
		}
	}
	require.Greater(t, built, int64(20))
	require.Positive(t, divisions)
}

func compareOnHall(t *testing.T, h *hall, seed uint64) (divisions int64) {
	t.Helper()
	var stats engine.Stats
	ix, c := h.index(1+int32(seed%2)), h.input().Core
	dc, scan := must(ix.searcher(engine.DC, &stats)).(*searcher[uint16]), must(ix.searcher(engine.Scan, nil))
	for i, pair := range h.pairs {
		from, to := h.entry(pair[0]), h.entry(pair[1])
		want := distance(c, scan, from, to)
		// The earlier the recursion ends, the less the rules of its deeper steps are tried.
		for _, few := range []int{0, []int{2, fewGateways}[i%2]} {
			dc.divider.few = few
			if got := distance(c, dc, from, to); got != want {
				require.Equal(t, want, got, "seed %d, %v to %v, scanning %d", seed, from, to, few)
			}
		}
		if want < graph.Far/2 && dc.inG.Meeting(&dc.inG.Of(0)[0], &dc.inG.Of(1)[0]) < 0 {
			for _, got := range viaQuadrants(dc, want) {
				if got != want {
					require.Equal(t, want, got, "seed %d, %v to %v, in one quadrant", seed, from, to)
				}
			}
		}
	}
	return stats.Divisions
}

// viaQuadrants repeats the last search in each quadrant that has a via gateway, on its
// own: where paths tie, one quadrant could otherwise make up for a fault in another.
func viaQuadrants(s *searcher[uint16], length int64) (found []int64) {
	d := s.divider
	d.few = 0
	d.ccw = d.ccw[:0]
	for _, d.Quadrant = range []core.Quadrant{core.NorthEast, core.NorthWest, core.SouthEast, core.SouthWest} {
		d.p = s.inG.Of(0)[0].AppendQuadrant(d.p[:0], d.Quadrant)
		if len(d.p) > 2 && s.table.scan(d.p, s.qs) == length {
			d.best = graph.Far
			d.orient()
			d.searchQuadrant()
			found = append(found, d.best)
		}
	}
	return found
}

// staircases returns a hall whose rooms have the given radius, and pairs between their middles.
func staircases(radius int) (*Engine, [][2]core.End) {
	rng := rand.New(rand.NewPCG(uint64(radius), 3))
	h := newHall(rng, [2]int{radius, radius}, 0)
	h.addWires(1, 4)
	h.finish(3)
	h.level(0, h.rooms[0].cell, func(cell) int64 { return rng.Int64N(8) })
	pairs := make([][2]core.End, 64)
	for i := range pairs {
		for k := range pairs[i] {
			c := h.near(k, 1)
			c.row |= 1 // between nodes, where an entry has the most gateways
			pairs[i][k] = core.End{h.entry(c), h.entry(c)}
		}
	}
	return h.index(1), pairs
}

func totals(t testing.TB, ix *Engine, pairs [][2]core.End, method engine.Method) engine.Stats {
	t.Helper()
	var stats engine.Stats
	s := must(ix.searcher(method, &stats))
	for _, p := range pairs {
		s.Distances(p[:], make([]int64, 1))
	}
	return stats
}

func TestReadsGrowAsThePaperSays(t *testing.T) {
	small, smallPairs := staircases(6)
	large, largePairs := staircases(18)
	growth := func(method engine.Method) float64 {
		return float64(totals(t, large, largePairs, method).Probes) / float64(totals(t, small, smallPairs, method).Probes)
	}
	// Three times the gateways: about nine times the reads for the scan.
	require.Greater(t, growth(engine.Scan), 8.0)
	require.Less(t, growth(engine.DC), 5.0)
}

// BenchmarkStaircases reports reads and time against the gateway counts.
func BenchmarkStaircases(b *testing.B) {
	for _, radius := range []int{2, 3, 4, 6, 8, 12, 16, 24, 32} {
		ix, pairs := staircases(radius)
		for _, method := range []engine.Method{engine.Scan, engine.DC} {
			stats, n := totals(b, ix, pairs, method), float64(len(pairs))
			b.Run(fmt.Sprintf("radius=%d/%s", radius, [...]string{engine.Scan: "scan", engine.DC: "dc"}[method]), func(b *testing.B) {
				s := must(ix.searcher(method, nil))
				for _, p := range pairs {
					s.Distances(p[:], make([]int64, 1)) // unpacks the table
				}
				out := make([]int64, 1)
				for i := 0; b.Loop(); i++ {
					s.Distances(pairs[i%len(pairs)][:], out)
				}
				b.ReportMetric(float64(stats.GatewaysS)/n, "n_s")
				b.ReportMetric(float64(stats.GatewaysT)/n, "n_t")
				b.ReportMetric(float64(stats.Probes)/n, "reads")
			})
		}
	}
}
