package tiles

import (
	"cmp"
	"slices"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// Rows are the distances between the nodes of G, with each row in one piece. Tiles suit a
// pair of points, which reads a few numbers of a few rows. A path or a row of a matrix
// reads many numbers of one row, and in tiles would pay a cache line for every few.
type Rows[T vector.Unsigned] struct {
	open Lazy[*rows[T]]
}

// NewRows returns the rows of a source, which take no time or memory until they are used.
func NewRows[T vector.Unsigned](c *core.Core, source *Source[T]) *Rows[T] {
	r := new(Rows[T])
	r.open.Init(func() (*rows[T], error) { return newRows(c, source) })
	OpenOnPrepare(c.Accelerators, func() { _, _ = r.open.Get() }) // Err tells of a failure
	return r
}

// Err reports the first fault met in filling the rows.
func (r *Rows[T]) Err() error { return r.open.Err() }

// stripe is how many words of each row are filled at a time, within the first-level cache.
const stripe = 16

type rows[T vector.Unsigned] struct {
	core  *core.Core
	shift uint8
	// nodes lists the nodes of G by column. The columns of a part of free space stand
	// together, and parts holds the part of each.
	nodes []graph.NodeID
	parts []space.CutLineID
	// column, row and block give each node its column, its row and its block of the source.
	column, row, block []int32

	// words holds the rows, each padded to whole stripes.
	words    []uint64
	rowWords int
	loader   index.Loader
	arcs     func() groups.Set[columnArc]
}

func newRows[T vector.Unsigned](c *core.Core, source *Source[T]) (*rows[T], error) {
	n := len(c.G.Y)
	rowWords := (source.Unit.Form(n, n).rowWords() + stripe - 1) / stripe * stripe
	words, err := memory.ReserveSparse[uint64](n * rowWords)
	if err != nil {
		return nil, err
	}
	r := &rows[T]{core: c, shift: source.Shift, words: words, rowWords: rowWords, row: make([]int32, n), block: make([]int32, n)}
	r.arcs = sync.OnceValue(r.arcsByColumn)
	lines := r.orderColumns(source.Columns)

	positions, _ := source.Rows.Of(&c.G)
	members := groups.New(source.Form().Blocks(), func(add func(int, graph.NodeID)) {
		for v, position := range positions {
			add(int(position)/BlockRows, graph.NodeID(v))
		}
	})
	var row int32
	for block := range members.Len() {
		for _, v := range members.Of(block) {
			r.row[v] = row
			r.block[v] = int32(block)
			row++
		}
	}

	r.loader.Init(members.Len(), memory.BytesOf(words), func(block int) error {
		nodes := members.Of(block)
		if err := memory.Check(8 * int64(len(nodes)*rowWords)); err != nil || len(nodes) == 0 {
			return err
		}
		return source.read(block, func(from []vector.Line[T]) { r.fill(nodes, positions, lines, from) })
	})
	fillOnPrepare(c.Accelerators, &r.loader, memory.BytesOf(words))
	return r, nil
}

// orderColumns numbers the columns, and returns the source's line for each.
func (r *rows[T]) orderColumns(source Axis) (lines []graph.NodeID) {
	positions, _ := source.Of(&r.core.G)
	cutLine := r.core.CutLineOf()
	partOf := func(v graph.NodeID) space.CutLineID { return r.core.Part[cutLine[v]] }
	r.nodes = make([]graph.NodeID, len(positions))
	for v := range r.nodes {
		r.nodes[v] = graph.NodeID(v)
	}
	slices.SortFunc(r.nodes, func(a, b graph.NodeID) int {
		return cmp.Or(cmp.Compare(partOf(a), partOf(b)), cmp.Compare(positions[a], positions[b]))
	})
	r.column = make([]int32, len(positions))
	for column, v := range r.nodes {
		r.column[v] = int32(column)
		r.parts = append(r.parts, partOf(v))
		lines = append(lines, positions[v])
	}
	return lines
}

// fill copies the lanes of some nodes, whose positions are given, to their rows.
func (r *rows[T]) fill(nodes, positions, lines []graph.NodeID, from []vector.Line[T]) {
	var picked [4 * stripe]vector.Line[T]
	var words [stripe * BlockRows]uint64
	perWord := 8 / vector.Width[T]()
	for first := 0; first < r.rowWords; first += stripe {
		for i, line := range lines[first*perWord : min((first+stripe)*perWord, len(lines))] {
			picked[i] = from[line]
		}
		vector.Interleave(words[:], picked[:])
		for _, v := range nodes {
			lane := uint(positions[v]) % BlockRows
			out := (*[stripe]uint64)(r.words[int(r.row[v])*r.rowWords+first:])
			for i := range out {
				out[i] = words[uint(i)*BlockRows+lane]
			}
		}
	}
}

func (r *rows[T]) Err() error { return r.loader.Err() }

// of returns the distances from a node, by column.
func (r *rows[T]) of(v graph.NodeID) []T {
	if !r.loader.Complete() {
		r.loader.Only(int(r.block[v]))
	}
	return vector.View[T](r.words[int(r.row[v])*r.rowWords:][:r.rowWords])
}

// length returns the distance that a number stands for.
func (r *rows[T]) length(number T) int64 { return int64(number) << (r.shift & 63) }

// joined reports whether a path joins two gateways.
func (r *rows[T]) joined(p, q *core.Gateway) bool {
	return r.core.Part[p.CutLine] == r.core.Part[q.CutLine]
}
