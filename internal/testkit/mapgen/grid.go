// Package mapgen makes seeded maps and query points for tests and benchmarks.
// The small maps are degenerate on purpose: shared coordinates, collinear
// walls and contacts of zero width are their normal case.
package mapgen

import (
	"fmt"
	"math/rand/v2"

	"l1sp/internal/geom"
)

// Cells is a grid map. Cell (x, y) is the square [x, x+1] x [y, y+1].
type Cells struct {
	W, H    int
	Blocked []bool // row by row
}

// Grid blocks each cell with probability density. Densities from 0.2 to 0.5
// give many ties and corner contacts. At least one cell is free.
func Grid(rng *rand.Rand, w, h int, density float64) Cells {
	c := Cells{W: w, H: h, Blocked: make([]bool, w*h)}
	for i := range c.Blocked {
		c.Blocked[i] = rng.Float64() < density
	}
	c.Blocked[rng.IntN(w*h)] = false
	return c
}

// Cave is a grid like a game's: wide chambers with ragged walls. It is noise,
// enlarged by grain and then smoothed by majority vote.
func Cave(rng *rand.Rand, w, h, grain int) Cells {
	noise := Grid(rng, w/grain+1, h/grain+1, 0.36)
	c := Cells{W: w, H: h, Blocked: make([]bool, w*h)}
	for i := range c.Blocked {
		x, y := i%w+rng.IntN(grain)-grain/2, i/w+rng.IntN(grain)-grain/2
		c.Blocked[i] = x < 0 || y < 0 || !noise.Free(x/grain, y/grain)
	}
	for range 4 {
		c = c.smoothed()
	}
	return c
}

// smoothed gives each cell the state of most of the 5 x 5 cells around it.
func (c Cells) smoothed() Cells {
	next := Cells{W: c.W, H: c.H, Blocked: make([]bool, len(c.Blocked))}
	for i := range next.Blocked {
		free := 0
		for k := range 25 {
			if c.Free(i%c.W+k%5-2, i/c.W+k/5-2) {
				free++
			}
		}
		next.Blocked[i] = free <= 12
	}
	return next
}

// Free reports whether the cell is on the map and not blocked.
func (c Cells) Free(x, y int) bool {
	return x >= 0 && x < c.W && y >= 0 && y < c.H && !c.Blocked[y*c.W+x]
}

// Centres lists the centres of the free cells, row by row.
func (c Cells) Centres() []geom.Point {
	var centres []geom.Point
	for i, blocked := range c.Blocked {
		if !blocked {
			centres = append(centres, geom.Point{X: float64(i%c.W) + 0.5, Y: float64(i/c.W) + 0.5})
		}
	}
	return centres
}

// Domain states the map as a rectangle with a hole for each run of blocked
// cells in a row, so holes share walls with each other and with the boundary.
func (c Cells) Domain() geom.Domain {
	rings := append([]geom.Ring{Rectangle(0, 0, float64(c.W), float64(c.H))}, c.runs(false)...)
	return geom.Domain{Polygons: []geom.Polygon{{Rings: rings}}}
}

// Tiles states the same free space as a union of runs of free cells.
func (c Cells) Tiles() geom.Domain {
	return geom.Domain{Polygons: polygonEach(c.runs(true))}
}

// runs returns a rectangle for each longest run of free, or of blocked, cells.
func (c Cells) runs(free bool) []geom.Ring {
	var rings []geom.Ring
	for y := range c.H {
		for x := 0; x < c.W; x++ {
			start := x
			for x < c.W && c.Free(x, y) == free {
				x++
			}
			if x > start {
				rings = append(rings, Rectangle(float64(start), float64(y), float64(x), float64(y+1)))
			}
		}
	}
	return rings
}

// MovingAI returns the map as the text of a Moving AI .map file.
func (c Cells) MovingAI() []byte {
	text := fmt.Appendf(nil, "type octile\nheight %d\nwidth %d\nmap\n", c.H, c.W)
	for i, blocked := range c.Blocked {
		symbol := byte('.')
		if blocked {
			symbol = '@'
		}
		text = append(text, symbol)
		if i%c.W == c.W-1 {
			text = append(text, '\n')
		}
	}
	return text
}
