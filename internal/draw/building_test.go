package draw

import (
	"image/color"
	"io"
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
)

func rectangle(x1, y1, x2, y2 float64) []geom.Ring {
	return []geom.Ring{mapgen.Rectangle(x1, y1, x2, y2)}
}

// tower has bare storeys of 40 by 20, which are named by their positions.
func tower(storeys int) *Scene {
	s := &Scene{Scale: xy(1, 1)}
	for i := range storeys {
		s.Storeys = append(s.Storeys, Storey{Name: strconv.Itoa(i), Walls: rectangle(0, 0, 40, 20)})
	}
	return s
}

func (p photo) panelOf(storey int) *panel { return p.panels[len(p.panels)-1-storey] }

func (p photo) colourOn(storey int, x, y float64) color.NRGBA {
	return p.colourIn(p.panelOf(storey), p.view.at(xy(x, y)))
}

func TestEachStoreyHasItsOwnPanel(t *testing.T) {
	for _, storeys := range []int{2, 3, 7} {
		s := tower(storeys)
		for i := range s.Storeys {
			pillar := oriented([][]geom.Ring{{mapgen.Rectangle(0, 0, 40, 20), mapgen.Rectangle(float64(5*i+1), 8, float64(5*i+4), 12)}})
			s.Storeys[i].Walls = pillar
		}
		p := photograph(t, s, Options{Size: 500, FlipY: storeys == 3})
		for storey := range storeys {
			for pillar := range storeys {
				want := paper
				if pillar == storey {
					want = obstacleFill
				}
				assert.Equal(t, want, p.colourOn(storey, float64(5*pillar)+2.5, 10), "storey %d of %d", storey, storeys)
			}
		}
		assert.Greater(t, p.panelOf(storeys-1).origin.Y, p.panelOf(0).origin.Y)
	}
	chosen := texts(t, rendered(t, tower(3), Options{Size: 300, Storeys: []int{1}}))
	assert.Contains(t, chosen, "Storey 1")
	assert.NotContains(t, chosen, "Storey 0")
}

func TestARouteShowsWhereItLeavesAndArrives(t *testing.T) {
	s := tower(3)
	s.Routes = []Route{{
		S: End{Given: xy(2, 10), At: xy(2, 10)}, T: End{Given: xy(20, 2), At: xy(20, 2), Storey: 2}, Distance: 50,
		Paths: PathsOf(l1sp.Route{Spots: []l1sp.Spot{
			{X: 2, Y: 10}, {X: 20, Y: 10}, {X: 20, Y: 10, Storey: 1}, {X: 20, Y: 10, Storey: 2}, {X: 20, Y: 2, Storey: 2},
		}}),
	}}
	p := photograph(t, s, Options{Size: 900})
	for storey, want := range [][]string{{"to 2", "50"}, nil, {"from 0"}} {
		var got []string
		for _, l := range p.panelOf(storey).labels() {
			got = append(got, l.text)
		}
		assert.Equal(t, want, got, "storey %d", storey)
		assert.Equal(t, storey == 0, p.colourOn(storey, 5, 10) != paper)
		assert.Equal(t, storey == 2, p.colourOn(storey, 20, 5) != paper)
	}
}

func TestLinksShowTheirWayAndState(t *testing.T) {
	s := tower(2)
	link := func(x float64, oneWay, closed bool) Link {
		return Link{From: Spot{xy(x, 10), 0}, To: Spot{xy(x, 10), 1}, OneWay: oneWay, Closed: closed}
	}
	s.Links = []Link{link(5, false, false), link(15, true, false), link(25, false, true), {From: Spot{xy(5, 3), 0}, To: Spot{xy(35, 3), 0}, OneWay: true}}
	p := photograph(t, s, Options{Size: 900})
	above := func(storey int, x, units float64) color.NRGBA {
		return p.colourIn(p.panelOf(storey), p.view.at(xy(x, 10)).Add(xy(0, units*p.unit)))
	}
	assert.Equal(t, []color.NRGBA{linkInk, paper}, []color.NRGBA{above(0, 5, 5), above(0, 5, -5)})
	assert.Equal(t, []color.NRGBA{paper, linkInk}, []color.NRGBA{above(1, 5, 5), above(1, 5, -5)})
	assert.Equal(t, []color.NRGBA{oneWayLinkInk, paper}, []color.NRGBA{above(0, 15, 5), above(1, 15, -6)})
	assert.Equal(t, []color.NRGBA{blockedInk, blockedInk}, []color.NRGBA{above(0, 25, 4), above(1, 25, 4)})
	assert.Equal(t, []color.NRGBA{oneWayLinkInk, paper}, []color.NRGBA{p.colourOn(0, 5, 3), p.colourOn(1, 5, 3)})
	assert.Subset(t, texts(t, rendered(t, s, Options{Size: 900})),
		[]string{"link up", "link down", "one-way link up", "end of a one-way link up", "one-way link", "closed link"})
}

