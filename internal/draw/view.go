package draw

import (
	"errors"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A view maps a box of the user's coordinates, in true proportions, to the pixels
// from (0, 0) at the bottom left up to size.
type view struct {
	box geom.Box
	// size is whole, so that the field's samples are the picture's pixels.
	size geom.Point
	// pixel is the length of a pixel's side on the map.
	pixel float64
	flipY bool
}

const (
	// padding is the room round the map, as a share of its longer side.
	padding = 0.025
	// thinnest is the least ratio of a view's sides; a thinner one has no room for marks.
	thinnest = 0.08
	// strayLimit is how far outside the map, as a share of its longer side, a blocked
	// point may be and still widen the view. A mistyped one must not shrink the map to a dot.
	strayLimit = 0.5
)

// ErrView refuses a view whose pixels a float64 cannot tell apart.
var ErrView = errors.New("the view is too small for its coordinates")

// newView returns the view that so many panels share, and how many of them stand in a row.
func newView(s *Scene, opt Options, panels int) (v view, columns int, err error) {
	box, pad := s.extent(), padding
	if opt.View != nil {
		box, pad = *opt.View, 0
	}
	w, h := s.lengths(box)
	long := max(w, h)
	if long == 0 { // the open plane with no obstacle, and one point at most
		long = max(1, 1e-6*box.Largest())
	}
	w, h = max(w+2*pad*long, thinnest*long), max(h+2*pad*long, thinnest*long)
	columns, side := arrange(panels, w, h)
	v = view{pixel: min(side/float64(opt.Size), max(w, h)/MinSize), flipY: opt.FlipY}
	v.size = geom.Point{X: math.Round(w / v.pixel), Y: math.Round(h / v.pixel)}
	step := geom.Point{X: v.pixel / s.Scale.X, Y: v.pixel / s.Scale.Y}
	if !(min(step.X, step.Y) > max(1e-15*box.Largest(), 1e-200)) {
		return v, 0, ErrView
	}
	v.box = around(box.Centre(), step.X*v.size.X/2, step.Y*v.size.Y/2)
	return v, columns, nil
}

// extent returns the box round the walls, the links, the paths, the zones and the user's points.
func (s *Scene) extent() geom.Box {
	box := geom.NoBox()
	for _, storey := range s.Storeys {
		box = box.Union(boxOfRings(storey.Walls))
		for _, area := range storey.Areas {
			if storey.Open { // elsewhere, what reaches past the walls means nothing
				box = box.Union(boxOfRings(slices.Concat(area.Polygons...)))
			}
		}
	}
	for _, link := range s.Links {
		box = box.With(link.From.Point).With(link.To.Point)
	}
	near := box
	if !box.Empty() {
		stray := strayLimit * max(s.lengths(box))
		near = box.Padded(xy(stray/s.Scale.X, stray/s.Scale.Y))
	}
	for _, e := range s.ends() {
		if !e.Blocked {
			box = box.With(e.At)
		}
		if near.Contains(e.Given) {
			box = box.With(e.Given)
		}
	}
	for _, walk := range slices.Concat(s.paths()...) {
		box = box.Union(geom.BoxOf(walk.Points))
	}
	for _, region := range s.regions() {
		box = box.Union(boxOfRings(region.Rings))
	}
	if box.Empty() {
		return geom.Box{}
	}
	return box
}

func (s *Scene) lengths(b geom.Box) (w, h float64) {
	return (b.Max.X - b.Min.X) * s.Scale.X, (b.Max.Y - b.Min.Y) * s.Scale.Y
}

// at returns the pixel of a point.
func (v view) at(p geom.Point) geom.Point {
	x, y := (p.X-v.box.Min.X)/(v.box.Max.X-v.box.Min.X), (p.Y-v.box.Min.Y)/(v.box.Max.Y-v.box.Min.Y)
	if v.flipY {
		y = 1 - y
	}
	return geom.Point{X: x * v.size.X, Y: y * v.size.Y}
}

// point returns the point that lies the given shares of the view from its left and its top.
func (v view) point(across, down float64) geom.Point {
	if !v.flipY {
		down = 1 - down
	}
	return geom.Point{X: between(v.box.Min, v.box.Max, across).X, Y: between(v.box.Min, v.box.Max, down).Y}
}

// frame returns the view in pixels.
func (v view) frame() geom.Box { return geom.Box{Max: v.size} }

// overdraw is how many pixels beyond the frame lines are cut. The margins cover the cut.
const overdraw = 16

// trace returns a line in pixels, cut to the view and without detail too fine to see.
// A ring must repeat its first point, and the result then does so too.
func (v view) trace(line []geom.Point) []geom.Point {
	pixels := make([]geom.Point, len(line))
	for i, p := range line {
		pixels[i] = v.at(p)
	}
	return simplify(clip(pixels, v.frame().Grown(overdraw)))
}

// traceRings traces rings that do not repeat their first points, and leaves out specks.
func (v view) traceRings(rings []geom.Ring) (traced [][]geom.Point) {
	for _, ring := range rings {
		// A speck shrinks to its first point, twice.
		if line := v.trace(append(slices.Clip(ring), ring[0])); len(line) > 2 {
			traced = append(traced, line)
		}
	}
	return traced
}

// visible returns the pixels of the points within the view.
func (v view) visible(points ...geom.Point) []geom.Point {
	var pixels []geom.Point
	for _, p := range points {
		if at := v.at(p); v.frame().Grown(0.5).Contains(at) {
			pixels = append(pixels, at)
		}
	}
	return pixels
}
