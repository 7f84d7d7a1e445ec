package grids

import (
	"image"
	"image/color"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
	"l1sp/internal/space/grid"
)

const rosYAML = "image: hall.pgm\nresolution: 0.05\norigin: [-1.5, 2, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"

// readROS reads rosYAML with some of its text replaced.
func readROS(t testing.TB, replacements ...string) (*grid.Grid, []string, error) {
	faded := image.NewNRGBA(image.Rect(0, 0, 3, 1))
	faded.Set(0, 0, color.White)
	faded.Set(1, 0, color.NRGBA{255, 255, 255, 254})
	r, warnings := newReader()
	r.Name = "maps/hall.yaml"
	r.FS = fstest.MapFS{
		"maps/hall.pgm":      {Data: []byte("P2 6 1 255  254 205 150 100 40 0")},
		"maps/old/faded.png": {Data: []byte(encodedPNG(t, faded))},
		"maps/pink.ppm":      {Data: []byte("P3 2 1 255  255 128 255  255 255 0")},
		"maps/notes.txt":     {Data: []byte("notes")},
	}
	g, err := r.ROS([]byte(strings.NewReplacer(replacements...).Replace(rosYAML)))
	return g, *warnings, err
}

func TestROSPlacesThePicture(t *testing.T) {
	g, warnings, err := readROS(t, "2, 0]", "2, 1.5707963267948966]")
	require.NoError(t, err)
	g.Free = nil
	assert.Equal(t, grid.Grid{Width: 6, Height: 1, Origin: geom.Point{X: -1.5, Y: 2}, CellSize: 0.05, YUp: true, Angle: 90}, *g)
	assert.Equal(t, []string{"maps/hall.yaml: the grid is turned by 90 degrees, the yaw of its origin"}, warnings)
}

func TestROSRules(t *testing.T) {
	for _, tc := range []struct{ old, new, want, warning string }{
		{"negate: 0", "negate: false", ".#####", ""},
		{"negate: 0", "negate: 1", "####..", ""},
		{"negate: 0", "negate: yes", "####..", ""},
		{"negate: 0", "", ".#####", `no entry "negate"`},
		{"0.196", "0.25", "..####", "the grey 205"},
		{"0.196", "'4.2e-1'\nmode: Trinary", "...###", "the grey 205"},
		{"0.196", "0.1\nmode: scale", ".#####", "partly occupied"},
		{"0.196", "0.196\nmode: raw", "#####.", "partly occupied"},
		{"hall.pgm", `"./old/faded.png" # by hand`, ".##", ""},
		{"[-1.5, 2, 0]", "\n- -1.5\n- 2\n- -0.0", ".#####", ""},
		{"hall.pgm", "/home/robot/maps/hall.pgm", ".#####", `"maps/hall.pgm" is read instead`},
		{"hall.pgm", `C:\maps\old\faded.png`, ".##", "is read instead"},
		{"hall.pgm", "maps/hall.pgm", ".#####", "is read instead"},
		{"hall.pgm", "pink.ppm", "#.", ""},
		{"2, 0]", "2, -nan]", ".#####", "the yaw of the origin"},
		{"2, 0]", "2, .NaN]", ".#####", "the yaw of the origin"},
		{"image", "%YAML:1.0\n---\nimage", ".#####", ""},
	} {
		g, warnings, err := readROS(t, tc.old, tc.new)
		require.NoError(t, err, tc)
		assert.Equal(t, tc.want, cellsOf(g), tc)
		assert.Equal(t, tc.warning == "", len(warnings) == 0, "%v %v", tc, warnings)
		assert.Contains(t, strings.Join(warnings, "\n"), tc.warning, tc)
	}
}

func TestBadROS(t *testing.T) {
	for _, tc := range []struct{ old, new, want string }{
		{"resolution: 0.05\n", "", `maps/hall.yaml: the ROS map has no entry "resolution"`},
		{"0.05", "0,05", `maps/hall.yaml:2:13: the entry "resolution" has a bad value, "0,05"`},
		{"0.05", "0", `maps/hall.yaml:2:13: the entry "resolution" has a bad value`},
		{", 0]", "]", `maps/hall.yaml:3:9: the entry "origin" has a bad value; give [x, y, yaw]`},
		{"-1.5", ".nan", `maps/hall.yaml:3:10: the entry "origin" has a bad value`},
		{"0.196", "0.7", `the entry "free_thresh" has a bad value`},
		{"0.196", "0.196\nmode: binary", "give trinary, scale or raw"},
		{"0.196", "0", "no cell of maps/hall.pgm is free"},
		{", 0]", ", 0", "mend the YAML syntax"},
		{"negate: 0", "negate: 0\nnegate: 1", `"negate" already defined`},
		{"hall.pgm", "notes.txt", "this is no Netpbm, PNG, BMP or JPEG picture"},
	} {
		_, _, err := readROS(t, tc.old, tc.new)
		assert.ErrorContains(t, err, tc.want)
	}
	_, _, err := readROS(t, "hall.pgm", "gone.pgm")
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.ErrorContains(t, err, "maps/gone.pgm")
}

func FuzzROS(f *testing.F) {
	f.Add(rosYAML)
	f.Add("{image: &a hall.pgm, resolution: &b 1, origin: [*b, *b, 0], mode: scale}")
	f.Fuzz(func(t *testing.T, text string) {
		if g, _, err := readROS(t, rosYAML, text); err == nil {
			require.Positive(t, g.CellSize)
			require.True(t, g.Origin.Finite())
		}
	})
}
