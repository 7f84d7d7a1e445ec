package oracle

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
)

func TestPathChecks(t *testing.T) {
	// Two boxes that touch at (2, 2), and a ramp.
	boxes := united(true, mapgen.Rectangle(0, 0, 2, 2), mapgen.Rectangle(2, 2, 4, 4))
	ramp := united(true, line(0, 0, 3, 0, 3, 1))
	for _, tc := range []struct {
		name   string
		check  func(geom.Pair, float64, []geom.Point) error
		path   []geom.Point
		length float64
		fault  string
	}{
		{"taut", boxes.CheckTaut, line(-1, 1, 0, 0, 2, 0, 3, 1), 6, ""},
		{"from a contact", boxes.CheckTaut, line(2, 2, 3, 1), 2, ""},
		{"standing still", boxes.CheckTaut, line(5, 5, 5, 5), 0, ""},
		{"wrong length", boxes.CheckTaut, line(2, 2, 3, 1), 3, "long"},
		{"through a box", boxes.CheckTaut, line(-1, 1, 3, 1), 4, "leaves free space"},
		{"along a box's diagonal", boxes.CheckTaut, line(0, 0, 2, 2), 4, "leaves free space"},
		{"straight through a contact", boxes.CheckTaut, line(1, 3, 3, 1), 4, "squeezes"},
		{"along walls through a contact", boxes.CheckAxis, line(0, 2, 4, 2), 4, "squeezes"},
		{"turning through a contact", boxes.CheckAxis, line(0, 2, 2, 2, 2, 0), 4, "squeezes"},
		{"turning beside a contact", boxes.CheckAxis, line(0, 2, 2, 2, 2, 4), 4, ""},
		{"slack", boxes.CheckTaut, line(5, 0, 6, 0, 6, 1), 2, "no corner"},
		{"repeated point", boxes.CheckTaut, line(0, 0, 0, 0, 2, 0), 2, "repeats"},
		{"collinear point", boxes.CheckTaut, line(-1, 0, 0, 0, 2, 0), 3, "does not turn"},
		{"staircase", boxes.CheckAxis, line(5, 0, 6, 0, 6, 1, 7, 1), 3, "staircase"},
		{"slanting in the open", ramp.CheckAxis, line(0, 1, 1, 2), 2, "away from any wall"},
		{"slanting along a wall", ramp.CheckAxis, line(1, 1.0/3, 3, 1, 4, 1), 11.0 / 3, ""},
	} {
		t.Run(tc.name, func(t *testing.T) {
			err := tc.check(geom.Pair{S: tc.path[0], T: tc.path[len(tc.path)-1]}, tc.length, tc.path)
			if tc.fault == "" {
				assert.NoError(t, err)
			} else {
				assert.ErrorContains(t, err, tc.fault)
			}
		})
	}
	assert.ErrorContains(t, boxes.CheckTaut(geom.Pair{}, 2, line(2, 2, 3, 1)), "does not lead")
}
