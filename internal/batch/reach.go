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
// In a building, each distance has a zone for each storey.
func (j *Job) Reach(ctx context.Context, sites Input, distances []float64, beyond bool) error {
	list, spots, err := j.readSites(sites, beyond, false)
	if err != nil {
		return err
	}
	var passedOver []int
	zones, err := j.Index.Spots().Reach(ctx, spots, distances, l1sp.ReachOptions{Beyond: beyond, Threads: j.Threads, PassedOver: &passedOver})
	if err != nil {
		return j.indexError(err)
	}
	for _, site := range passedOver {
		list.passOvers.marked[site].Store(true)
	}
	j.logPassOvers(list)
	table, err := j.newTable(own("distance"), j.building().storeyColumn("storey"), own("area"), answers.PolygonsColumn(j.Form))
	if err != nil {
		return err
	}
	doc := j.newDocument()
	var line []byte
	for _, byStorey := range zones {
		for storey, zone := range byStorey {
			line = j.appendZone(line[:0], table, storey, zone)
			if _, err := doc.Write(line); err != nil {
				return err
			}
		}
	}
	return doc.Close()
}

// appendZone appends a record of the table or, if that is nil, a line of text.
func (j *Job) appendZone(dst []byte, table *answers.Table, storey int, zone l1sp.Zone) []byte {
	if table == nil {
		return j.endZoneLine(append(j.Numbers.AppendExact(dst, zone.Distance), '\t'), storey, zone)
	}
	r := table.Begin(dst)
	r.Exact(zone.Distance)
	return j.endZoneRecord(&r, storey, zone)
}

// endZoneRecord closes a record with a zone's storey, area and polygons.
func (j *Job) endZoneRecord(r *answers.Record, storey int, zone l1sp.Zone) []byte {
	j.building().addStorey(r, l1sp.Spot{Storey: storey})
	r.Area(zone.Area, j.Index.Info().Tolerance)
	return r.EndPolygons(polygonsOf(zone))
}

// endZoneLine is endZoneRecord for a line of text.
func (j *Job) endZoneLine(dst []byte, storey int, zone l1sp.Zone) []byte {
	if storeys := j.building().storeys; storeys != nil {
		dst = append(append(dst, oneField.Replace(storeys.Name(storey))...), '\t')
	}
	dst = append(answers.AppendArea(dst, zone.Area, j.Index.Info().Tolerance), '\t')
	return append(j.Numbers.AppendPolygons(dst, polygonsOf(zone)), '\n')
}

func polygonsOf(zone l1sp.Zone) []geom.Polygon {
	polygons := make([]geom.Polygon, len(zone.Polygons))
	for i, p := range zone.Polygons {
		polygons[i].Rings = recast.Rings[geom.Ring](p)
	}
	return polygons
}

// Farthest writes the greatest distance to the nearest site, and a point that has it.
// If that is infinite, note is told what the farthest is among the points with a path.
func (j *Job) Farthest(ctx context.Context, sites Input, note func(string)) error {
	_, spots, err := j.readSites(sites, true, false)
	if err != nil {
		return err
	}
	far, err := j.Index.Spots().Farthest(ctx, spots)
	if err != nil {
		return j.indexError(err)
	}
	site, at := j.building(), pointOf(far.At)
	status := answers.OK
	if math.IsInf(far.Distance, 1) {
		status = answers.Unreachable
		if geom.Finite(far.JoinedDistance) {
			note(fmt.Sprintf("some free space is cut off from all sites; the farthest point with a path is (%s), at %s",
				site.appendSpot(nil, j.Numbers, far.JoinedAt), j.Numbers.AppendDistance(nil, far.JoinedDistance)))
		}
	}

	table, err := j.newTable(own("distance", "status"), site.spotColumns("x", "y", "storey"),
		own("joined_distance"), site.spotColumns("joined_x", "joined_y", "joined_storey"))
	if err != nil {
		return err
	}
	var line []byte
	if table == nil {
		line = append(j.Numbers.AppendDistance(nil, far.Distance), '\t')
		line = append(j.Numbers.AppendWKTPoint(line, at, site.z(far.At)...), '\n')
	} else {
		r := table.Begin(nil)
		r.Answer(far.Distance, status)
		r.MapPoint(at)
		site.addStorey(&r, far.At)
		r.Distance(far.JoinedDistance)
		r.MapPoint(pointOf(far.JoinedAt))
		site.addStorey(&r, far.JoinedAt)
		line = r.EndPoint(at, site.z(far.At)...)
	}
	doc := j.newDocument()
	if _, err := doc.Write(line); err != nil {
		return err
	}
	return doc.Close()
}

// readSites reads the sites of a reach, and with carry their columns. It first refuses the open
// plane, if the question needs bounds, so that nobody types sites in vain.
func (j *Job) readSites(in Input, needsBounds, carry bool) (*List, []l1sp.Spot, error) {
	if needsBounds && j.Index.Info().OpenPlane {
		return nil, nil, j.indexError(l1sp.ErrUnbounded)
	}
	list, err := j.ReadPoints(in, "site", carry)
	if err != nil {
		return nil, nil, err
	}
	if len(list.Points) == 0 {
		return nil, nil, noPoints(in)
	}
	spots, err := list.Spots()
	return list, spots, err
}
