package areas

import (
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/groups"
)

// A boxGrid lists, for each square of a uniform grid, the boxes that meet it.
type boxGrid struct {
	origin        geom.Point
	perStep       geom.Point
	columns, rows int
	lists         groups.Set[int32]
}

// newBoxGrid returns the finest grid for n boxes whose lists are a few times n long in all.
func newBoxGrid(n int, boxOf func(int) geom.Box) boxGrid {
	boxes, all := make([]geom.Box, n), geom.Box{}
	for i := range boxes {
		if boxes[i] = boxOf(i); i == 0 {
			all = boxes[0]
		}
		all = all.Union(boxes[i])
	}
	size := all.Grown(1).Max.Sub(all.Min)
	// Squares have the shape of the mean box.
	var sum geom.Point
	for _, b := range boxes {
		sum = sum.Add(b.Max.Sub(b.Min))
	}
	shape := (size.X / (sum.X + 1)) / (size.Y / (sum.Y + 1))
	g := boxGrid{origin: all.Min}
	for squares := 4 * float64(n+1); ; squares /= 2 {
		g.columns = int(clamp(math.Sqrt(squares*shape), 1, max(squares, 1)))
		g.rows = max(int(squares)/g.columns, 1)
		g.perStep = geom.Point{X: float64(g.columns) / size.X, Y: float64(g.rows) / size.Y}
		entries := 0
		for _, b := range boxes {
			left, bottom := g.square(b.Min)
			right, top := g.square(b.Max)
			entries += (right - left + 1) * (top - bottom + 1)
		}
		if entries <= 16*n {
			break
		}
	}
	g.lists = groups.New(g.columns*g.rows, func(add func(int, int32)) {
		for i, b := range boxes {
			g.eachSquare(b, func(key int) { add(key, int32(i)) })
		}
	})
	return g
}

func (g *boxGrid) square(p geom.Point) (column, row int) {
	return int(clamp((p.X-g.origin.X)*g.perStep.X, 0, float64(g.columns-1))), int(clamp((p.Y-g.origin.Y)*g.perStep.Y, 0, float64(g.rows-1)))
}

func (g *boxGrid) eachSquare(b geom.Box, visit func(key int)) {
	left, bottom := g.square(b.Min)
	right, top := g.square(b.Max)
	for row := bottom; row <= top; row++ {
		for column := left; column <= right; column++ {
			visit(row*g.columns + column)
		}
	}
}

// at returns the boxes that may hold a point, in rising order.
func (g *boxGrid) at(p geom.Point) []int32 {
	column, row := g.square(p)
	return g.lists.Of(row*g.columns + column)
}

// near returns the boxes that may meet a box, in rising order, in the memory of buf.
func (g *boxGrid) near(buf []int32, b geom.Box) []int32 {
	buf = buf[:0]
	g.eachSquare(b, func(key int) { buf = append(buf, g.lists.Of(key)...) })
	slices.Sort(buf)
	return slices.Compact(buf)
}

// meet reports whether two boxes share a point.
func meet(a, b geom.Box) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y
}
