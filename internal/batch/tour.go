package batch

import (
	"context"
	"errors"
	"math"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/geom"
	"l1sp/internal/stream"
)

// TourOptions are those of the tour job.
type TourOptions struct {
	QueryOptions
	End TourEnds
	// Depot, unless nil, is stop 0 of every tour.
	Depot *NamedSpot
	// By, unless empty, names the column whose values tell the tours apart.
	By string
	// PerStop asks for a line or a record for each stop, and not for each tour.
	PerStop bool
}

// TourEnds say where a tour ends, and whether it may start anywhere.
type TourEnds struct {
	// Where is EndAtLast if At is not nil. That point is then the last stop of every tour, with the number 0.
	Where    l1sp.TourEnd
	At       *NamedSpot
	AnyStart bool
}

// A NamedSpot is a point with the name of its storey, which is empty on a map without any.
type NamedSpot struct {
	geom.Point
	Storey string
}

// Locate returns the spot on the job's index. The error lists the storeys.
func (j *Job) Locate(p NamedSpot) (l1sp.Spot, error) {
	storeys := j.building().storeys
	if storeys == nil && p.Storey != "" {
		return l1sp.Spot{}, errors.New("the index has no storeys; give just X,Y")
	}
	if storeys == nil {
		return l1sp.Point(p.Point).On(0), nil
	}
	storey, err := storeys.Find([]byte(p.Storey))
	if err != nil && p.Storey == "" {
		err = storeys.Listing("the point has no storey; write it as X,Y,STOREY")
	}
	return l1sp.Point(p.Point).On(storey), err
}

type tourJob struct {
	groupJob
	opt TourOptions
	// groupColumn is the position of opt.By among the columns of a pick list, or -1.
	groupColumn int
}

func (j *Job) newTourJob(opt TourOptions) *tourJob {
	return &tourJob{opt: opt, groupJob: groupJob{Job: j, by: opt.By, depot: opt.Depot, end: opt.End.At, keepsColumns: opt.PerStop, kind: tourKind}}
}

var tourKind = groupKind{whole: "tour", point: "stop", most: 1 + l1sp.MaxStops, limit: l1sp.MaxStops}

// Tour prints the order of the stops: one tour for all, or one for each value of a column.
func (j *Job) Tour(stops Input, opt TourOptions) error {
	job := j.newTourJob(opt)
	by, err := job.readGroups(stops)
	if err != nil {
		return err
	}
	var path []answers.Column
	if opt.Paths {
		path = j.building().routeColumns(j.Form)
	}
	if opt.PerStop {
		return job.streamStops(by, path)
	}
	if job.table, err = j.newTable(carried("", by), own("stops", "distance", "status", "optimal"), path); err != nil {
		return err
	}
	return job.stream(job.appendAnswer)
}

// appendAnswer appends the tour of a group.
func (j *tourJob) appendAnswer(out *stream.Output, g *group) error {
	a, err := j.answer(g)
	if err != nil {
		return err
	}
	if len(a.cutOff)+len(a.PassedOver) > 0 {
		out.InOrder(func() { j.warn(g, a.cutOff, a.PassedOver) })
	}
	if j.opt.PerStop {
		out.Bytes, err = j.appendStops(out.Bytes, g, a)
		return err
	}
	if j.table == nil {
		out.Bytes = j.appendLine(out.Bytes, g, a)
	} else {
		out.Bytes = j.appendRecord(out.Bytes, g, a)
	}
	return nil
}

// A tourAnswer is what is printed for a group. Its Order holds the numbers of the stops.
type tourAnswer struct {
	l1sp.SpotTour
	status answers.Status
	route  l1sp.Route
	// visited holds the stops as given, in that order.
	visited []l1sp.Spot
	// cutOff lists the positions of the stops that make the length infinite.
	cutOff []int
}

func (j *tourJob) answer(g *group) (a tourAnswer, err error) {
	if g.failure != "" {
		return tourAnswer{SpotTour: l1sp.SpotTour{Length: math.NaN()}, status: g.failure}, nil
	}
	options := l1sp.TourOptions{End: j.opt.End.Where, AnyStart: j.opt.End.AnyStart, Threads: j.threadsEach}
	a.SpotTour, err = j.Index.Spots().Tour(context.Background(), g.stops, options)
	if err != nil {
		return a, err
	}
	a.status = answers.StatusOf(geom.Pair{}, a.Length)
	if a.status == answers.Unreachable {
		if a.cutOff, err = j.cutOff(g.stops); err != nil {
			return a, err
		}
	}
	for i, stop := range a.Order {
		a.visited, a.Order[i] = append(a.visited, g.stops[stop]), g.numbers[stop]
	}
	if j.opt.Paths && !j.opt.PerStop {
		a.route, err = j.Index.Spots().TourPath(a.SpotTour, j.opt.Style)
	}
	return a, err
}

func (j *tourJob) appendLine(dst []byte, g *group, a tourAnswer) []byte {
	dst = j.Numbers.AppendDistance(j.beginLine(dst, g), a.Length)
	if len(a.Order) > 0 || j.opt.Paths {
		dst = answers.AppendInts(append(dst, '\t'), a.Order, ' ')
	}
	if j.opt.Paths {
		var path route
		j.building().setRoute(&path, a.route)
		dst = j.Numbers.AppendWKT(append(dst, '\t'), path.line)
	}
	return append(dst, '\n')
}

func (j *tourJob) appendRecord(dst []byte, g *group, a tourAnswer) []byte {
	r := j.beginRecord(dst, g)
	if len(a.Order) > 0 {
		r.Ints(a.Order)
	} else {
		r.Null()
	}
	r.Answer(a.Length, a.status)
	r.Bool(a.Optimal)
	var path route
	if j.opt.Paths {
		j.building().setRoute(&path, a.route)
		return j.building().endRoute(&r, &path)
	}
	waypoints := a.Waypoints
	if len(waypoints) == 1 {
		waypoints = append(waypoints, waypoints[0])
	}
	j.building().setRoute(&path, l1sp.Route{Spots: waypoints})
	return r.EndLine(path.line)
}
