package batch

import (
	"math"
	"slices"
	"strconv"

	"l1sp"
	"l1sp/internal/format/answers"
)

// This file prints a tour stop by stop, as a pick list.

// A visit is a line of a pick list.
type visit struct {
	number int
	stop   l1sp.Spot
	// fields is nil for a stop that a flag gives, and for the return to the first.
	fields [][]byte
	// leg is the length of the way here, and total that of all so far.
	leg, total float64
	way        l1sp.Route
}

// streamStops is the rest of Tour under PerStop. The column that groups the stops is among the
// carried ones, unless it is the storey.
func (j *tourJob) streamStops(by []string, path []answers.Column) (err error) {
	j.groupColumn = -1
	if len(by) > 0 {
		j.groupColumn = slices.Index(j.columns, by[0])
	}
	spot := j.building().spotColumns("x", "y", "storey")
	if j.table, err = j.newTable(carried("", j.columns), spot, own("stop", "leg", "distance", "status"), path); err != nil {
		return err
	}
	return j.stream(j.appendAnswer)
}

// visitsOf lists the stops in the order of the walk or, if there is no tour, in that of the file.
func (j *tourJob) visitsOf(g *group, a tourAnswer) (visits []visit, err error) {
	if len(a.Order) == 0 {
		for i, number := range g.numbers {
			visits = append(visits, visit{number: number, stop: g.stops[i], fields: g.fields[number], leg: a.Length, total: a.Length})
		}
		return visits, nil
	}
	legs, err := j.Index.Spots().TourLegs(a.SpotTour)
	total := 0.0
	for i := 0; i < len(legs) && err == nil; i++ {
		total += legs[i]
		v := visit{number: a.Order[i%len(a.Order)], stop: a.visited[i%len(a.Order)], leg: legs[i], total: total}
		if i < len(a.Order) {
			v.fields = g.fields[v.number]
		}
		if j.opt.Paths && i > 0 {
			leg := l1sp.SpotTour{Waypoints: a.Waypoints[i-1 : i+1]}
			if len(a.Given) > 0 {
				leg.Given = a.Given[i-1 : i+1]
			}
			v.way, err = j.Index.Spots().TourPath(leg, j.opt.Style)
		}
		visits = append(visits, v)
	}
	return visits, err
}

func (j *tourJob) appendStops(dst []byte, g *group, a tourAnswer) ([]byte, error) {
	visits, err := j.visitsOf(g, a)
	var path route
	for _, v := range visits {
		j.building().setRoute(&path, v.way)
		if j.table != nil {
			dst = j.appendVisit(dst, g, v, a.status, &path)
			continue
		}
		dst = strconv.AppendInt(j.beginLine(dst, g), int64(v.number), 10)
		dst = j.Numbers.AppendDistance(append(dst, '\t'), v.leg)
		dst = j.Numbers.AppendDistance(append(dst, '\t'), v.total)
		if j.opt.Paths {
			dst = j.Numbers.AppendWKT(append(dst, '\t'), path.line)
		}
		dst = append(dst, '\n')
	}
	return dst, err
}

func (j *tourJob) appendVisit(dst []byte, g *group, v visit, status answers.Status, path *route) []byte {
	r, b := j.table.Begin(dst), j.building()
	for i := range j.columns {
		switch {
		case i < len(v.fields):
			r.Text(v.fields[i])
		case i == j.groupColumn:
			r.Text([]byte(g.value))
		default:
			r.Null()
		}
	}
	b.addSpot(&r, v.stop)
	r.Int(v.number)
	r.Distance(v.leg)
	r.Answer(v.total, status)
	switch {
	case j.opt.Paths:
		return b.endRoute(&r, path)
	case math.IsNaN(v.stop.X):
		return r.EndLine(answers.Line{})
	}
	return r.EndPoint(pointOf(v.stop), b.z(v.stop)...)
}
