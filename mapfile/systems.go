package mapfile

import (
	"math"
	"slices"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
)

// checkSystems returns the coordinate system of the map: that of the first file
// which names one. It reports files that do not belong together, and coordinates
// that would give lengths in other units than the caller expects.
func (r *reader) checkSystems() (crs.System, error) {
	named := r.main
	for _, f := range r.files()[1:] {
		differs := f.CRS.Named() && named.CRS.Named() && f.CRS != named.CRS
		switch {
		case differs && r.apart(f.box, named.box):
			return crs.System{}, f.errorf("the file is in the coordinate system %s, but %s is in %s, and their extents do not meet; "+
				"bring both into one system, as with ogr2ogr -t_srs", f.CRS, named.name, named.CRS)
		case differs:
			r.Warn(f.errorf("the file is in the coordinate system %s, but %s is in %s; no coordinate is transformed, "+
				"so bring both into one system unless these are nearly the same", f.CRS, named.name, named.CRS))
		case r.apart(f.box, r.extentFor(f)):
			r.Warn(f.errorf("the file lies clear of the whole map; check that it has the coordinates of %s", r.main.name))
		case !named.CRS.Named() && f.CRS.Named():
			named = f
		}
	}
	r.checkUnits(named)
	return named.CRS, nil
}

// extentFor returns the box that a further file should meet. Obstacles in the open
// plane may lie anywhere, and a file that bounds free space may hold just some of them.
func (r *reader) extentFor(f *file) geom.Box {
	box := r.floorBox()
	if !r.Obstacles && !r.main.Obstacles {
		return box
	}
	if f != r.within {
		return geom.NoBox()
	}
	for _, other := range r.minus {
		box = box.Union(other.box)
	}
	return box
}

// apart reports whether two boxes hold something, but nothing in common.
func (r *reader) apart(a, b geom.Box) bool {
	if a.Empty() || b.Empty() {
		return false
	}
	turns := []float64{0}
	if r.LonLat { // a longitude may be written on either side of the 180th meridian
		turns = []float64{0, -360, 360}
	}
	return !slices.ContainsFunc(turns, func(turn float64) bool {
		by := geom.Point{X: turn}
		return !a.Intersection(geom.Box{Min: b.Min.Add(by), Max: b.Max.Add(by)}).Empty()
	})
}

// checkUnits holds the system that a file names against the option LonLat.
func (r *reader) checkUnits(named *file) {
	switch kind := named.CRS.Kind(); {
	case r.LonLat && named.CRS.Named() && kind != crs.Geographic:
		r.Warn(maps.Marked(maps.ErrNotDegrees, named.errorf("the file names the coordinate system %q, which may not be in degrees", named.CRS)))
	case r.LonLat, kind == crs.Projected, r.main.Grid != nil:
	case kind == crs.Mercator && !named.box.Empty():
		r.warnOfMercator(named)
	case r.looksLikeDegrees():
		r.Warn(maps.Marked(maps.ErrDegrees, r.main.errorf("the coordinates look like degrees")))
	}
}

func (r *reader) warnOfMercator(named *file) {
	name := "Mercator's projection"
	if named.CRS.IsWebMercator() {
		name = "Web Mercator"
	}
	latitude, scale := crs.MercatorScale(named.box.Centre().Y)
	r.Warn(maps.Marked(maps.ErrMercator, named.errorf(
		"the map is in %s (%s), whose lengths at latitude %.1f are %.3f times the true ones, or %.0f%% too long",
		name, named.CRS, latitude, scale, math.Round(100*(scale-1)))))
}

func (r *reader) looksLikeDegrees() bool {
	f := r.main
	if f.box.Largest() > 360 { // spares a city the copy below
		return false
	}
	polygons := slices.Concat(f.Polygons, f.Blocked, f.Opened)
	for _, feature := range f.Features {
		if feature.Is(maps.Room) {
			polygons = append(polygons, feature.Polygons...)
		}
	}
	for _, line := range f.BlockedLines {
		polygons = append(polygons, geom.Polygon{Rings: []geom.Ring{line}})
	}
	return repair.LooksLikeDegrees(geom.Domain{Polygons: polygons})
}
