package mapgen

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/geom"
)

func TestCellsInEachForm(t *testing.T) {
	c := Cells{W: 3, H: 2, Blocked: []bool{false, true, true, true, false, true}}
	assert.Equal(t, "type octile\nheight 2\nwidth 3\nmap\n.@@\n@.@\n", string(c.MovingAI()))
	assert.Equal(t, []geom.Point{{X: 0.5, Y: 0.5}, {X: 1.5, Y: 1.5}}, c.Centres())
	assert.Equal(t,
		[]geom.Ring{Rectangle(0, 0, 3, 2), Rectangle(1, 0, 3, 1), Rectangle(0, 1, 1, 2), Rectangle(2, 1, 3, 2)},
		Rings(c.Domain()))
	assert.Equal(t,
		"POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))\nPOLYGON ((1 1, 2 1, 2 2, 1 2, 1 1))\n",
		string(WKT(c.Tiles())))
}

func TestCaveIsPartlyFree(t *testing.T) {
	c := Cave(rand.New(rand.NewPCG(1, 0)), 120, 100, 8)
	assert.InDelta(t, 0.6, float64(len(c.Centres()))/float64(c.W*c.H), 0.2)
}
