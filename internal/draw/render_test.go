package draw

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
)

// yard is 40 by 20, with a pillar and a closed shed.
var yard = geom.Domain{Polygons: []geom.Polygon{
	{Rings: []geom.Ring{mapgen.Rectangle(0, 0, 40, 20), mapgen.Rectangle(8, 2, 12, 12), mapgen.Rectangle(24, 8, 36, 18)}},
	{Rings: []geom.Ring{mapgen.Rectangle(26, 10, 34, 16)}},
}}

func survey(t *testing.T, d geom.Domain, opt repair.Options, pairs ...geom.Pair) (*Scene, *Survey) {
	t.Helper()
	ix, err := l1sp.Read(bytes.NewReader(indexes.Bytes(t, d, build.Options{Options: opt})))
	require.NoError(t, err)
	s := NewSurvey(ix, l1sp.QueryOptions{})
	for _, pair := range pairs {
		s.AddRoute("", l1sp.SpotPair{S: spot(pair.S), T: spot(pair.T)}, l1sp.Taut)
	}
	t.Cleanup(func() { assert.NoError(t, s.Err()) })
	return s.Scene, s
}

func spot(p geom.Point) l1sp.Spot { return l1sp.Point(p).On(0) }

func pair(sx, sy, tx, ty float64) geom.Pair { return geom.Pair{S: xy(sx, sy), T: xy(tx, ty)} }

func rendered(t *testing.T, s *Scene, opt Options) []byte {
	t.Helper()
	var b bytes.Buffer
	require.NoError(t, Render(&b, s, opt))
	return b.Bytes()
}

// A photo is a PNG with the layout that it was painted from.
type photo struct {
	*picture
	image image.Image
}

func photograph(t *testing.T, s *Scene, opt Options) photo {
	t.Helper()
	opt.Format = PNG
	img, err := png.Decode(bytes.NewReader(rendered(t, s, opt)))
	require.NoError(t, err)
	p, err := layOut(s, opt)
	require.NoError(t, err)
	return photo{p, img}
}

func (p photo) colour(at geom.Point) color.NRGBA { return p.colourIn(p.panels[0], p.view.at(at)) }

// colourIn returns the colour of a panel's pixel.
func (p photo) colourIn(in *panel, at geom.Point) color.NRGBA {
	at = at.Add(in.origin)
	return color.NRGBAModel.Convert(p.image.At(int(at.X-p.page.Min.X), int(p.page.Max.Y-at.Y))).(color.NRGBA)
}

// texts returns the texts of an SVG file, which must be sound XML of harmless elements.
func texts(t *testing.T, svg []byte) (all []string) {
	t.Helper()
	for d := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return all
		}
		require.NoError(t, err)
		if start, ok := token.(xml.StartElement); ok {
			require.Contains(t, []string{"svg", "g", "path", "image", "text"}, start.Name.Local)
			if start.Name.Local == "text" {
				var text struct {
					Value    string     `xml:",chardata"`
					Children []struct{} `xml:",any"`
				}
				require.NoError(t, d.DecodeElement(&text, &start))
				require.Empty(t, text.Children)
				all = append(all, text.Value)
			}
		}
	}
}

func TestObstaclesAreWhereTheMapHasThem(t *testing.T) {
	for seed := range uint64(16) {
		cells := mapgen.Grid(rand.New(rand.NewPCG(seed, 0)), 10, 7, 0.35)
		d, opt := cells.Domain(), Options{Size: 300, FlipY: seed&1 != 0}
		d.Obstacles = seed&2 != 0
		if seed&4 != 0 {
			opt.View = &geom.Box{Min: xy(2, 1), Max: xy(7, 5)}
		}
		s, _ := survey(t, d, repair.Options{Rotate: float64(seed&8) * 4})
		p := photograph(t, s, opt)
		for x := range 10 {
			for y := range 7 {
				want, centre := obstacleFill, xy(float64(x)+0.5, float64(y)+0.5)
				if cells.Free(x, y) != d.Obstacles {
					want = paper
				}
				if p.view.box.Contains(centre) {
					require.Equal(t, want, p.colour(centre), "seed %d at %v", seed, centre)
				}
			}
		}
		assert.Equal(t, opt.FlipY, p.view.at(xy(0, 0)).Y > p.view.at(xy(0, 1)).Y)
	}
}

func TestRoutesAndEnds(t *testing.T) {
	s, _ := survey(t, yard, repair.Options{}, pair(2, 17, 20, 17), pair(20, 4, 30, 13), pair(10, 5, 3, 3), pair(1e9, 0, 3, 3))
	p := photograph(t, s, Options{Size: 900})
	assert.Equal(t, p.routeInk(0), p.colour(xy(2, 17)), "a start is solid")
	assert.Equal(t, p.routeInk(0), p.colour(xy(4, 17)), "the path")
	assert.Equal(t, paper, p.colour(xy(20, 17)), "a target is hollow")
	assert.Equal(t, blockedInk, p.colour(xy(10, 5)))
	assert.Less(t, p.view.box.Max.X, 50.0, "a stray point does not widen the view")
	assert.Subset(t, texts(t, rendered(t, s, Options{Size: 900})), []string{"18", "no path", "blocked point (1 out of view)"})
}

