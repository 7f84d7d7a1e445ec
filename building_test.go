package l1sp_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/index"
	"l1sp/internal/query"
)

func spot(x, y float64, storey int) l1sp.Spot { return l1sp.Spot{X: x, Y: y, Storey: storey} }

// twoStoreys has a rack upstairs, stairs in one corner and a lift in the other.
func twoStoreys() l1sp.Building {
	floor := []l1sp.Polygon{rectangle(0, 0, 20, 10)}
	return l1sp.Building{
		Storeys: []l1sp.Storey{
			{Name: "G", Map: l1sp.Map{Polygons: floor}},
			{Name: "1", Map: l1sp.Map{Polygons: floor, Blocked: []l1sp.Polygon{rectangle(9, 0, 11, 8)}}},
		},
		Links: []l1sp.Link{
			{From: spot(1, 1, 0), To: spot(1, 1, 1), Properties: map[string]string{"kind": "stairs", "name": "1.1"}},
			{From: spot(19, 9, 0), To: spot(19, 9, 1), Properties: map[string]string{"kind": "lift;goods", "name": "1.10"}, Source: "links.csv:3"},
		},
		StoreyCost: 12,
	}
}

func buildStoreys(t *testing.T, b l1sp.Building, opt l1sp.BuildOptions) *l1sp.Index {
	t.Helper()
	ix, err := l1sp.BuildStoreys(t.Context(), b, opt)
	require.NoError(t, err)
	return ix
}

func costIn(t *testing.T, ix *l1sp.Index, opt l1sp.QueryOptions, from, to l1sp.Spot) float64 {
	t.Helper()
	view, err := ix.With(opt)
	require.NoError(t, err)
	cost, err := view.Spots().Distance(from, to)
	require.NoError(t, err)
	return cost
}

func TestClosures(t *testing.T) {
	ix := buildStoreys(t, twoStoreys(), l1sp.BuildOptions{})
	for filters, want := range map[string]float64{
		"": 38, "kind=lift": 44, "kind!=stairs": 44, "name=1.1": 38, "name=1.10": 44, "kind=ramp": 38,
		"kind=lift,stairs": math.Inf(1), "kind=goods\nname=1.1": math.Inf(1),
	} {
		assert.Equal(t, want, costIn(t, ix, l1sp.QueryOptions{Closed: filters}, spot(5, 5, 0), spot(15, 5, 1)), filters)
	}
	view, err := ix.With(l1sp.QueryOptions{Closed: "kind=lift,ramp"})
	require.NoError(t, err)
	assert.Equal(t, []bool{false, true}, view.Closures().Links)
	require.Len(t, view.Closures().Warnings, 1)
	assert.Contains(t, view.Closures().Warnings[0], `kind="ramp"`)
	assert.Equal(t, 38.0, costIn(t, view, l1sp.QueryOptions{}, spot(5, 5, 0), spot(15, 5, 1)), "a view of a view starts anew")
	for _, bad := range []string{"colour=red", "kind"} {
		_, err = ix.With(l1sp.QueryOptions{Closed: bad})
		assert.ErrorIs(t, err, l1sp.ErrMisuse, bad)
	}
}

func TestBadBuildingsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(b *l1sp.Building){
		`links.csv:3: the link's end (10, 4) on storey "1" is not in free space`: func(b *l1sp.Building) { b.Links[1].To = spot(10, 4, 1) },
		"links.csv:3: the link's cost is -1":                                     func(b *l1sp.Building) { b.Links[1].Cost = new(-1.0) },
		"link 0: the link ends on storey 2":                                      func(b *l1sp.Building) { b.Links[0].To.Storey = 2 },
		"link 0: the link ends at (NaN, 1)":                                      func(b *l1sp.Building) { b.Links[0].To.X = math.NaN() },
		`two storeys have the name "G"`:                                          func(b *l1sp.Building) { b.Storeys[1].Name = "G" },
		"storey 1 has no name":                                                   func(b *l1sp.Building) { b.Storeys[1].Name = "" },
		`storey "1": `:                                                           func(b *l1sp.Building) { b.Storeys[1].Map = l1sp.Map{} },
		"has no storey":                                                          func(b *l1sp.Building) { b.Storeys = nil },
		"area 0: the factor is -2":                                               func(b *l1sp.Building) { b.Storeys[0].Areas = []l1sp.Area{{Factor: -2}} },
		"at most " + strconv.Itoa(l1sp.MaxStoreys):                               func(b *l1sp.Building) { b.Storeys = make([]l1sp.Storey, l1sp.MaxStoreys+1) },
		"links, and an index holds at most " + strconv.Itoa(l1sp.MaxLinks):       func(b *l1sp.Building) { b.Links = make([]l1sp.Link, l1sp.MaxLinks+1) },
	} {
		b := twoStoreys()
		spoil(&b)
		_, err := l1sp.BuildStoreys(t.Context(), b, l1sp.BuildOptions{})
		assert.ErrorContains(t, err, want)
	}
	_, err := l1sp.BuildStoreys(t.Context(), twoStoreys(), l1sp.BuildOptions{ClearanceX: 1.5, ClearanceY: 1.5})
	assert.ErrorIs(t, err, l1sp.ErrBlocked, "the clearance blocks the stairs")
}

