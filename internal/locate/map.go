// Package locate takes a user's point to its places in the trapezoids: through the frame, onto
// the box round the open plane, from a cell of a grid, and to its candidates under snapping.
// Nothing below it knows of those. It also takes points and lengths back to the user's units.
package locate

import (
	"math"
	"sync"
	"sync/atomic"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
	"l1sp/internal/vector"
)

// A Map is the free space of an index as its user sees it. Any number of goroutines may share
// it, each with a Locator of its own.
type Map struct {
	Info  *index.Info
	Space *space.Space
	Core  *core.Core

	turned bool    // the frame is not the identity
	unit   float64 // the length of one step
	// box is that of the trapezoids, in steps.
	box geom.Box
	// coverage is nil unless coordinates are degrees.
	coverage *geom.Coverage

	// These are made on first use.
	parts    func() *parts
	mainPart func() space.CutLineID
	bare     func() *bareSpace
	bitmap   func() *cells.Bitmap

	partBoxes sync.Map // of geom.Box, by part; see boxOf

	partsWhenRepaid  *accel.Accelerator[parts]
	bitmapWhenRepaid *accel.Accelerator[cells.Bitmap]

	// fault is the first error met in making those.
	fault atomic.Pointer[error]
}

// NewMap returns the map of a file, whose core is open.
func NewMap(f *index.File, c *core.Core) *Map {
	m := &Map{Info: &f.Info, Space: c.Space, Core: c, turned: f.Info.Frame != geom.Identity(), unit: 1 / c.Space.Scale}
	m.box = geom.Box{
		Min: geom.Point{X: float64(m.Space.Min.X), Y: float64(m.Space.Min.Y)},
		Max: geom.Point{X: float64(m.Space.Max.X), Y: float64(m.Space.Max.Y)},
	}
	if f.Info.LonLat {
		m.coverage = geom.NewCoverage(f.Info.Frame, f.Info.Bounds)
	}
	m.bare = sync.OnceValue(func() *bareSpace { return m.openBare(f) })
	accel.AddAction(c.Accelerators, accel.Unpacking, math.MaxInt, func() { m.bare() })
	m.addParts()
	m.addBitmap()
	return m
}

// Err reports a fault that locating has met in the index.
func (m *Map) Err() error {
	if err := m.fault.Load(); err != nil {
		return *err
	}
	return nil
}

// Fail notes an error for Err, unless it is nil.
func (m *Map) Fail(err error) {
	if err != nil {
		first := err // so that only a failure allocates
		m.fault.CompareAndSwap(nil, &first)
	}
}

// steps returns a point in steps, not yet rounded, or NaN if it is off a map in
// degrees or between the cells of a grid.
func (m *Map) steps(p geom.Point) geom.Point {
	if m.Info.Cells && !cells.IsCell(p) || m.offMap(p) {
		return geom.Point{X: math.NaN(), Y: math.NaN()}
	}
	if m.turned {
		p = m.Info.Frame.ToMetric(p)
	}
	return geom.Point{X: (p.X - m.Space.Origin.X) * m.Space.Scale, Y: (p.Y - m.Space.Origin.Y) * m.Space.Scale}
}

func (m *Map) offMap(p geom.Point) bool { return m.coverage != nil && m.coverage.Fit(p) != geom.Fits }

// User returns a position in steps in the user's coordinates.
func (m *Map) User(x, y float64) geom.Point {
	points := [1]geom.Point{{X: x, Y: y}}
	m.ToUser(points[:])
	return points[0]
}

// UserPlace is User for a place.
func (m *Map) UserPlace(p space.Place) geom.Point { return m.User(float64(p.X), float64(p.Y)) }

// ToUser turns positions in steps into the user's coordinates, in place.
func (m *Map) ToUser(points []geom.Point) {
	// The unit is a power of two, so this is Space.Metric without its divisions.
	origin, unit := m.Space.Origin, m.unit
	for i, p := range points {
		points[i] = geom.Point{X: p.X*unit + origin.X, Y: p.Y*unit + origin.Y}
	}
	for i := 0; m.turned && i < len(points); i++ {
		points[i] = m.Info.Frame.ToUser(points[i])
	}
}

// Length returns a length in steps in the user's units, with graph.Far as +Inf.
func (m *Map) Length(steps int64) float64 { return vector.Length(steps, m.unit) }

// Lengths sets out to the Length of each, plus what all have in common.
func (m *Map) Lengths(out []float64, steps []int64, plus float64) {
	vector.Lengths(out, steps, m.unit, plus)
}

// Outside returns what two points add to the distance between their places by their
// overhangs: |st| - |s't'|. On one side of the box, only their difference counts.
func (m *Map) Outside(a, b geom.Point) float64 { return float64(a.L1(b) * m.unit) }

// Distance returns that of a pair in the user's units, given the length between its places.
// It is NaN if a point has no place.
func (m *Map) Distance(pair *Pair, length int64) float64 {
	if len(pair.From.Places) == 0 {
		return math.NaN()
	}
	return m.Length(length) + m.Outside(pair.From.Overhang, pair.To.Overhang)
}
