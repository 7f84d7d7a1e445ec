package network

import (
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/groups"
)

// A Site describes a map, in the coordinates in which the metric is L1.
type Site struct {
	// Walls holds the rings of each storey, with free space on their left.
	Walls [][]geom.Ring
	// Borders holds the rings of each storey's areas.
	Borders [][]geom.Ring
	// Links are the open ones.
	Links     []Edge
	Tolerance float64
	// Cells says that points are whole numbers, and walls run between them.
	Cells bool
	// Directed says that some cost depends on the direction.
	Directed bool
}

// A Map is a site made ready for any number of networks and goroutines.
type Map struct {
	Site
	// walls has those of each storey, for rays along x and, with x and y swapped, along y.
	walls [][2]wallGrid
	// contacts are the points that free space reaches from two sides. A network must not join those.
	contacts map[Point]bool
	// followsAxes says that no wall or border is slanted.
	followsAxes bool
}

// NewMap takes time about linear in the number of walls.
func NewMap(site Site) *Map {
	m := &Map{Site: site, contacts: map[Point]bool{}, followsAxes: true}
	for storey, rings := range site.Walls {
		var plain, swapped []wall
		seen := map[geom.Point]bool{}
		eachEdge(rings, func(a, b geom.Point) {
			plain = append(plain, wall{a, b})
			// Swapping mirrors the map, so the wall turns round to keep free space on its left.
			swapped = append(swapped, wall{swap(b), swap(a)})
			if seen[a] && !site.Cells {
				m.contacts[Point{a, storey}] = true
			}
			seen[a] = true
		})
		m.walls = append(m.walls, [2]wallGrid{newWallGrid(plain), newWallGrid(swapped)})
	}
	for _, storeys := range [...][][]geom.Ring{site.Walls, site.Borders} {
		for _, rings := range storeys {
			eachEdge(rings, func(a, b geom.Point) {
				m.followsAxes = m.followsAxes && min(math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)) <= site.Tolerance
			})
		}
	}
	return m
}

// IsLinkEnd reports whether a link ends at a point.
func (m *Map) IsLinkEnd(p Point) bool {
	return slices.ContainsFunc(m.Links, func(link Edge) bool {
		return link[0].Storey == p.Storey && link[0].L1(p.Point) <= m.Tolerance || link[1].Storey == p.Storey && link[1].L1(p.Point) <= m.Tolerance
	})
}

func eachEdge(rings []geom.Ring, visit func(a, b geom.Point)) {
	for _, ring := range rings {
		ring = ring.Open()
		for i, a := range ring {
			visit(a, ring[(i+1)%len(ring)])
		}
	}
}

func swap(p geom.Point) geom.Point { return geom.Point{X: p.Y, Y: p.X} }

// A wall has free space on its left, so one that rises stops a ray to the right.
type wall struct{ from, to geom.Point }

// xAt returns where the wall's line has a height. The wall must not be level.
func (w *wall) xAt(y float64) float64 {
	return w.from.X + (y-w.from.Y)/(w.to.Y-w.from.Y)*(w.to.X-w.from.X)
}

// A wallGrid lists the walls that are not level by the cells of a uniform grid that they pass.
type wallGrid struct {
	box   geom.Box
	side  int
	cells groups.Set[*wall] // row by row
}

func newWallGrid(walls []wall) wallGrid {
	g := wallGrid{box: geom.NoBox(), side: 1 + int(math.Sqrt(float64(len(walls)/2)))}
	for _, w := range walls {
		g.box = g.box.With(w.from)
	}
	g.cells = groups.New(g.side*g.side, func(add func(int, *wall)) {
		for i := range walls {
			w := &walls[i]
			bottom, top := min(w.from.Y, w.to.Y), max(w.from.Y, w.to.Y)
			for row := g.row(bottom); bottom < top && row <= g.row(top); row++ {
				// The neighbouring heights make up for rounding.
				a, b := w.xAt(max(bottom, g.heightOf(row-1))), w.xAt(min(top, g.heightOf(row+2)))
				for column := g.column(min(a, b)); column <= g.column(max(a, b)); column++ {
					add(row*g.side+column, w)
				}
			}
		}
	})
	return g
}

func (g *wallGrid) cell(v, low, high float64) int {
	if !(v > low) {
		return 0
	}
	return int(min((v-low)/(high-low)*float64(g.side), float64(g.side-1)))
}

func (g *wallGrid) row(y float64) int    { return g.cell(y, g.box.Min.Y, g.box.Max.Y) }
func (g *wallGrid) column(x float64) int { return g.cell(x, g.box.Min.X, g.box.Max.X) }

func (g *wallGrid) heightOf(row int) float64 {
	return g.box.Min.Y + float64(row)/float64(g.side)*(g.box.Max.Y-g.box.Min.Y)
}

// shoot returns how far a ray along x gets from p towards limit. It may graze walls, so it gets
// as far as the farther of two rays just above and below it. To get too far does no harm, since
// the costs tell what is free.
func (g *wallGrid) shoot(p geom.Point, limit, margin float64) float64 {
	sign := math.Copysign(1, limit-p.X)
	below, above := g.firstWall(p.X, p.Y-margin, limit, margin), g.firstWall(p.X, p.Y+margin, limit, margin)
	return sign * max(sign*below, sign*above, sign*p.X)
}

// firstWall returns the x of the first wall that faces a ray at height y, or limit if that comes first.
func (g *wallGrid) firstWall(x, y, limit, margin float64) float64 {
	sign, row := math.Copysign(1, limit-x), g.row(y)
	for column := g.column(x - sign*margin); (g.column(limit)-column)*int(sign) >= 0; column += int(sign) {
		for _, w := range g.cells.Of(row*g.side + column) {
			if sign*(y-w.from.Y) < 0 || sign*(w.to.Y-y) < 0 {
				continue
			}
			if at := w.xAt(y); sign*(at-x) >= -margin && sign*(limit-at) > 0 {
				limit = at
			}
		}
	}
	return limit
}
