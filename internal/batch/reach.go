package batch

import (
	"context"
	"fmt"
	"math"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
)

// Reach writes, for each distance, the free space within it of a site or, with
// beyond, the rest. A site that is unreadable or not free is logged as failed.
func (j *Job) Reach(ctx context.Context, sites Input, distances []float64, beyond bool) error {
	list, err := j.readSites(sites, beyond)
	if err != nil {
		return err
	}
	var passedOver []int
	zones, err := j.Index.Reach(ctx, list.Points, distances, l1sp.ReachOptions{Beyond: beyond, Threads: j.Threads, PassedOver: &passedOver})
	if err != nil {
		return j.indexError(err)
	}
	for _, site := range passedOver {
		list.passOvers.marked[site].Store(true)
	}
	j.logPassOvers(list)
	table, err := j.newTable(own("distance", "area"), answers.PolygonsColumn(j.Form))
	if err != nil {
		return err
	}
	doc, tolerance := j.newDocument(), j.Index.Info().Tolerance
	var line []byte
	for _, zone := range zones {
		polygons := make([]geom.Polygon, len(zone.Polygons))
		for i, p := range zone.Polygons {
			polygons[i].Rings = recast.Rings[geom.Ring](p)
		}
		if table == nil {
			line = append(j.Numbers.AppendExact(line[:0], zone.Distance), '\t')
			line = append(answers.AppendArea(line, zone.Area, tolerance), '\t')
			line = append(j.Numbers.AppendPolygons(line, polygons), '\n')
		} else {
			r := table.Begin(line[:0])
			r.Exact(zone.Distance)
			r.Area(zone.Area, tolerance)
			line = r.EndPolygons(polygons)
		}
		if _, err := doc.Write(line); err != nil {
			return err
		}
	}
	return doc.Close()
}

// Farthest writes the greatest distance to the nearest site, and a point that has it.
// If that is infinite, note is told what the farthest is among the points with a path.
func (j *Job) Farthest(ctx context.Context, sites Input, note func(string)) error {
	list, err := j.readSites(sites, true)
	if err != nil {
		return err
	}
	far, err := j.Index.Farthest(ctx, list.Points)
	if err != nil {
		return j.indexError(err)
	}
	at, joinedAt := geom.Point(far.At), geom.Point(far.JoinedAt)
	status := answers.OK
	if math.IsInf(far.Distance, 1) {
		status = answers.Unreachable
		if geom.Finite(far.JoinedDistance) {
			note(fmt.Sprintf("some free space is cut off from all sites; the farthest point with a path is (%s), at %s",
				j.Numbers.AppendPoint(nil, joinedAt, ' '), j.Numbers.AppendDistance(nil, far.JoinedDistance)))
		}
	}

	table, err := j.newTable(own("distance", "status", "x", "y", "joined_distance", "joined_x", "joined_y"))
	if err != nil {
		return err
	}
	var line []byte
	if table == nil {
		line = append(j.Numbers.AppendDistance(nil, far.Distance), "\tPOINT ("...)
		line = append(j.Numbers.AppendPoint(line, at, ' '), ")\n"...)
	} else {
		r := table.Begin(nil)
		r.Answer(far.Distance, status)
		r.MapPoint(at)
		r.Distance(far.JoinedDistance)
		r.MapPoint(joinedAt)
		line = r.EndPoint(at)
	}
	doc := j.newDocument()
	if _, err := doc.Write(line); err != nil {
		return err
	}
	return doc.Close()
}

// readSites reads the sites of a reach. It first refuses the open plane, if the
// question needs bounds, so that nobody types sites in vain.
func (j *Job) readSites(in Input, needsBounds bool) (*List, error) {
	if needsBounds && j.Index.Info().OpenPlane {
		return nil, j.indexError(l1sp.ErrUnbounded)
	}
	list, err := j.ReadPoints(in, "site", false)
	if err != nil {
		return nil, err
	}
	if len(list.Points) == 0 {
		return nil, noPoints(in)
	}
	return list, nil
}