func TestWarningsOfBuildings(t *testing.T) {
	var report l1sp.Report
	b := twoStoreys()
	buildStoreys(t, b, l1sp.BuildOptions{Report: &report})
	assert.Empty(t, report.Warnings)
	b.StoreyCost, b.Storeys = 0, append(b.Storeys, l1sp.Storey{Name: "roof", Map: b.Storeys[0].Map})
	buildStoreys(t, b, l1sp.BuildOptions{Report: &report})
	require.Len(t, report.Warnings, 2)
	assert.Contains(t, report.Warnings[0], `no link joins storey "roof"`)
	assert.Contains(t, report.Warnings[1], "cost nothing to climb")
}

// callsOnPoints returns the result of each, which is a length or a count.
func callsOnPoints(t *testing.T, ix *l1sp.Index, from, to l1sp.Point) (results []float64, errs []error) {
	note := func(result float64, err error) { results, errs = append(results, result), append(errs, err) }
	both, out := []l1sp.Point{from, to}, make([]float64, 1)
	note(ix.Distance(from, to))
	err := ix.Distances([]l1sp.Pair{{S: from, T: to}}, out)
	note(out[0], err)
	_, length, err := ix.Path(from, to, l1sp.Axis)
	note(length, err)
	err = ix.Paths([]l1sp.Pair{{S: from, T: to}}, l1sp.Taut, func(_ int, _ []l1sp.Point, l float64) error {
		length = l
		return nil
	})
	note(length, err)
	rows, err := ix.Matrix(both[:1], both[1:])
	note(slices.Max(append(slices.Concat(rows...), 0)), err)
	tour, err := ix.Tour(t.Context(), both, l1sp.TourOptions{End: l1sp.EndAtLast})
	note(tour.Length, err)
	route, err := ix.TourPath(tour, l1sp.Taut)
	note(float64(len(route)), err)
	zones, err := ix.Reach(t.Context(), both, []float64{1}, l1sp.ReachOptions{})
	note(float64(len(zones)), err)
	rings, err := ix.Outline()
	note(float64(len(rings)), err)
	_, errSites := ix.Sites(both, 1)
	_, errSnap := ix.Snap(from, to)
	_, errSample := ix.Sample(1)
	_, errFarthest := ix.Farthest(t.Context(), both)
	_, errGraph := ix.Graph(nil)
	return results, append(errs, errSites, errSnap, errSample, errFarthest, errGraph, ix.Check(from), ix.CheckSite(to))
}

func TestPointsServeOnlyOnOneStorey(t *testing.T) {
	from, to := l1sp.Point{X: 5, Y: 25}, l1sp.Point{X: 35, Y: 25}
	banks := l1sp.Building{
		Storeys: []l1sp.Storey{{Map: l1sp.Map{Polygons: []l1sp.Polygon{rectangle(0, 0, 10, 50), rectangle(30, 0, 40, 50)}}}},
		Links:   []l1sp.Link{{From: spot(10, 45, 0), To: spot(30, 45, 0), Cost: new(5.0)}},
	}
	ix := buildStoreys(t, banks, l1sp.BuildOptions{})
	require.NoError(t, ix.Prepare(t.Context()))
	results, errs := callsOnPoints(t, ix, from, to)
	assert.Equal(t, []float64{55, 55, 55, 55, 55, 55, 4, 1, 2}, results)
	assert.Equal(t, make([]error, len(errs)), errs)
	assert.Empty(t, ix.Info().Storeys)

	ix = buildStoreys(t, twoStoreys(), l1sp.BuildOptions{})
	_, errs = callsOnPoints(t, ix, from, to)
	for i, err := range errs {
		assert.ErrorIs(t, err, l1sp.ErrMisuse, "call %d", i)
	}
	err := ix.Spots().Check(spot(1, 1, 2))
	assert.ErrorIs(t, err, l1sp.ErrBlocked)
	assert.ErrorContains(t, err, `"G", "1"`)
	require.NoError(t, ix.Close())
	assert.ErrorIs(t, ix.Spots().Check(spot(1, 1, 0)), l1sp.ErrClosed)
}

