package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/points"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/stream"
)

// chunkStops is about how many stops a chunk of small tours has.
const chunkStops = 256

// TourOptions are those of the tour job.
type TourOptions struct {
	QueryOptions
	End l1sp.TourEnd
	// Depot, unless nil, is stop 0 of every tour.
	Depot *NamedSpot
	// By, unless empty, names the column whose values tell the tours apart.
	By string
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

// A group is the stops of one tour.
type group struct {
	value string
	stops []l1sp.Spot
	// numbers holds the row of each stop, from 1, and 0 for the depot.
	numbers []int
	// lines holds the line of each stop, and 0 for the depot.
	lines []int
	// failure is why the group has no tour, if it has a stop that is not free.
	failure answers.Status
}

type tourJob struct {
	*Job
	opt    TourOptions
	name   string // of the file
	groups []*group
	table  *answers.Table // nil for text
	// threadsEach is how many threads one tour may use.
	threadsEach int
	taken       int // groups so far; guarded by the serial Take
}

// Tour prints the order of the stops: one tour for all, or one for each value of a column.
func (j *Job) Tour(stops Input, opt TourOptions) error {
	job := &tourJob{Job: j, opt: opt}
	by, err := job.readGroups(stops)
	if err != nil {
		return err
	}
	var path []answers.Column
	if opt.Paths {
		path = j.building().routeColumns(j.Form)
	}
	if job.table, err = j.newTable(carried("", by), own("stops", "distance", "status", "optimal"), path); err != nil {
		return err
	}
	job.threadsEach = max(1, j.Threads/max(1, len(job.groups)))
	return j.run(func() stream.Worker { return &tourWorker{job: job} })
}

// readGroups reads all stops. It returns the name of the column that groups them, if any.
func (j *tourJob) readGroups(in Input) (by []string, err error) {
	f, err := j.open(in, points.Points, j.opt.By != "")
	if err != nil {
		return nil, err
	}
	j.name = in.Name
	column := -1
	storeys := j.building().storeys
	byStorey := storeys != nil && j.opt.By != "" && (strings.EqualFold(j.opt.By, "storey") || strings.EqualFold(j.opt.By, f.reader.StoreyColumn()))
	if byStorey {
		by = []string{j.opt.By}
	} else if j.opt.By != "" {
		if column, err = findColumn(f.reader.Columns(), j.opt.By); err != nil {
			f.close()
			return nil, fmt.Errorf("%s: %w", in.Name, err)
		}
		by = f.reader.Columns()[column : column+1]
	}
	first := j.startOfEachGroup()
	groups := map[string]*group{}
	rows := 0
	err = j.readRows(f, func(row Row) error {
		var value []byte
		if column >= 0 {
			value = row.Fields[column]
		} else if byStorey && row.Fault == nil {
			value = []byte(storeys.Name(row.Storeys[0]))
		}
		g := groups[string(value)]
		if g == nil {
			g = &group{string(value), slices.Clone(first.stops), slices.Clone(first.numbers), slices.Clone(first.lines), first.failure}
			groups[g.value] = g
			j.groups = append(j.groups, g)
		}
		rows++
		return j.addStop(g, in.Name, row, rows)
	})
	if err == nil && rows == 0 && by == nil {
		err = noPoints(in)
	}
	return by, err
}

// startOfEachGroup returns a group that holds the depot, if there is one.
func (j *tourJob) startOfEachGroup() group {
	if j.opt.Depot == nil {
		return group{}
	}
	depot, err := j.Locate(*j.opt.Depot)
	g := group{stops: []l1sp.Spot{depot}, numbers: []int{0}, lines: []int{0}}
	if err != nil {
		g.failure = answers.Unreadable
		j.Log.Fail("--depot", 0, err.Error())
	} else if !j.sites().isFree(depot) {
		g.failure = answers.Blocked
		j.Log.Fail("--depot", 0, j.sites().whyNotFree("depot", depot))
	}
	return g
}

func (j *tourJob) addStop(g *group, name string, row Row, number int) error {
	stop := row.Spots().S
	if row.Fault != nil {
		g.failure = answers.Unreadable
	} else if !j.sites().isFree(stop) {
		g.failure = cmp.Or(g.failure, answers.Blocked)
		j.Log.fail(name, row.Line, func() string { return j.sites().whyNotFree("stop", stop) })
	}
	if len(g.stops) > l1sp.MaxStops {
		return fmt.Errorf("the tour has more stops than the limit of %d; split it into several with --by COLUMN", l1sp.MaxStops)
	}
	g.stops = append(g.stops, stop)
	g.numbers = append(g.numbers, number)
	g.lines = append(g.lines, row.Line)
	const stopBytes = 300 // if it opens a group
	return memory.Check(int64(stopBytes + len(g.value)))
}

// findColumn returns the position of a name, in the same letter case if there is one.
func findColumn(columns []string, name string) (int, error) {
	column := slices.Index(columns, name)
	if column < 0 {
		column = slices.IndexFunc(columns, func(c string) bool { return strings.EqualFold(c, name) })
	}
	if column >= 0 {
		return column, nil
	}
	if len(columns) == 0 {
		return 0, fmt.Errorf(`--by wants a column %q, but the file has only coordinates; give it a header such as "%s,x,y"`, name, name)
	}
	var quoted []string
	for _, c := range columns[:min(len(columns), 50)] {
		quoted = append(quoted, text.Excerpt([]byte(c)))
	}
	return 0, fmt.Errorf("--by wants a column %q, but beside the coordinates the file has %s", name, strings.Join(quoted, ", "))
}

type tourWorker struct {
	job    *tourJob
	groups []*group
}

func (w *tourWorker) Take() error {
	j := w.job
	first := j.taken
	for stops := 0; stops < chunkStops && j.taken < len(j.groups); j.taken++ {
		stops += len(j.groups[j.taken].stops)
	}
	if w.groups = j.groups[first:j.taken]; len(w.groups) == 0 {
		return io.EOF
	}
	return nil
}

func (w *tourWorker) Work(out *stream.Output) error {
	j := w.job
	for _, g := range w.groups {
		a, err := j.answer(g)
		if err != nil {
			return fmt.Errorf("%s: %w", j.IndexName, err)
		}
		if len(a.cutOff)+len(a.PassedOver) > 0 {
			out.InOrder(func() { j.warn(g, a) })
		}
		if j.table == nil {
			out.Bytes = j.appendLine(out.Bytes, g, a)
		} else {
			out.Bytes = j.appendRecord(out.Bytes, g, a)
		}
		if err := out.Spill(); err != nil {
			return err
		}
	}
	return nil
}

// A tourAnswer is what is printed for a group. Its Order holds the numbers of the stops.
type tourAnswer struct {
	l1sp.SpotTour
	status answers.Status
	route  l1sp.Route
	// cutOff lists the positions of the stops that make the length infinite.
	cutOff []int
}

func (j *tourJob) answer(g *group) (a tourAnswer, err error) {
	if g.failure != "" {
		return tourAnswer{SpotTour: l1sp.SpotTour{Length: math.NaN()}, status: g.failure}, nil
	}
	a.SpotTour, err = j.Index.Spots().Tour(context.Background(), g.stops, l1sp.TourOptions{End: j.opt.End, Threads: j.threadsEach})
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
		a.Order[i] = g.numbers[stop]
	}
	if j.opt.Paths {
		a.route, err = j.Index.Spots().TourPath(a.SpotTour, j.opt.Style)
	}
	return a, err
}

// oneField keeps a value within one field of one line.
var oneField = strings.NewReplacer("\t", " ", "\r\n", " ", "\n", " ", "\r", " ")

func (j *tourJob) appendLine(dst []byte, g *group, a tourAnswer) []byte {
	if j.opt.By != "" {
		dst = append(append(dst, oneField.Replace(g.value)...), '\t')
	}
	dst = j.Numbers.AppendDistance(dst, a.Length)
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
	r := j.table.Begin(dst)
	if j.opt.By != "" {
		r.Text([]byte(g.value))
	}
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
