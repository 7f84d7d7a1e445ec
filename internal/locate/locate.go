package locate

import (
	"cmp"
	"errors"
	"math"

	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
)

// The reasons why a point is not free.
var (
	ErrBlocked = errors.New("not in free space")
	ErrOffMap  = errors.New("off the earth, or too far from the map for its projection")
)

// A Point is a located point.
type Point struct {
	// Places is empty for a point that is neither free nor snaps. It has several on a
	// contact, and where several free points are equally near.
	Places []space.Place
	// Overhang is how far the point lies outside the box that the index covers. It is
	// zero except on the open plane, where such a point is first moved onto the box.
	Overhang geom.Point
}

// A Movable is a located point that keeps its candidates, and so can still move to meet others.
type Movable struct {
	Point
	// Given is the user's point, in steps.
	Given geom.Point
	snapping
}

// PositionOf returns that of a place, in steps.
func PositionOf(p space.Place) geom.Point { return geom.Point{X: float64(p.X), Y: float64(p.Y)} }

// A Locator locates points on one goroutine. It allocates only to grow its buffers.
type Locator struct {
	*Map
	Snapping
	search space.Locator

	// The memory of snapping, and of Pairs.
	nearby      []space.TrapID
	confinement confinement
	meeting     meeting
	batch       batch
}

// Snapping says how blocked points may move. The zero value moves none.
type Snapping struct {
	// Limit is the longest move, in the user's units. SiteLimit, unless 0, is that of a site or a target.
	Limit, SiteLimit float64
	// ToMain lets a point move only into the largest part of free space.
	ToMain bool
	// Counted makes a move the cost of its place, so that it counts in every length.
	Counted bool
}

// NewLocator returns a new locator.
func (m *Map) NewLocator(snapping Snapping) *Locator {
	snapping.SiteLimit = cmp.Or(snapping.SiteLimit, snapping.Limit)
	return &Locator{Map: m, Snapping: snapping, search: space.Locator{Space: m.Space}}
}

// Clone returns a locator of the same snapping for another goroutine.
func (l *Locator) Clone() *Locator { return l.NewLocator(l.Snapping) }

// Snaps reports whether any blocked points may move.
func (l *Locator) Snaps() bool { return l.SiteLimit > 0 }

// Locate fills at for the point p, and reports whether it is free or snaps. A blocked
// point takes the nearest free points, whatever their part of free space.
func (l *Locator) Locate(at *Movable, p geom.Point) bool { return l.locate(at, p, l.Limit) }

// LocateSite is Locate for a site, a stop or a target.
func (l *Locator) LocateSite(at *Movable, p geom.Point) bool { return l.locate(at, p, l.SiteLimit) }

func (l *Locator) locate(at *Movable, p geom.Point, limit float64) bool {
	at.Given = l.steps(p)
	at.Places, at.Overhang = at.Places[:0], geom.Point{}
	at.forget()
	if !(at.Given.L1(geom.Point{}) < math.MaxFloat64/8) {
		return false
	}
	l.placeIfFree(at)
	return len(at.Places) > 0 || limit > 0 && l.snapToNearest(at, limit)
}

// placeIfFree finds the places of a point that is free, to within the tolerance.
func (l *Locator) placeIfFree(at *Movable) {
	p := at.Given
	if l.Info.Open {
		p = l.box.Clamp(at.Given)
		at.Overhang = at.Given.Sub(p)
	}
	if l.box.Contains(p) {
		at.Places = append(at.Places, space.Place{X: space.Round(p.X), Y: space.Round(p.Y)})
		l.findQuickly(at.Places)
		p = PositionOf(at.Places[0])
	}
	if len(at.Places) == 0 || at.Places[0].Trap < 0 {
		at.Places = l.search.Near(at.Places[:0], p.X, p.Y, 0)
	}
}

// findQuickly sets the trapezoid of each place that an accelerator knows, and else -1. A cell
// lies on the walls of its trapezoids, where buckets cannot tell.
func (l *Locator) findQuickly(places []space.Place) {
	if !l.search.Plain {
		if bitmap := l.bitmapWhenRepaid.For(len(places)); bitmap != nil {
			bitmap.Find(places)
			l.search.Steps += len(places)
			return
		}
	}
	l.search.Find(places)
}

// Check returns nil for a point that is free or snaps to one, and otherwise the reason.
func (l *Locator) Check(p geom.Point) error { return l.check(p, l.Limit) }

// CheckSite is Check for a site, a stop or a target.
func (l *Locator) CheckSite(p geom.Point) error { return l.check(p, l.SiteLimit) }

func (l *Locator) check(p geom.Point, limit float64) error {
	switch {
	case l.locate(&l.batch.from, p, limit):
		return nil
	case p.Finite() && l.offMap(p):
		return ErrOffMap
	case p.Finite() && l.Info.Cells && !cells.IsCell(p):
		return ErrNoCell
	}
	return ErrBlocked
}
