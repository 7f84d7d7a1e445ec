package batch

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"l1sp"
	"l1sp/internal/format/points"
	"l1sp/internal/memory"
)

// pageRows is the number of rows in a page of a List.
const pageRows = 1024

// A List is a whole file of points in memory. It may have millions, so a point
// costs only its coordinates and its text.
type List struct {
	// Points has NaN for a row that is unreadable.
	Points []l1sp.Point
	// storeys holds that of each point. It is empty on a map without any.
	storeys []int32
	// Columns names the other fields of each row, if they are kept.
	Columns   []string
	pages     []page
	passOvers passOverMarks // only under snapping
}

// A page is some rows of a list. Pages are copied once, when they are full, so a
// growing list leaves no garbage.
type page struct {
	points []l1sp.Point // until the list is complete
	// text holds the fields, row by row; field i ends at ends[i].
	text []byte
	ends []uint32
}

// Spot returns the point of a row on its storey.
func (l *List) Spot(row int) l1sp.Spot {
	if len(l.storeys) == 0 {
		return l.Points[row].On(0)
	}
	return l.Points[row].On(int(l.storeys[row]))
}

// Spots returns a copy of all points, on their storeys.
func (l *List) Spots() ([]l1sp.Spot, error) {
	spots, err := memory.Reserve[l1sp.Spot](len(l.Points))
	for row := range spots {
		spots[row] = l.Spot(row)
	}
	return spots, err
}

// AppendFields appends the other fields of a row.
func (l *List) AppendFields(dst [][]byte, row int) [][]byte {
	p := &l.pages[row/pageRows]
	for column := range l.Columns {
		i := row%pageRows*len(l.Columns) + column
		var start uint32
		if i > 0 {
			start = p.ends[i-1]
		}
		dst = append(dst, p.text[start:p.ends[i]])
	}
	return dst
}

// ReadPoints reads a whole file of sites or targets, and warns of each that is not free, calling
// it by the noun. If carry is set, it keeps their other columns.
func (j *Job) ReadPoints(in Input, noun string, carry bool) (*List, error) {
	f, err := j.open(in, points.Points, carry)
	if err != nil {
		return nil, err
	}
	var b listBuilder
	if carry {
		b.list.Columns = f.reader.Columns()
	}
	sites := j.sites()
	err = j.readRows(f, func(row Row) error {
		if p := row.Spots().S; row.Fault == nil && !sites.isFree(p) {
			j.Log.fail(in.Name, row.Line, func() string { return sites.whyNotFree(noun, p) })
		}
		if sites.storeys != nil {
			b.list.storeys = append(b.list.storeys, int32(row.Storeys[0]))
		}
		if j.snaps() {
			b.list.passOvers.lines = append(b.list.passOvers.lines, row.Line)
		}
		return b.add(row)
	})
	if err != nil {
		return nil, err
	}
	if err := b.finish(); err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	b.list.passOvers.name, b.list.passOvers.marked = in.Name, make([]atomic.Bool, len(b.list.passOvers.lines))
	return &b.list, nil
}

func noPoints(in Input) error {
	return fmt.Errorf(`%s: the file holds no points; write one to a line, as "x y"`, in.Name)
}

// A listBuilder gathers rows in one open page, whose memory serves again and again.
type listBuilder struct {
	list List
	open page
	rows int
}

func (b *listBuilder) add(row Row) error {
	b.open.points = append(b.open.points, l1sp.Point(row.S))
	for _, field := range row.Fields {
		if size := len(b.open.text) + len(field); size > cap(b.open.text) {
			if size > math.MaxInt32 {
				return fmt.Errorf("the text of %d rows is over 2 GiB; leave out the long columns", pageRows)
			}
			if err := memory.Check(2 * int64(size)); err != nil {
				return err
			}
		}
		b.open.text = append(b.open.text, field...)
		b.open.ends = append(b.open.ends, uint32(len(b.open.text)))
	}
	if b.rows++; len(b.open.points) == pageRows {
		return b.closePage()
	}
	return nil
}

func (b *listBuilder) closePage() error {
	p := b.open
	if err := memory.Check(int64(len(memory.BytesOf(p.points)) + len(p.text) + len(memory.BytesOf(p.ends)))); err != nil {
		return err
	}
	b.list.pages = append(b.list.pages, page{slices.Clone(p.points), slices.Clone(p.text), slices.Clone(p.ends)})
	b.open = page{p.points[:0], p.text[:0], p.ends[:0]}
	return nil
}

// finish moves the points of all pages into one slice.
func (b *listBuilder) finish() (err error) {
	if err := b.closePage(); err != nil {
		return err
	}
	if b.list.Points, err = memory.Reserve[l1sp.Point](b.rows); err != nil {
		return err
	}
	for i := range b.list.pages {
		p := &b.list.pages[i]
		copy(b.list.Points[i*pageRows:], p.points)
		p.points = nil
	}
	return nil
}
