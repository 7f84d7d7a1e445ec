package repair

import (
	"fmt"

	"l1sp/internal/geom"
)

// unitBox stands in for the obstacles of an open plane that has none.
var unitBox = geom.Box{Max: geom.Point{X: 1, Y: 1}}

// chooseFrame sets the job's frame and input.
func (j *job) chooseFrame() error {
	j.frame = geom.Identity()
	j.frame.Sin, j.frame.Cos = geom.Sincos(j.Rotate)
	var notDegrees error
	if j.LonLat {
		j.frame.LonLat = true
		if _, b := boxesOf(j.byRole()...); !b.Empty() && b.Intersection(geom.Earth()) != b {
			notDegrees = fmt.Errorf("x runs from %g to %g and y from %g to %g, which are %w",
				b.Min.X, b.Max.X, b.Min.Y, b.Max.Y, ErrNotDegrees)
		} else {
			j.joinAtMeridian()
		}
	}
	used, err := j.measureInput()
	switch {
	case err != nil || !j.LonLat:
		return err
	case notDegrees != nil:
		return notDegrees
	}
	j.report.ProjectionError, err = project(&j.frame, j.shareProjection(used))
	return err
}

// measureInput sets the job's input, and returns a box that holds all paths that turn.
func (j *job) measureInput() (used geom.Box, err error) {
	all, proper := boxesOf(j.Polygons, j.Blocked, j.Opened)
	if !j.Obstacles && len(j.Blocked) > 0 {
		_, proper = boxesOf(j.Polygons, j.Opened)
	}
	_, within := boxesOf(j.Within)
	switch {
	case j.Within == nil:
		used = proper
	case j.Obstacles:
		all, used = all.Union(within), within
	default:
		used = proper.Intersection(within)
	}
	j.input = all
	switch {
	case !used.Empty():
		return used, checkExtent(all)
	case j.open:
		j.input = unitBox
		return used, nil
	case j.Obstacles || !proper.Empty():
		return used, ErrNoOverlap
	}
	return used, ErrNoArea
}

// project sets the frame's origin and scale for paths within a box of degrees,
// and returns the worst relative error of a length there.
func project(f *geom.Frame, b geom.Box) (float64, error) {
	if b.Empty() {
		return 0, ErrNoCentre
	}
	f.Origin = b.Centre()
	f.Scale = geom.MetresPerDegree(f.Origin.Y)
	worst := f.ProjectionError(b)
	if worst <= geom.MaxProjectionError {
		return worst, nil
	}
	size := fmt.Sprintf("up to %.3g%%", 100*worst)
	if worst > 9 {
		size = "over 900%"
	}
	return worst, fmt.Errorf("the map spans %.4g by %.4g degrees, %w: lengths would be off by %s and the limit is %g%%",
		b.Max.X-b.Min.X, b.Max.Y-b.Min.Y, ErrTooWide, size, 100*geom.MaxProjectionError)
}