func TestSpotsServeOnAMap(t *testing.T) {
	ix := buildStoreys(t, l1sp.Building{Storeys: []l1sp.Storey{{Map: twoStoreys().Storeys[1].Map}}}, l1sp.BuildOptions{})
	out := make([]float64, 2)
	require.NoError(t, ix.Spots().Distances([]l1sp.SpotPair{{S: spot(5, 1, 0), T: spot(15, 1, 0)}, {S: spot(5, 1, 1)}}, out))
	assert.Equal(t, 24.0, out[0])
	assert.True(t, math.IsNaN(out[1]))
	route, err := ix.Spots().Path(spot(5, 1, 0), spot(15, 1, 0), l1sp.Taut)
	require.NoError(t, err)
	assert.Equal(t, l1sp.Route{Length: 24, Spots: []l1sp.Spot{spot(5, 1, 0), spot(9, 8, 0), spot(11, 8, 0), spot(15, 1, 0)}}, route)
	_, err = ix.With(l1sp.QueryOptions{Closed: "kind=lift"})
	assert.ErrorIs(t, err, l1sp.ErrMisuse)
}

// Storeys of different extents must measure as the one map that holds both does.
func TestStoreysShareOneFrame(t *testing.T) {
	for _, east := range []float64{24, 179.99} {
		wrap := func(x float64) float64 { return math.Remainder(east+x, 360) }
		low, high := rectangle(wrap(0), 60, wrap(0.005), 60.01), rectangle(wrap(0.02), 60.2, wrap(0.03), 60.21)
		opt := l1sp.BuildOptions{LonLat: true, Rotate: 20}
		whole, err := l1sp.Build(t.Context(), l1sp.Map{Polygons: []l1sp.Polygon{low, high}}, opt)
		require.NoError(t, err)
		from, foot := spot(wrap(0.001), 60.001, 0), spot(wrap(0.004), 60.009, 0)
		head, to := spot(wrap(0.021), 60.201, 1), spot(wrap(0.029), 60.205, 1)
		ix := buildStoreys(t, l1sp.Building{
			Storeys: []l1sp.Storey{{Name: "a", Map: l1sp.Map{Polygons: []l1sp.Polygon{low}}}, {Name: "b", Map: l1sp.Map{Polygons: []l1sp.Polygon{high}}}},
			Links:   []l1sp.Link{{From: foot, To: head, Cost: new(7.0)}},
		}, opt)
		none := l1sp.QueryOptions{}
		want := costIn(t, whole, none, from, foot) + 7 + costIn(t, whole, none, head.Point().On(0), to.Point().On(0))
		assert.InDelta(t, want, costIn(t, ix, none, from, to), 1e-6)
		rings, err := ix.Spots().Outline(1)
		require.NoError(t, err)
		assert.InDelta(t, wrap(0.025), rings[0][0].X, 0.006)
	}
}