func TestLabelsKeepApartAndOnlyFewRoutesHaveThem(t *testing.T) {
	s, _ := survey(t, yard, repair.Options{}, slices.Repeat([]geom.Pair{pair(2, 6, 38, 6)}, fewRoutes+1)...)
	assert.Empty(t, photograph(t, s, Options{Size: 900}).panels[0].labels())
	s.Routes = s.Routes[1:]
	labels := photograph(t, s, Options{Size: 900}).panels[0].labels()
	require.Len(t, labels, fewRoutes)
	for i, a := range labels {
		for _, b := range labels[:i] {
			assert.True(t, a.box.Intersection(b.box).Empty())
		}
	}
}

func TestFieldHasTheColoursOfItsLegend(t *testing.T) {
	for _, flip := range []bool{false, true} {
		s, m := survey(t, yard, repair.Options{})
		m.AddField(spot(xy(2, 5)))
		p := photograph(t, s, Options{Size: 600, FlipY: flip})
		require.InDelta(t, 5, p.shading.step, 0)
		for at, distance := range map[geom.Point]int{xy(4, 6): 3, xy(3, 16): 12, xy(13.5, 5): 17, xy(12.2, 5.9): 17, xy(39, 19): 51} {
			assert.Equal(t, p.shading.bands[distance/5], p.colour(at), "at %v", at)
		}
		assert.Equal(t, obstacleFill, p.colour(xy(11.85, 5)), "just inside a wall")
		assert.Contains(t, []color.NRGBA{cutOffFill, cutOffInk}, p.colour(xy(30, 13)))
		assert.Subset(t, texts(t, rendered(t, s, Options{Size: 600})), []string{"unreachable", "Distance from (2, 5)"})
		assert.Equal(t, rendered(t, s, Options{Size: 300, Threads: 1}), rendered(t, s, Options{Size: 300, Threads: 3}))
	}
}

func TestRampDarkensAtEveryStep(t *testing.T) {
	require.LessOrEqual(t, int(firstTone)+(mostBands+2)*tones, 256, "the palette must hold all bands")
	last := uint8(255)
	for _, c := range ramp(mostBands + 2) {
		grey := color.GrayModel.Convert(c).(color.Gray).Y
		require.Less(t, grey, last)
		last = grey
	}
}

func TestDegreesKeepTrueProportions(t *testing.T) {
	// At 60 degrees north, these sides are 1,116 and 1,114 metres.
	d := geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{mapgen.Rectangle(25, 60, 25.02, 60.01)}}}}
	s, _ := survey(t, d, repair.Options{LonLat: true, Rotate: 30})
	p := photograph(t, s, Options{Size: 900})
	assert.InEpsilon(t, p.view.size.X, p.view.size.Y, 0.005)
	bar := p.scaleBar()
	assert.Equal(t, "100 m", bar.text)
	assert.InEpsilon(t, (p.view.at(xy(25.02, 60)).X-p.view.at(xy(25, 60)).X)*100/1116, bar.width, 0.002)
}

func TestUsersTextStaysText(t *testing.T) {
	s, _ := survey(t, yard, repair.Options{}, pair(2, 17, 20, 17))
	s.Routes[0].Name = "<a>&amp;\x00\xff\uffff]]>"
	title := `</text><script>x</script> pt" viewBox=" %s`
	assert.Subset(t, texts(t, rendered(t, s, Options{Size: 900, Title: title})), []string{title, "<a>&amp; \ufffd ]]>: 18"})
}

func TestSVGIsMended(t *testing.T) {
	s, m := survey(t, yard, repair.Options{})
	m.AddField(spot(xy(2, 5)))
	svg := string(rendered(t, s, Options{Size: 300}))
	assert.Regexp(t, `<svg width="\d+" height="\d+" stroke-linejoin="round"`, svg)
	assert.Contains(t, svg, "sans-serif")
	assert.Contains(t, svg, "data:image/png;")
}

func TestDetailBelowAPixelCostsNothing(t *testing.T) {
	ring := make(geom.Ring, 200_000)
	for i := range ring {
		ring[i].Y, ring[i].X = math.Sincos(2 * math.Pi * float64(i) / float64(len(ring)))
	}
	assert.Less(t, len(rendered(t, &Scene{Storeys: []Storey{{Walls: []geom.Ring{ring}}}, Scale: xy(1, 1)}, Options{Size: 1200})), 30_000)
}

