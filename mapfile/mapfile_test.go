package mapfile

import (
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
)

// files holds the text of files by their names. The map's own is called "map".
type files map[string]string

func (f files) fs() fs.FS {
	all := fstest.MapFS{}
	for name, text := range f {
		all[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return all
}

func (f files) read(opt Options) (m l1sp.Map, warnings []error, err error) {
	opt.FS = f.fs()
	opt.Warn = func(w error) { warnings = append(warnings, w) }
	m, err = Read("map", opt)
	return m, warnings, err
}

// distance builds a map, and measures from (sx, sy) to (tx, ty).
func distance(t *testing.T, m l1sp.Map, opt Options, pair [4]float64) float64 {
	t.Helper()
	ix, err := l1sp.Build(t.Context(), m, l1sp.BuildOptions{LonLat: opt.LonLat, Rotate: opt.Rotate})
	require.NoError(t, err)
	defer ix.Close()
	d, err := ix.Distance(l1sp.Point{X: pair[0], Y: pair[1]}, l1sp.Point{X: pair[2], Y: pair[3]})
	require.NoError(t, err)
	return d
}

func box(x0, y0, x1, y1 float64) string {
	return fmt.Sprintf("POLYGON ((%v %v, %v %v, %v %v, %v %v))", x0, y0, x1, y0, x1, y1, x0, y1)
}

var (
	hall     = box(0, 0, 20, 10)
	storeyed = "level;kind;WKT\n0;floor;" + hall + "\n0;wall;" + box(9, 0, 11, 10) + "\n0;door;" + box(9, 7, 11, 8) + "\n1;floor;" + hall + "\n1;desk;" + box(9, 0, 11, 4)
	walls    = "level;kind;WKT\n0;wall;LINESTRING (10 0, 10 10)\n0;door;LINESTRING (10 7, 10 8)\n1;wall;LINESTRING (10 0, 10 3)"
)

const (
	gapPicture = "P1 5 3 00100 00100 00000"
	robot      = "image: hall.pbm\nresolution: 0.5\norigin: [10, 20, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n"
)

func TestMaps(t *testing.T) {
	list := strings.Fields
	across := [4]float64{1, 1, 19, 1}
	for name, tc := range map[string]struct {
		files files
		opt   Options
		pair  [4]float64
		want  float64
	}{
		"a door in a wall":   {files{"map": storeyed}, Options{Where: list("level=0"), Block: list("kind=wall"), Open: list("kind=door")}, across, 30},
		"all but the floor":  {files{"map": storeyed}, Options{Where: list("level=1"), Block: list("kind!=floor")}, across, 24},
		"open beats block":   {files{"map": storeyed}, Options{Where: list("level=0"), Block: list("kind!=floor"), Open: list("kind=door")}, across, 30},
		"a wall of no doors": {files{"map": storeyed}, Options{Block: list("kind=desk kind=wall")}, across, math.Inf(1)},
		"a door outdoors":    {files{"map": storeyed}, Options{Obstacles: true, Where: list("kind=wall,door"), Open: list("kind=door")}, [4]float64{1, 6, 19, 6}, 20},

		"walls as lines":   {files{"map": hall, "w": "LINESTRING (10 0, 10 7, 14 7)"}, Options{Minus: list("w"), LineWidth: 0.2}, [4]float64{1, 1, 11, 6}, 23.4},
		"the map's lines":  {files{"map": "LINESTRING (10 -5, 10 3)"}, Options{Obstacles: true, LineWidth: 2}, across, 24},
		"a door as a line": {files{"map": hall, "w": walls}, Options{Minus: list("w"), Where: list("level=0"), Open: list("kind=door"), LineWidth: 1}, across, 29},
		"walls upstairs":   {files{"map": hall, "w": walls}, Options{Minus: list("w"), Where: list("level=1"), LineWidth: 1}, across, 23},
		"a slanted door": { // the wall below it ends in a point at (10, 5.3)
			files{"map": hall, "w": "kind;WKT\nwall;LINESTRING (7 -1, 13.3 11.6)\ndoor;LINESTRING (10.1 5.2, 10.7 6.4)"},
			Options{Minus: list("w"), Open: list("kind=door"), LineWidth: 0.2}, across, 26.6,
		},
		"a turned pen": {files{"map": "LINESTRING (5 -5, -5 5)"}, Options{Obstacles: true, LineWidth: 2, Rotate: 45}, [4]float64{-1, -1, 1, 1}, 12*math.Sqrt2 + 2},
		"two files":    {files{"map": hall, "a": box(5, 0, 6, 2), "b": `{"holes": [[[9,0],[10,0],[10,3]]]}`}, Options{Minus: list("a b")}, across, 22},

		"a picture":     {files{"map": gapPicture}, Options{CellSize: 0.1}, [4]float64{0.05, 0.05, 0.45, 0.05}, 0.7},
		"a robot's map": {files{"map": robot, "hall.pbm": gapPicture}, Options{}, [4]float64{10.25, 21.25, 12.25, 21.25}, 3.5},
	} {
		t.Run(name, func(t *testing.T) {
			m, warnings, err := tc.files.read(tc.opt)
			require.NoError(t, err)
			assert.Empty(t, warnings)
			if got := distance(t, m, tc.opt, tc.pair); got != tc.want {
				assert.InDelta(t, tc.want, got, 1e-7)
			}
		})
	}
}

func TestWallsAreMetresThickUnderDegrees(t *testing.T) {
	opt := Options{Obstacles: true, LineWidth: 10, LonLat: true}
	m, _, err := files{"map": "LINESTRING (25 59.999, 25 60.001)"}.read(opt)
	require.NoError(t, err)
	scale := geom.MetresPerDegree(60)
	assert.InDelta(t, 0.002*scale.X+2*(0.001*scale.Y+5), distance(t, m, opt, [4]float64{24.999, 60, 25.001, 60}), 1e-5)
}

// A point is in a wall if the square around it meets the line, which the test finds by
// walking along that.
func TestWallsAreLinesSweptByASquare(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var line []l1sp.Point
		var words []string
		for range 4 {
			p := l1sp.Point{X: float64(rng.IntN(6)), Y: float64(rng.IntN(6))}
			line, words = append(line, p), append(words, fmt.Sprint(p.X, " ", p.Y))
		}
		m, _, err := files{"map": "LINESTRING (" + strings.Join(words, ",") + ")"}.read(Options{Obstacles: true, LineWidth: 1})
		require.NoError(t, err)
		ix, err := l1sp.Build(t.Context(), m, l1sp.BuildOptions{})
		require.NoError(t, err)
		for range 200 {
			p := l1sp.Point{X: 7*rng.Float64() - 1, Y: 7*rng.Float64() - 1}
			nearest := math.Inf(1)
			for i, a := range line[1:] {
				for s := 0.0; s <= 1; s += 1.0 / 1024 {
					nearest = min(nearest, max(math.Abs(a.X+s*(line[i].X-a.X)-p.X), math.Abs(a.Y+s*(line[i].Y-a.Y)-p.Y)))
				}
			}
			if _, err := ix.Distance(p, p); math.Abs(nearest-0.5) > 0.01 {
				require.Equal(t, nearest < 0.5, err != nil, "seed %d, %v", seed, p)
			}
		}
		require.NoError(t, ix.Close())
	}
}

func TestErrors(t *testing.T) {
	list := strings.Fields
	for _, tc := range []struct {
		files files
		opt   Options
		kind  error
		text  string
	}{
		{files{}, Options{}, fs.ErrNotExist, "map: cannot open"},
		{files{"map": hall}, Options{LineWidth: -1}, l1sp.ErrMisuse, "the width of lines is -1"},
		{files{"map": hall}, Options{Block: list("wall")}, l1sp.ErrMisuse, `the filter "wall"`},
		{files{"map": "0 0\n3 4\n"}, Options{}, ErrAmbiguous, "list of points"},
		{files{"map": hall, "w": walls}, Options{Minus: list("w")}, ErrNeedsWidth, "w:2:8: this LINESTRING has no width"},
		{files{"map": storeyed + "\n0;wall;LINESTRING (0 0, 1 1)"}, Options{Block: list("kind=wall")}, ErrNeedsWidth, "map:7:8"},
		{files{"map": storeyed}, Options{Where: list("levle=0")}, nil, `the keys are "level", "kind"`},
		{files{"map": storeyed}, Options{Where: list("level=2")}, nil, `no feature matches level=2 (the values of "level" are "0", "1")`},
		{files{"map": storeyed}, Options{Block: list("kind!=roof")}, maps.ErrNoFloor, "no polygon is left"},
		{files{"map": hall}, Options{Layer: "a"}, maps.ErrNoLayers, "no layers"},
		{files{"map": hall}, Options{CellSize: 2}, maps.ErrNoGrid, "not a grid"},
		{files{"map": hall}, Options{IsGrid: true}, maps.ErrNoGrid, "not a grid"},
		{files{"map": robot, "hall.pbm": gapPicture}, Options{CellSize: 2}, maps.ErrOwnSize, "its resolution"},
		{files{"map": hall, "in": `{"holes": []}`}, Options{Within: "in"}, nil, "in: the file has no boundary"},
		{
			files{"map": "SRID=3067;" + box(385000, 6672000, 385040, 6672030), "in": "SRID=4326;" + box(24.9, 60.1, 25, 60.2)},
			Options{Within: "in"}, nil, "in: the file is in the coordinate system EPSG:4326, but map is in EPSG:3067, and their extents do not meet",
		},
	} {
		_, _, err := tc.files.read(tc.opt)
		require.ErrorContains(t, err, tc.text)
		assert.NotContains(t, err.Error(), "--", "an error names no flag")
		if tc.kind != nil {
			assert.ErrorIs(t, err, tc.kind)
		}
	}
}

func TestWarningsAboutCoordinates(t *testing.T) {
	degrees, metres := box(24.93817, 60.16952, 24.93902, 60.17011), box(2782987, 8399738, 2783098, 8399960)
	for _, tc := range []struct {
		files        files
		opt          Options
		crs, warning string
	}{
		{files{"map": degrees}, Options{}, "", "look like degrees"},
		{files{"map": "[[[24.93817,60.16952],[24.93902,60.16952],[24.93902,60.17011]]]"}, Options{}, "", "look like degrees"},
		{files{"map": "SRID=6706;" + degrees}, Options{}, "EPSG:6706", "look like degrees"},
		{files{"map": "SRID=987654;" + degrees}, Options{}, "EPSG:987654", "look like degrees"},
		{files{"map": "LINESTRING (24.93817 60.16952, 24.93902 60.17011)"}, Options{Obstacles: true, LineWidth: 1}, "", "look like degrees"},
		{files{"map": "SRID=3067;" + degrees}, Options{}, "EPSG:3067", ""},
		{files{"map": "SRID=6706;" + degrees}, Options{LonLat: true}, "EPSG:6706", ""},
		{files{"map": "SRID=3067;" + degrees}, Options{LonLat: true}, "EPSG:3067", "may not be in degrees"},
		{files{"map": gapPicture}, Options{CellSize: 0.00001}, "", ""},
		{files{"map": "SRID=900913;" + metres}, Options{}, "EPSG:3857", "Web Mercator (EPSG:3857), whose lengths at latitude 60.0 are 2.000 times"},
		{files{"map": hall, "in": "SRID=3067;" + hall}, Options{Within: "in"}, "EPSG:3067", ""},
		{files{"map": "SRID=25835;" + hall, "in": "SRID=3067;" + hall}, Options{Minus: []string{"in"}}, "EPSG:25835", "EPSG:3067, but map is in EPSG:25835"},
		{files{"map": metres, "in": degrees}, Options{Obstacles: true, Within: "in"}, "", "in: the file lies clear of the whole map"},
		{files{"map": metres, "in": degrees}, Options{Minus: []string{"in"}}, "", "in: the file lies clear of the whole map"},
		{files{"map": hall, "in": box(30, 0, 40, 10)}, Options{Obstacles: true, Minus: []string{"in"}}, "", ""},
		{files{"map": box(-179.9, 0, -179.8, 0.1), "in": box(179.9, 0, 180.3, 0.1)}, Options{LonLat: true, Within: "in"}, "", ""},
	} {
		m, warnings, err := tc.files.read(tc.opt)
		require.NoError(t, err, tc.files)
		assert.Equal(t, tc.crs, m.CRS, tc.files)
		if tc.warning == "" {
			assert.Empty(t, warnings, tc.files)
		} else if assert.Len(t, warnings, 1, tc.files) {
			assert.ErrorContains(t, warnings[0], tc.warning)
		}
	}
}
