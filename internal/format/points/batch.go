package points

import (
	"math"
	"slices"
	"sort"

	"l1sp/internal/geom"
)

// BatchSize is the most rows in a Batch, but for those of one MultiPoint. It is enough for the search to overlap
// its cache misses, and few enough to stay in the first-level cache.
const BatchSize = 512

// batchFields ends a batch early, so that a very wide table costs little memory.
const batchFields = 1 << 16

// A Batch is some rows of a chunk. It is valid until the chunk is filled again.
type Batch struct {
	// Rows holds pairs, or points as the S of pairs. A faulty row is all NaN.
	Rows []geom.Pair
	// Storeys holds the storey of each row's start and target, as positions in Map.Storeys.
	// It is empty on a map without any.
	Storeys [][2]int
	// Faults explains the faulty rows, in order.
	Faults []Fault
	// Notes holds warnings that spoil no row. Each comes before its Row.
	Notes []Fault

	// jumps holds the line of each row that does not directly follow the last.
	jumps []jump
	// fields holds width carried fields for each row.
	fields [][]byte
	width  int
}

// A Fault says what is wrong with a line.
type Fault struct {
	Row  int
	Line int // counted from 0 at the start of the chunk
	Err  error
	// Once is the topic of a note that a file needs only once, and otherwise 0.
	Once Topic
}

type jump struct{ row, line int }

// Line returns the line of a row, counted from 0 at the start of the chunk.
func (b *Batch) Line(row int) int {
	after := sort.Search(len(b.jumps), func(i int) bool { return b.jumps[i].row > row })
	j := b.jumps[after-1]
	return j.line + row - j.row
}

// Fields returns the text of a row's other columns, under Options.Carry.
func (b *Batch) Fields(row int) [][]byte { return b.fields[row*b.width:][:b.width] }

// reset empties the batch. Its first row will be on the given line.
func (b *Batch) reset(line, width int) {
	*b = Batch{
		Rows: slices.Grow(b.Rows[:0], BatchSize), Storeys: b.Storeys[:0], Faults: b.Faults[:0], Notes: b.Notes[:0],
		jumps: append(b.jumps[:0], jump{0, line}), fields: b.fields[:0], width: width,
	}
}

func (b *Batch) isFull() bool { return len(b.Rows) >= BatchSize || len(b.fields) >= batchFields }

// jumpTo notes the line of the next row.
func (b *Batch) jumpTo(line int) {
	if last := &b.jumps[len(b.jumps)-1]; last.row == len(b.Rows) {
		last.line = line
	} else {
		b.jumps = append(b.jumps, jump{len(b.Rows), line})
	}
}

// add appends a row with the numbers v, or a faulty one if err is set.
func (b *Batch) add(v numbers, line int, err error) {
	if err != nil {
		b.Faults = append(b.Faults, Fault{Row: len(b.Rows), Line: line, Err: err})
		v = numbers{math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	}
	b.Rows = append(b.Rows, pairOf(v))
}

// repeatFields gives the carried fields of the last row to so many more.
func (b *Batch) repeatFields(rows int) {
	for range rows {
		b.fields = append(b.fields, b.fields[len(b.fields)-b.width:]...)
	}
}

// note adds a warning before the next row.
func (b *Batch) note(line int, err error) {
	b.Notes = append(b.Notes, Fault{Row: len(b.Rows), Line: line, Err: err})
}

// numbers are the coordinates of a row: sx sy tx ty, or x y and two zeros.
type numbers = [4]float64

func pairOf(v numbers) geom.Pair {
	return geom.Pair{S: geom.Point{X: v[0], Y: v[1]}, T: geom.Point{X: v[2], Y: v[3]}}
}