func TestExtremeScenes(t *testing.T) {
	open := geom.Domain{Obstacles: true, Polygons: []geom.Polygon{{Rings: []geom.Ring{mapgen.Rectangle(0, 0, 1, 1)}}}}
	scaled := func(x, y float64) geom.Domain {
		return mapgen.Transform(yard, func(p geom.Point) geom.Point { return xy(p.X*x, p.Y*y) })
	}
	for name, tc := range map[string]struct {
		d    geom.Domain
		pair geom.Pair
		view *geom.Box
	}{
		"far point":         {open, pair(2, 2, 1e90, -1e100), nil},
		"far source":        {open, pair(1e100, 1e100, 2, 2), &geom.Box{Max: xy(3, 3)}},
		"one point":         {yard, pair(1, 1, 1, 1), nil},
		"thin":              {scaled(1e4, 1), pair(0, 0, 4e5, 20), nil},
		"tall":              {scaled(1, 1e4), pair(0, 0, 40, 2e5), nil},
		"tiny":              {scaled(1e-12, 1e-12), pair(0, 0, 4e-11, 0), nil},
		"huge":              {scaled(1e12, 1e12), pair(0, 0, 4e13, 0), nil},
		"view in a wall":    {yard, pair(1, 1, 39, 1), &geom.Box{Min: xy(9, 5), Max: xy(10, 6)}},
		"view of the world": {yard, pair(1, 1, 39, 1), &geom.Box{Min: xy(-1e100, -1e100), Max: xy(1e100, 1e100)}},
		"close view":        {yard, pair(1, 1, 39, 1), &geom.Box{Min: xy(20, 1), Max: xy(20+1e-9, 1+1e-9)}},
	} {
		t.Run(name, func(t *testing.T) {
			s, m := survey(t, tc.d, repair.Options{}, tc.pair)
			m.AddGraph()
			m.AddField(spot(s.Routes[0].S.Given))
			opt := Options{Size: MinSize, View: tc.view}
			svg := rendered(t, s, opt)
			assert.Contains(t, texts(t, svg), "junction")
			assert.NotRegexp(t, `[ML,"]([-+]Inf|NaN)`, string(svg))
			assert.Less(t, photograph(t, s, opt).image.Bounds().Dx(), 3*MinSize)
		})
	}
}

func TestViewBelowFloatPrecisionIsRefused(t *testing.T) {
	s, _ := survey(t, yard, repair.Options{})
	assert.ErrorIs(t, Render(io.Discard, s, Options{Size: 900, View: &geom.Box{Min: xy(20, 1), Max: xy(20+1e-14, 1+1e-14)}}), ErrView)
}

func TestZonesHaveTheColoursOfTheKey(t *testing.T) {
	small, large := []Region{{0, []geom.Ring{mapgen.Rectangle(14, 2, 18, 6)}}}, []Region{{0, []geom.Ring{mapgen.Rectangle(13, 1, 22, 9)}}}
	for _, r := range []*Reach{
		{Zones: []Zone{{1, small}, {2, large}}},
		{Zones: []Zone{{1, large}, {2, small}}, Beyond: true},
	} {
		s, _ := survey(t, yard, repair.Options{})
		s.Reach = r
		p := photograph(t, s, Options{Size: 400})
		inner, outer := s.zoneFill(0), s.zoneFill(1)
		if r.Beyond {
			inner, outer = outer, inner
		}
		assert.NotEqual(t, inner, outer)
		assert.Equal(t, []color.NRGBA{inner, outer, paper}, []color.NRGBA{p.colour(xy(16, 4)), p.colour(xy(20, 7)), p.colour(xy(20, 12))})
	}
}

func TestAMapAcrossTheDateLineIsOnePiece(t *testing.T) {
	west, east := mapgen.Rectangle(179.99, 0, 180, 0.01), mapgen.Rectangle(-180, 0, -179.99, 0.01)
	d := geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{west}}, {Rings: []geom.Ring{east}}}}
	s, m := survey(t, d, repair.Options{LonLat: true}, pair(179.995, 0.002, -179.995, 0.002))
	m.AddField(spot(s.Routes[0].S.Given))
	for _, view := range []*geom.Box{nil, {Min: xy(-179.99, 0), Max: xy(179.99, 0.01)}} {
		p := photograph(t, s, Options{Size: 600, View: view})
		assert.InDelta(t, 0.02, p.view.box.Extent(), 0.002)
		for _, offset := range []float64{-0.0041, 0.0041} {
			x := p.view.box.Centre().X + offset
			assert.Equal(t, p.routeInk(0), p.colour(xy(x, 0.002)))
			assert.NotContains(t, []color.NRGBA{paper, obstacleFill}, p.colour(xy(x, 0.008)))
		}
	}
}
