package mapfile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

// A sheet writes geometry that is turned by an angle and rounded to the millimetre.
type sheet struct{ degrees float64 }

func (s sheet) point(x, y float64) l1sp.Point {
	sin, cos := math.Sincos(s.degrees * math.Pi / 180)
	return l1sp.Point{X: math.Round(1000*(x*cos-y*sin)) / 1000, Y: math.Round(1000*(x*sin+y*cos)) / 1000}
}

func (s sheet) list(xy ...float64) string {
	var points []string
	for i := 0; i < len(xy); i += 2 {
		p := s.point(xy[i], xy[i+1])
		points = append(points, fmt.Sprint(p.X, " ", p.Y))
	}
	return "(" + strings.Join(points, ", ") + ")"
}

func (s sheet) line(xy ...float64) string { return "LINESTRING " + s.list(xy...) }

func (s sheet) box(x0, y0, x1, y1 float64) string {
	return "POLYGON (" + s.list(x0, y0, x1, y0, x1, y1, x0, y1, x0, y0) + ")"
}

func (s sheet) pair(sx, sy, tx, ty float64) [4]float64 {
	a, b := s.point(sx, sy), s.point(tx, ty)
	return [4]float64{a.X, a.Y, b.X, b.Y}
}

// rows makes a table of kinds and geometries.
func rows(cells ...string) string {
	text := "kind;WKT\n"
	for i := 0; i < len(cells); i += 2 {
		text += cells[i] + ";" + cells[i+1] + "\n"
	}
	return text
}

func planOptions(text string, rotate float64) Options {
	opt := Options{Open: []string{"kind=door"}, Rotate: rotate}
	if strings.Contains(text, "LINESTRING") || strings.Contains(text, "room") {
		opt.LineWidth = 0.2
	}
	if strings.Contains(text, "POINT") {
		opt.DoorWidth = 1.2
	}
	if strings.Contains(text, "wall") {
		opt.Block = []string{"kind=wall"}
	}
	if strings.Contains(text, "room") {
		opt.Rooms = []string{"kind=room"}
	}
	return opt
}

// Every kind of door opens every kind of wall from x = 3.9 to 5.1, so the way is 6 + 2 * 1.9.
func TestADoorCutsThroughItsWall(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	angles := []float64{0, 20, 45}
	for range 3 {
		angles = append(angles, 360*rng.Float64())
	}
	for _, degrees := range angles {
		s, off := sheet{degrees}, 0.16*rng.Float64()-0.08
		floor := s.box(0, 0, 10, 10)
		for wallName, wall := range map[string][]string{
			"a line":         {"floor", floor, "wall", s.line(-1, 5, 11, 5)},
			"a broken line":  {"floor", floor, "wall", s.line(-1, 5, 4.4, 5.01, 11, 5)},
			"a polygon":      {"floor", floor, "wall", s.box(-1, 4.85, 11, 5.15)},
			"two leaves":     {"floor", floor, "wall", s.box(-1, 4.85, 11, 5), "wall", s.box(-1, 5, 11, 5.15)},
			"no floor":       {"floor", s.box(0, 0, 10, 4.85), "floor", s.box(0, 5.15, 10, 10)},
			"two rooms":      {"room", s.box(0, 0, 10, 5), "room", s.box(-1, 5, 12, 10)},
			"rooms, and gap": {"room", s.box(0, 0, 10, 4.92), "room", s.box(0, 5.14, 10, 10)},
		} {
			for doorName, door := range map[string]string{
				"a line":    s.line(4, 5+off, 5, 5+off),
				"askew":     s.line(5, 5+off/2, 4, 5-off/2),
				"a point":   "POINT " + s.list(4.5, 5+off),
				"a polygon": s.box(3.9, 4.88+off/2, 5.1, 5.12+off/2),
			} {
				name := fmt.Sprintf("%s in %s, %.1f degrees, %.3f off", doorName, wallName, degrees, off)
				text := rows(append(wall, "door", door)...)
				opt := planOptions(text, degrees)
				m, warnings, err := files{"map": text}.read(opt)
				require.NoError(t, err, name)
				assert.Empty(t, warnings, name)
				assert.InDelta(t, 9.8, distance(t, m, opt, s.pair(2, 2, 2, 8)), 0.05, name)
			}
		}
	}
}

func TestADoorOpensAWallThatFollowsNoAxis(t *testing.T) {
	for degrees := 1.0; degrees < 180; degrees += 13 {
		s := sheet{degrees}
		for _, door := range []string{s.line(4, 5, 5, 5), s.line(4, 5.2, 5, 5.2), "POINT " + s.list(4, 5), s.line(4, 4, 4.2, 4.95)} {
			text := rows("floor", s.box(0, 0, 10, 10), "wall", s.line(-1, 5, 11, 5), "door", door)
			opt := planOptions(text, 0)
			m, _, err := files{"map": text}.read(opt)
			require.NoError(t, err)
			assert.Less(t, distance(t, m, opt, s.pair(2, 2, 2, 8)), 15.0, "%s at %v degrees", door, degrees)
		}
	}
}

