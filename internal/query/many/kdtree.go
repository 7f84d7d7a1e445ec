package many

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A kdTree finds items in order of their distance in the empty plane, roughly. It
// is an array in which the middle of each range splits the rest.
type kdTree []kdNode

type kdNode struct {
	at   geom.Point
	item int32
	byX  bool // the range that this node is the middle of is sorted by x, not by y
}

// arrange turns a list of nodes into a tree.
func (t kdTree) arrange() {
	if len(t) < 2 {
		return
	}
	box := geom.NoBox()
	for _, n := range t {
		box = box.With(n.at)
	}
	byX := box.Max.X-box.Min.X > box.Max.Y-box.Min.Y
	if byX {
		slices.SortFunc(t, func(a, b kdNode) int { return cmp.Compare(a.at.X, b.at.X) })
	} else {
		slices.SortFunc(t, func(a, b kdNode) int { return cmp.Compare(a.at.Y, b.at.Y) })
	}
	t[len(t)/2].byX = byX
	t[:len(t)/2].arrange()
	t[len(t)/2+1:].arrange()
}

// search visits every item within the bound of p. Each visit returns the bound from then on.
func (t kdTree) search(p geom.Point, bound float64, visit func(item int32) float64) {
	t.searchBeyond(p, geom.Point{}, bound, visit)
}

// searchBeyond is search among items that are at least so far from p along each axis.
// It returns the last bound.
func (t kdTree) searchBeyond(p, least geom.Point, bound float64, visit func(item int32) float64) float64 {
	if len(t) == 0 || least.X+least.Y > bound {
		return bound
	}
	middle := &t[len(t)/2]
	offset, farLeast := p.Y-middle.at.Y, least
	if middle.byX {
		offset = p.X - middle.at.X
		farLeast.X = math.Abs(offset)
	} else {
		farLeast.Y = math.Abs(offset)
	}
	near, far := t[:len(t)/2], t[len(t)/2+1:]
	if offset > 0 {
		near, far = far, near
	}
	bound = near.searchBeyond(p, least, bound, visit)
	if p.L1(middle.at) <= bound {
		bound = visit(middle.item)
	}
	return far.searchBeyond(p, farLeast, bound, visit)
}
