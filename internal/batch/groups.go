package batch

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/points"
	"l1sp/internal/format/text"
	"l1sp/internal/memory"
	"l1sp/internal/stream"
)

// chunkStops is about how many stops a chunk of small groups has.
const chunkStops = 256

// A group is the stops of one tour, or the pins of one network.
type group struct {
	value string
	stops []l1sp.Spot
	// numbers holds the row of each stop, from 1, and 0 for one that a flag gives.
	numbers []int
	// lines holds the line of each stop, and 0 likewise.
	lines []int
	// fields holds the other columns of each row, if the job keeps them.
	fields map[int][][]byte // by number
	// failure is why the group has no answer, if it has a stop that is not free.
	failure answers.Status
}

// A groupKind has the words for a group and its points, and how many of those it may have: with
// a depot, and as the user is told.
type groupKind struct {
	whole, point string
	most, limit  int
}

// A groupJob gives one answer for all points of a file, or one for each value of a column.
type groupJob struct {
	*Job
	kind groupKind
	// by is as in TourOptions. depot and end, unless nil, are the first and the last stop of each group.
	by         string
	depot, end *NamedSpot
	// keepsColumns keeps the other columns of the rows, which columns then names.
	keepsColumns bool
	columns      []string

	name   string // of the file
	groups []*group
	table  *answers.Table // nil for text
	// threadsEach is how many threads one group may use.
	threadsEach int
	taken       int // groups so far; guarded by the serial Take
}

// readGroups reads all stops. It returns the name of the column that groups them, if any.
func (j *groupJob) readGroups(in Input) (by []string, err error) {
	f, err := j.open(in, points.Points, j.by != "" || j.keepsColumns)
	if err != nil {
		return nil, err
	}
	j.name, j.columns = in.Name, f.reader.Columns()
	column := -1
	storeys := j.building().storeys
	byStorey := storeys != nil && j.by != "" && (strings.EqualFold(j.by, "storey") || strings.EqualFold(j.by, f.reader.StoreyColumn()))
	if byStorey {
		by = []string{j.by}
	} else if j.by != "" {
		if column, err = findColumn(f.reader.Columns(), j.by); err != nil {
			f.close()
			return nil, fmt.Errorf("%s: %w", in.Name, err)
		}
		by = f.reader.Columns()[column : column+1]
	}
	first, last := j.groupOfFlag("--depot", "depot", j.depot), j.groupOfFlag("--end", "end", j.end)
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
			g = &group{value: string(value), fields: map[int][][]byte{}}
			g.join(&first)
			groups[g.value] = g
			j.groups = append(j.groups, g)
		}
		rows++
		return j.addStop(g, in.Name, row, rows)
	})
	for _, g := range j.groups {
		g.join(&last)
	}
	if err == nil && rows == 0 && by == nil {
		err = noPoints(in)
	}
	return by, err
}

// join appends the stops of another group.
func (g *group) join(other *group) {
	g.stops, g.numbers, g.lines = append(g.stops, other.stops...), append(g.numbers, other.numbers...), append(g.lines, other.lines...)
	g.failure = cmp.Or(g.failure, other.failure)
}

// groupOfFlag returns a group that holds the stop that a flag gives, if it gives one.
func (j *groupJob) groupOfFlag(flag, noun string, given *NamedSpot) group {
	if given == nil {
		return group{}
	}
	stop, err := j.Locate(*given)
	g := group{stops: []l1sp.Spot{stop}, numbers: []int{0}, lines: []int{0}}
	if err != nil {
		g.failure = answers.Unreadable
		j.Log.Fail(flag, 0, err.Error())
	} else if !j.sites().isFree(stop) {
		g.failure = answers.Blocked
		j.Log.Fail(flag, 0, j.sites().whyNotFree(noun, stop))
	}
	return g
}

func (j *groupJob) addStop(g *group, name string, row Row, number int) error {
	stop := row.Spots().S
	if row.Fault != nil {
		g.failure = answers.Unreadable
	} else if !j.sites().isFree(stop) {
		g.failure = cmp.Or(g.failure, answers.Blocked)
		j.Log.fail(name, row.Line, func() string { return j.sites().whyNotFree(j.kind.point, stop) })
	}
	if len(g.stops) == j.kind.most || j.end != nil && len(g.stops) == j.kind.most-1 {
		return fmt.Errorf("the %s has more %ss than the limit of %d; split it into several with --by COLUMN", j.kind.whole, j.kind.point, j.kind.limit)
	}
	g.stops = append(g.stops, stop)
	g.numbers = append(g.numbers, number)
	g.lines = append(g.lines, row.Line)
	bytes := 300 + len(g.value) // if it opens a group
	if j.keepsColumns {
		g.fields[number] = row.clone().Fields
		for _, field := range row.Fields {
			bytes += len(field) + 32
		}
	}
	return memory.Check(int64(bytes))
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

// stream appends the answer of each group, in their order.
func (j *groupJob) stream(appendAnswer func(*stream.Output, *group) error) error {
	j.threadsEach = max(1, j.Threads/max(1, len(j.groups)))
	return j.run(func() stream.Worker { return &groupWorker{job: j, appendAnswer: appendAnswer} })
}

type groupWorker struct {
	job          *groupJob
	appendAnswer func(*stream.Output, *group) error
	groups       []*group
}

func (w *groupWorker) Take() error {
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

func (w *groupWorker) Work(out *stream.Output) error {
	for _, g := range w.groups {
		if err := w.appendAnswer(out, g); err != nil {
			return fmt.Errorf("%s: %w", w.job.IndexName, err)
		}
		if err := out.Spill(); err != nil {
			return err
		}
	}
	return nil
}

// oneField keeps a value within one field of one line.
var oneField = strings.NewReplacer("\t", " ", "\r\n", " ", "\n", " ", "\r", " ")

// beginLine starts a group's line of text with its value, if it has one.
func (j *groupJob) beginLine(dst []byte, g *group) []byte {
	if j.by == "" {
		return dst
	}
	return append(append(dst, oneField.Replace(g.value)...), '\t')
}

// beginRecord starts a group's record likewise.
func (j *groupJob) beginRecord(dst []byte, g *group) answers.Record {
	r := j.table.Begin(dst)
	if j.by != "" {
		r.Text([]byte(g.value))
	}
	return r
}
