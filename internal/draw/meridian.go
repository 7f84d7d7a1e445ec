package draw

import (
	"slices"

	"l1sp/internal/geom"
)

// uncut lets all longitudes of the scene run on past 180 degrees, so that a map
// across that meridian is drawn in one piece.
func (s *Scene) uncut() {
	point := func(p *geom.Point) { p.X = geom.LongitudeNear(p.X, s.Meridian) }
	points := func(lists ...[]geom.Point) {
		for _, list := range lists {
			for i := range list {
				point(&list[i])
			}
		}
	}
	rings := func(rings []geom.Ring) {
		for _, ring := range rings {
			points(ring)
		}
	}
	end := func(e *End) {
		point(&e.Given)
		point(&e.At)
	}
	ends := func(list []End) {
		for i := range list {
			end(&list[i])
		}
	}

	for _, storey := range s.Storeys {
		rings(storey.Walls)
		for _, area := range storey.Areas {
			rings(slices.Concat(area.Polygons...))
		}
	}
	for i := range s.Links {
		point(&s.Links[i].From.Point)
		point(&s.Links[i].To.Point)
	}
	for _, walk := range slices.Concat(s.paths()...) {
		points(walk.Points)
	}
	for i := range s.Routes {
		r := &s.Routes[i]
		end(&r.S)
		end(&r.T)
		ends(r.Stops)
		ends(r.Pins)
		points(r.GatewaysS, r.GatewaysT)
	}
	if s.Field != nil {
		end(&s.Field.Source)
	}
	for _, region := range s.regions() {
		rings(region.Rings)
	}
	if s.Reach != nil {
		ends(s.Reach.Sites)
		for i := range s.Reach.Catchments {
			end(&s.Reach.Catchments[i].Site)
		}
		if s.Reach.Farthest != nil {
			point(&s.Reach.Farthest.Point)
		}
	}
	if s.Graph != nil {
		points(s.Graph.Nodes, s.Graph.Added)
		for i := range s.Graph.CutLines {
			points(s.Graph.CutLines[i][:])
		}
	}
}

// uncutView does the same for the corners of a view, which may be nil.
func (s *Scene) uncutView(view *geom.Box) *geom.Box {
	if view == nil {
		return nil
	}
	a := xy(geom.LongitudeNear(view.Min.X, s.Meridian), view.Min.Y)
	b := xy(geom.LongitudeNear(view.Max.X, s.Meridian), view.Max.Y)
	const quarterTurn = 90
	if box := geom.BoxOf([]geom.Point{a, b}); box.Min.X > s.Meridian-quarterTurn && box.Max.X < s.Meridian+quarterTurn {
		return &box
	}
	return view // it shows much of the earth, and is meant as it stands
}