func TestADoorCutsNothingElse(t *testing.T) {
	s := sheet{}
	floor, wall, door := s.box(0, 0, 10, 10), s.line(0, 5, 10, 5), s.line(4, 5, 5, 5)
	for name, cells := range map[string][]string{
		"a wall behind a narrow passage": {"wall", wall, "door", door, "wall", s.line(0, 5.4, 10, 5.4)},
		"a shelf just behind":            {"wall", wall, "door", door, "wall", s.box(0, 5.15, 10, 5.5)},
		"a rack against the wall":        {"wall", wall, "door", door, "wall", s.box(0, 5.1, 10, 6)},
		"a rack that reaches into it":    {"wall", wall, "door", door, "wall", s.box(0, 5, 10, 6)},
		"a wall that meets the jamb":     {"wall", wall, "door", s.line(4, 5.01, 5, 5.01), "wall", s.line(4, 5, 4, 10)},
		"a house beside a path":          {"wall", s.box(0, 5.2, 10, 7), "door", s.line(1, 5, 9, 5)},
		"a niche":                        {"wall", s.box(0, 5, 10, 7), "door", s.box(3, 5, 6, 6)},
	} {
		text := rows(append(cells, "floor", floor)...)
		opt := planOptions(text, 0)
		m, _, err := files{"map": text}.read(opt)
		require.NoError(t, err, name)
		assert.Equal(t, math.Inf(1), distance(t, m, opt, s.pair(2, 2, 2, 8)), name)
	}
}

func TestWarningsOfDoorsAndRooms(t *testing.T) {
	s := sheet{}
	floor, wall := s.box(0, 0, 10, 10), s.line(0, 5, 10, 5)
	for _, tc := range []struct {
		cells   []string
		warning string
	}{
		{[]string{"wall", wall, "door", s.line(4, 7, 5, 7)}, "map:3: this door opens nothing, since it lies on no wall"},
		{[]string{"wall", wall, "door", s.box(4, 7, 5, 8)}, "map:3: this door opens nothing"},
		{[]string{"wall", wall, "door", "POINT (4 7)", "door", "POINT (4 5)", "door", "POINT (4 3)"}, "(and 1 more: map:5)"},
		{[]string{"wall", s.box(0, 3, 10, 7), "door", s.line(4, 5, 5, 5)}, "map:3: this door opens nothing, since it does not get through"},
		{[]string{"room", s.box(1, 1, 4, 4), "room", s.box(4, 1, 8, 4), "door", "POINT (2 4)"}, "map:3: no door opens this room"},
		{[]string{"wall", s.line(0, 5, 4, 5), "wall", s.line(5, 5, 10, 5), "door", s.line(4, 5, 5, 5)}, ""},
	} {
		text := rows(append(tc.cells, "floor", floor)...)
		_, warnings, err := files{"map": text}.read(planOptions(text, 0))
		require.NoError(t, err)
		if tc.warning == "" {
			assert.Empty(t, warnings)
		} else if assert.Len(t, warnings, 1, text) {
			assert.ErrorContains(t, warnings[0], tc.warning)
		}
	}
}

func TestAListOfLevelsKeepsItsRoom(t *testing.T) {
	text := "level,WKT\n0," + box(0, 0, 4, 4) + "\n0; 1," + box(4, 0, 6, 4) + "\n0," + box(6, 0, 10, 4)
	m, _, err := files{"map": text}.read(Options{Where: []string{"level=0"}})
	require.NoError(t, err)
	assert.InDelta(t, 8, distance(t, m, Options{}, [4]float64{1, 1, 9, 1}), 1e-9)
}

func TestGapsExactlyAsWideAsTheTraveller(t *testing.T) {
	for _, tc := range []struct {
		name, second string
		reachX       float64
		want         bool
	}{
		{"an aisle", box(11, 4, 17, 10), 1, true},
		{"a cross aisle", box(3, 12, 9, 17), 0.5, true},
		{"two corners", box(11, 10, 17, 17), 1, true},
		{"a wider aisle", box(11.001, 4, 17, 10), 1, false},
		{"a narrower one", box(10.999, 4, 17, 10), 1, false},
		{"a flat traveller", box(11, 4, 17, 10), 0, false},
	} {
		m, _, err := files{"map": box(0, 0, 20, 20), "racks": box(3, 4, 9, 10) + tc.second}.read(Options{Minus: []string{"racks"}})
		require.NoError(t, err)
		var report l1sp.Report
		_, err = l1sp.Build(t.Context(), m, l1sp.BuildOptions{ClearanceX: tc.reachX, ClearanceY: 1, Report: &report})
		require.NoError(t, err)
		if assert.Equal(t, tc.want, len(report.ExactGaps) > 0, tc.name) && tc.name == "an aisle" {
			assert.InDelta(t, 10, report.ExactGaps[0].X, 1e-9)
		}
	}
}
