package repair

import (
	"context"
	"slices"

	"l1sp/internal/geom"
)

// WithDegrees returns a box of degrees that holds another, and what a map's projection must cover.
// It gives Options.Projected for several maps. A map that Cut would refuse adds nothing.
func WithDegrees(all geom.Box, d geom.Domain, opt Options) geom.Box {
	j := newJob(context.Background(), d, opt)
	if j.checkInput() != nil {
		return all
	}
	if _, b := boxesOf(j.byRole()...); !b.Empty() && b.Intersection(geom.Earth()) != b {
		return all
	}
	j.joinAtMeridian()
	used, err := j.measureInput()
	if err != nil || used.Empty() {
		return all
	}
	if all.Empty() {
		return used
	}
	return all.Union(boxEast(used, turnsTo(all.Centre().X, used)))
}

// shareProjection returns the box for which to project a map that needs the given one. It moves
// the map to that box's side of the 180th meridian.
func (j *job) shareProjection(used geom.Box) geom.Box {
	if j.Projected == nil || j.Projected.Empty() {
		return used
	}
	if turns := turnsTo(j.Projected.Centre().X, used); !used.Empty() && turns != 0 {
		j.frame.CutAt180, j.input = true, boxEast(j.input, turns)
		for _, list := range []*[]geom.Polygon{&j.Polygons, &j.Blocked, &j.Opened, &j.Within} {
			*list = slices.Clone(*list)
			for i, p := range *list {
				(*list)[i] = polygonEast(p, turns)
			}
		}
	}
	return *j.Projected
}
