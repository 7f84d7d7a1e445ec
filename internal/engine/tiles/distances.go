package tiles

import (
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/vector"
)

// Distances are those from the nodes of one node set, the rows, to the nodes of another, the
// columns, as an index holds them. Both node sets include G. The distance between nodes that
// no path joins is meaningless.
type Distances struct {
	Unit
	Rows, Columns Axis
	// An index holds the hierarchy, but one of version 1 holds the packed table.
	Hierarchy *Hierarchy
	packed    []index.Block
}

// An Axis is the nodes along one side of a table.
type Axis struct {
	NodeSet *core.NodeSet
	// Positions gives each node's position along the side, or is nil if that is its number.
	Positions []graph.NodeID
}

// Len returns the number of nodes.
func (a Axis) Len() int { return len(a.NodeSet.Y) }

// Of returns the position of each node of a node set, and whether the axis has them all.
func (a Axis) Of(l *core.NodeSet) ([]graph.NodeID, bool) {
	nodes, ok := l.Within(a.NodeSet)
	if a.Positions != nil {
		for i, v := range nodes {
			nodes[i] = a.Positions[v]
		}
	}
	return nodes, ok
}

// The ends of the names of an engine's sections. Version 1 has the last three for the first.
const (
	hierarchySection = "/hierarchy"
	unitSection      = "/unit"
	positionsSection = "/places"
	packedSection    = "/distances"
)

// Section returns the hierarchy as a section of the named engine.
func (h *Hierarchy) Section(engine string) index.Section {
	return index.Encode(engine+hierarchySection, h.code)
}

// HasDistances reports whether a file holds distances for the named engine.
func HasDistances(f *index.File, engine string) bool {
	return f.Has(engine+hierarchySection) || f.Has(engine+unitSection)
}

// OpenDistances opens those of the named engine. A hierarchy is over the nodes of rows,
// and has those of columns in its first positions.
func OpenDistances(f *index.File, engine string, rows, columns *core.NodeSet) (*Distances, error) {
	if f.Has(engine + unitSection) {
		return openPacked(f, engine, rows, columns)
	}
	h := new(Hierarchy)
	if err := f.Decode(engine+hierarchySection, h.code); err != nil {
		return nil, err
	}
	if !h.fits(len(rows.Y)) {
		return nil, ErrMisfit
	}
	d := &Distances{Unit: h.Unit, Rows: Axis{rows, h.Positions}, Hierarchy: h}
	if rows == columns {
		d.Columns = d.Rows
		return d, nil
	}
	positions, ok := d.Rows.Of(columns)
	if !ok || !arePositions(positions, len(columns.Y)) {
		return nil, ErrMisfit
	}
	d.Columns = Axis{columns, positions}
	return d, nil
}

// openPacked opens the distances of version 1. Only a square table has positions there.
func openPacked(f *index.File, engine string, rows, columns *core.NodeSet) (*Distances, error) {
	d := &Distances{Rows: Axis{NodeSet: rows}, Columns: Axis{NodeSet: columns}, packed: f.Blocks(engine + packedSection)}
	if err := f.Decode(engine+unitSection, d.code); err != nil {
		return nil, err
	}
	if rows == columns {
		if err := f.Decode(engine+positionsSection, func(c *index.Codec) { index.Array(c, &d.Rows.Positions) }); err != nil {
			return nil, err
		}
		if !arePositions(d.Rows.Positions, len(rows.Y)) {
			return nil, ErrMisfit
		}
		d.Columns = d.Rows
	}
	if !d.valid() || !d.Form().Holds(d.packed) {
		return nil, ErrMisfit
	}
	return d, nil
}

// Form returns that of the whole table.
func (d *Distances) Form() Form { return d.Unit.Form(d.Rows.Len(), d.Columns.Len()) }

// A Source gives any number of goroutines the distances of a block, in numbers of type T.
type Source[T vector.Unsigned] struct {
	*Distances
	accelerators *accel.Set
	readers      sync.Pool
}

// A reader is one goroutine's memory for that.
type reader[T vector.Unsigned] struct {
	phast *PHAST[T]
	// These are for a packed table.
	words []uint64
	lines []vector.Line[T]
}

// NewSource returns the source of distances whose width is that of T.
func NewSource[T vector.Unsigned](d *Distances, accelerators *accel.Set) *Source[T] {
	s := &Source[T]{Distances: d, accelerators: accelerators}
	s.readers.New = func() any {
		if d.Hierarchy != nil {
			return &reader[T]{phast: NewPHAST[T](d.Hierarchy)}
		}
		padded := blocksOf(d.Columns.Len()) * BlockRows
		return &reader[T]{words: make([]uint64, d.Form().BlockWords()), lines: make([]vector.Line[T], padded)}
	}
	return s
}

// read calls use with the distances of a block: a line for each column, and a lane for each row.
func (s *Source[T]) read(block int, use func(lines []vector.Line[T])) error {
	r := s.readers.Get().(*reader[T])
	defer s.readers.Put(r)
	if r.phast != nil {
		use(r.phast.FromBlock(block))
		return nil
	}
	if err := unpack(s.packed[block], r.words); err != nil {
		return err
	}
	form := s.Form()
	perWord := 8 / vector.Width[T]()
	for column := range form.Columns {
		numbers := vector.View[T](r.words)[form.ColumnOffset(column):]
		for lane := range BlockRows {
			r.lines[column][lane] = numbers[lane*perWord]
		}
	}
	use(r.lines)
	return nil
}

// Table returns the distances as a table, of which a symmetric one may be the Half.
func (s *Source[T]) Table(half bool) (*Table[T], error) {
	form := s.Form()
	form.Half = half
	switch {
	case s.Hierarchy != nil:
		return newTable[T](form, s.accelerators, func(block int, words []uint64) error {
			return s.read(block, func(lines []vector.Line[T]) { vector.Interleave(words, lines) })
		})
	case half:
		return newTable[T](form, s.accelerators, s.unpackHalf)
	}
	return OpenPacked[T](form, s.packed, s.accelerators)
}

// unpackHalf fills a block of a half table, which is the start of the whole block.
func (s *Source[T]) unpackHalf(block int, words []uint64) error {
	r := s.readers.Get().(*reader[T])
	defer s.readers.Put(r)
	err := unpack(s.packed[block], r.words)
	copy(words, r.words)
	return err
}