func TestLaterAreasHideEarlierOnes(t *testing.T) {
	s := tower(1)
	area := func(rings []geom.Ring, factor float64) Area {
		return Area{Polygons: [][]geom.Ring{rings}, Factor: factor}
	}
	// Both rings of the first area run the same way round.
	s.Storeys[0].Areas = []Area{
		area(append(rectangle(2, 2, 50, 18), rectangle(4, 4, 8, 8)...), 4), area(rectangle(10, 4, 14, 8), 0.5),
		area(rectangle(16, 4, 20, 8), 1), area(rectangle(22, 4, 26, 8), 2),
	}
	p := photograph(t, s, Options{Size: 400})
	for x, want := range map[float64]color.NRGBA{3: slowStrong, 6: paper, 12: p.factors.fill(0.5), 18: paper, 24: mix(slowPale, slowStrong, 0.5), 40.5: obstacleFill} {
		assert.Equal(t, want, p.colourOn(0, x, 6), "at %v", x)
	}
	assert.Subset(t, texts(t, rendered(t, s, Options{Size: 400})), []string{"factor 0.5", "factor 2", "factor 4", "area that can close"})
}

func TestArrowsPointTheWayOfTheirArea(t *testing.T) {
	for _, heading := range []geom.Point{xy(1, 0), xy(0, 1), xy(-1, 0), xy(0, -1), xy(math.Sqrt2/2, math.Sqrt2/2)} {
		for _, flipY := range []bool{false, true} {
			s := tower(1)
			s.Storeys[0].Areas = []Area{{Polygons: [][]geom.Ring{rectangle(19.2, 9.2, 20.8, 10.8)}, Factor: 1, Heading: heading}}
			p := photograph(t, s, Options{Size: 900, FlipY: flipY})
			tip := heading.Scaled(xy(3.6*p.view.pixel, 3.6*p.view.pixel))
			assert.NotEqual(t, evenFill, p.colour(xy(20, 10).Add(tip)), "%v %v", heading, flipY)
			assert.Equal(t, evenFill, p.colour(xy(20, 10).Sub(tip)), "%v %v", heading, flipY)
		}
	}
}

func TestNamesOfABuildingStayText(t *testing.T) {
	s := tower(2)
	s.Storeys[1].Name = "<a>&\x00s"
	s.Storeys[0].Areas = []Area{{Name: "</text><b>", Polygons: [][]geom.Ring{rectangle(2, 2, 9, 9)}, Factor: 1, Closed: true}}
	s.Links = []Link{{Name: `"'<i>`, From: Spot{xy(20, 10), 0}, To: Spot{xy(20, 10), 1}}}
	s.Reach = &Reach{Catchments: []Catchment{{Name: "<u>", Site: End{Given: xy(30, 5), At: xy(30, 5)}}}}
	assert.Subset(t, texts(t, rendered(t, s, Options{Size: 600})), []string{"<a>& s", "</text><b>", `"'<i>`, "<u>", "closed area"})
}

func TestPanelsOfATallTowerKeepTheLeastSize(t *testing.T) {
	s := tower(200)
	p, err := layOut(s, Options{Size: 1200})
	require.NoError(t, err)
	assert.InDelta(t, MinSize, p.view.size.X, 0)
	assert.NoError(t, Render(io.Discard, s, Options{Size: 1200}))
}

func TestCatchmentsKeepToTheirStoreys(t *testing.T) {
	s := tower(2)
	s.Reach = &Reach{Limit: math.Inf(1), Catchments: []Catchment{
		{Regions: []Region{{0, rectangle(0, 0, 20, 20)}, {1, rectangle(0, 0, 10, 20)}}},
		{Regions: []Region{{0, rectangle(20, 0, 40, 20)}}},
	}}
	p := photograph(t, s, Options{Size: 300})
	assert.Equal(t, p.colourOn(0, 15, 10), p.colourOn(1, 5, 10))
	assert.NotContains(t, []color.NRGBA{p.colourOn(0, 25, 10), paper}, p.colourOn(0, 15, 10))
	assert.Equal(t, paper, p.colourOn(1, 25, 10))
}

func TestNamesThatTellNothingAreLeftOut(t *testing.T) {
	s := tower(2)
	for i, name := range []string{"stairs", "stairs", "lift", "stairs", "stairs"} {
		at := xy(float64(4+8*i), 10)
		s.Links = append(s.Links, Link{Name: name, From: Spot{at, 0}, To: Spot{at, 1}})
	}
	shown := texts(t, rendered(t, s, Options{Size: 600}))
	assert.Contains(t, shown, "lift")
	assert.NotContains(t, shown, "stairs")
}