func TestSnappingInBuildings(t *testing.T) {
	// The point is as near to all of the wall from (4, 6) to (6, 4), and the link's end is straight below its middle.
	wedge := l1sp.Map{Polygons: []l1sp.Polygon{{{{}, {X: 10}, {Y: 10}}}, rectangle(8, 8, 9, 9)}}
	ix := buildStoreys(t, l1sp.Building{
		Storeys: []l1sp.Storey{{Name: "a", Map: wedge}, {Name: "b", Map: wedge}},
		Links:   []l1sp.Link{{From: spot(5, 4.5, 0), To: spot(1, 1, 1), Cost: new(1.0)}},
	}, l1sp.BuildOptions{})
	assert.InDelta(t, 1.5, costIn(t, ix, l1sp.QueryOptions{Snap: 3}, spot(6, 6, 0), spot(1, 1, 1)), 1e-9)
	view, err := ix.With(l1sp.QueryOptions{Snap: 3})
	require.NoError(t, err)
	zones, err := view.Spots().Reach(t.Context(), []l1sp.Spot{spot(6, 6, 0)}, []float64{2}, l1sp.ReachOptions{})
	require.NoError(t, err)
	assert.InDelta(t, 8, zones[0][0].Area, 1e-6)
	assert.InDelta(t, 0.5, zones[0][1].Area, 1e-6)

	// This point is nearest to the island, which no link leaves.
	stops := []l1sp.Spot{spot(1, 1, 1), spot(7.5, 8, 0)}
	view, err = ix.With(l1sp.QueryOptions{Snap: 6})
	require.NoError(t, err)
	tour, err := view.Spots().Tour(t.Context(), stops, l1sp.TourOptions{})
	require.NoError(t, err)
	assert.Equal(t, []int{1}, tour.PassedOver)
	assert.Less(t, tour.Length, math.Inf(1))
	q, err := view.Querier()
	require.NoError(t, err)
	require.NoError(t, q.Spots().Distances([]l1sp.SpotPair{{S: stops[0], T: stops[1]}}, make([]float64, 1)))
	assert.Equal(t, []l1sp.PassOver{{Target: true}}, q.AppendPassOvers(nil))
	assert.Equal(t, 0.5, costIn(t, ix, l1sp.QueryOptions{Snap: 6}, stops[1], spot(8.5, 8, 0)))
	assert.Equal(t, math.Inf(1), costIn(t, ix, l1sp.QueryOptions{Snap: 6, SnapTo: l1sp.SnapToMain}, stops[1], spot(8.5, 8, 0)))
}

func TestReachOverVeryDearLinks(t *testing.T) {
	b := twoStoreys()
	b.Links = b.Links[:1]
	b.Links[0].Cost = new(1e9)
	zones, err := buildStoreys(t, b, l1sp.BuildOptions{}).Spots().Reach(t.Context(), []l1sp.Spot{spot(1, 1, 0)}, []float64{1e9 + 1}, l1sp.ReachOptions{})
	require.NoError(t, err)
	assert.InDelta(t, 200, zones[0][0].Area, 1e-6)
	assert.InDelta(t, 2, zones[0][1].Area, 1e-6)
}

func TestSampleSharesByArea(t *testing.T) {
	b := twoStoreys()
	b.Storeys[0].Map.Polygons = []l1sp.Polygon{rectangle(0, 0, 20, 27.6)} // three times the other
	ix := buildStoreys(t, b, l1sp.BuildOptions{})
	spots, err := ix.Spots().Sample(4)
	require.NoError(t, err)
	var counts [2]float64
	for p := range spots {
		require.NoError(t, ix.Spots().Check(p))
		if counts[p.Storey]++; counts[0]+counts[1] == 4000 {
			break
		}
	}
	assert.InDelta(t, 1000, counts[1], 90)
}

// The plan is spoilt below its packing, so that no checksum tells.
func TestDamagedPlansAreRefusedOrAnswered(t *testing.T) {
	var whole bytes.Buffer
	_, err := buildStoreys(t, twoStoreys(), l1sp.BuildOptions{}).WriteTo(&whole)
	require.NoError(t, err)
	file, err := query.Read(&whole)
	require.NoError(t, err)
	data, err := file.Blocks("overlay")[0].Unpacked()
	require.NoError(t, err)
	var numbers []int64
	for reader := index.NewReader(data); len(reader.Rest()) > 0; {
		numbers = append(numbers, reader.Next())
	}
	rng, refused := rand.New(rand.NewPCG(1, 1)), 0
	for i := range 4 * len(numbers) {
		spoilt, sections := slices.Clone(numbers), slices.Clone(file.Sections)
		spoilt[i/4] = []int64{-1, spoilt[i/4] + 1, 1 << 40, rng.Int64()}[i%4]
		sections[0] = index.Encode("overlay", func(c *index.Codec) {
			for k := range spoilt {
				index.Number(c, &spoilt[k])
			}
		})
		var damaged bytes.Buffer
		_, err := index.New(file.Info, sections).Write(&damaged)
		require.NoError(t, err)
		ix, err := l1sp.Read(&damaged)
		if err != nil {
			require.ErrorIs(t, err, l1sp.ErrDamaged)
			refused++
			continue
		}
		route, err := ix.Spots().Path(spot(5, 5, 0), spot(15, 5, 1), l1sp.Axis)
		require.NoError(t, err)
		require.GreaterOrEqual(t, route.Length, 0.0)
	}
	assert.Greater(t, refused, 40)
}
