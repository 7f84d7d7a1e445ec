package mapfile

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/maps"
)

func TestMasks(t *testing.T) {
	yaml := func(image, more string) string {
		return "image: " + image + "\nresolution: 2\norigin: [10, 20, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n" + more
	}
	const wall = "P2 3 2 255  254 0 254  205 205 205"
	const clear = "P7\nWIDTH 3\nHEIGHT 2\nDEPTH 2\nMAXVAL 255\nENDHDR\n\x00\x00\x00\xff\x00\x00\x00\x00\x00\x00\x00\x00"
	room := func(mask, picture string) files {
		return files{"map": yaml("room.pbm", ""), "room.pbm": "P1 3 2 000000", "mask": mask, "m": picture}
	}
	opt := Options{Minus: []string{"mask"}}
	for name, tc := range map[string]struct {
		files   files
		want    float64
		warning string
	}{
		"unknown cells":  {room(yaml("m", ""), wall), 6, ""},
		"a clear layer":  {room(yaml("m", ""), clear), 6, ""},
		"raw":            {room(yaml("m", "mode: raw"), "P2 3 2 255  0 100 0  255 255 255"), 6, ""},
		"grey paint":     {room(yaml("m", ""), "P2 3 2 255  254 128 254  0 254 254"), 4, "too light"},
		"no paint":       {room(yaml("m", ""), "P1 3 2 000000"), 4, "takes nothing away"},
		"a bare picture": {room(wall, ""), 6, "YAML"},
	} {
		m, warnings, err := tc.files.read(opt)
		require.NoError(t, err, name)
		assert.Equal(t, tc.want, distance(t, m, opt, [4]float64{11, 23, 15, 23}), name)
		if tc.warning == "" {
			assert.Empty(t, warnings, name)
		} else {
			assert.ErrorContains(t, errors.Join(warnings...), tc.warning, name)
		}
	}
	_, _, err := room("P1 2 1 01", "").read(opt)
	assert.ErrorContains(t, err, "mask: the grid has no place")
}

func TestAPictureOnPolygonsIsNamedAsHavingNoPlace(t *testing.T) {
	for _, tc := range []struct {
		floor string
		opt   Options
		pair  [4]float64
		want  float64
	}{
		{hall, Options{Minus: []string{"bare"}, CellSize: 4}, [4]float64{1, 1, 19, 1}, 32},
		{`{"holes": []}`, Options{Within: "bare"}, [4]float64{0.5, 0.5, 4.5, 0.5}, 7},
	} {
		m, warnings, err := files{"map": tc.floor, "bare": gapPicture}.read(tc.opt)
		require.NoError(t, err)
		assert.InDelta(t, tc.want, distance(t, m, tc.opt, tc.pair), 1e-7)
		require.Len(t, warnings, 1)
		assert.ErrorContains(t, warnings[0], "bare: the grid has no place")
	}
}

func TestAnEsriGridHasTheSystemBesideIt(t *testing.T) {
	m, warnings, err := files{
		"map":     "ncols 1\nnrows 1\nxllcorner 25\nyllcorner 60\ncellsize 0.001\n0",
		"map.prj": `GEOGCS["GCS_WGS_1984"]`,
	}.read(Options{})
	require.NoError(t, err)
	assert.Equal(t, "EPSG:4326", m.CRS)
	assert.ErrorIs(t, errors.Join(warnings...), maps.ErrDegrees)
}

func TestNoObstacleIsLeftOut(t *testing.T) {
	const rounded = "kind,WKT\nhouse,\"SRID=3067;CURVEPOLYGON (COMPOUNDCURVE ((0 0, 8 0), CIRCULARSTRING (8 0, 12 4, 8 8), (8 8, 0 8, 0 0)))\"\n" +
		"fence,\"CIRCULARSTRING (30 -5, 35 0, 30 5)\"\n"
	opt := Options{Obstacles: true, LineWidth: 1}
	m, warnings, err := files{"map": rounded}.read(opt)
	require.NoError(t, err)
	assert.Empty(t, warnings)
	assert.InDelta(t, 12, distance(t, m, opt, [4]float64{11, -1, 11, 9}), 1e-9)
	assert.InDelta(t, 22, distance(t, m, opt, [4]float64{30, 0, 40, 0}), 1e-9)

	solid := rounded + "shed,\"TIN (((0 0 0, 1 0 0, 0 1 0, 0 0 0)))\"\n"
	for _, opt := range []Options{{Obstacles: true}, {Block: strings.Fields("kind=shed")}} {
		_, _, err = files{"map": solid}.read(opt)
		assert.ErrorContains(t, err, "map:4:7: this TIN is an obstacle")
	}
}
