package index

import (
	"math/bits"
	"slices"
	"unsafe"

	"l1sp/internal/memory"
)

// MaxTreeNodes bounds the nodes of G under the trees engine, whose ranks and
// post-order numbers take 16 bits. A table of that size needs over 50 GB.
const MaxTreeNodes = 1<<16 - 1

// MaxDenseBytes is the size up to which distances are kept between all nodes of the
// grid. A query then has two gateways an entry and follows no sight line.
const MaxDenseBytes = 96 << 20

// TreeTables holds what the paper keeps of its shortest-path trees (section 3.1).
// The distances stand apart from the rest, since most queries read nothing else.
type TreeTables struct {
	// Distances has a row for each node q of G1 and in it, for each node p of G,
	// d(p,q) >> Shift as an unsigned integer of Width bytes; 0 if no path joins them.
	//
	// If Dense, rows and columns are those of the grid instead: node v has row and
	// column Places[v], which keeps nodes that are near in the plane near in the table.
	Distances    []Block
	Dense        bool
	Places       []NodeID
	Width, Shift uint8
	// Shapes has a row of uint16 for each node q of G1. It holds ShapePlanes
	// arrays over the nodes p of G: for each Heading the run, which is how many
	// distinct heights or x of G's nodes a shortest path from p to q can pass
	// before it turns, and last p's number in the post-order of q's tree. Then
	// follows, for each Heading, the post-order's counter at that edge of q.
	Shapes []Block
}

// A Heading is one of the four straight directions, counted counter-clockwise.
type Heading uint8

// The headings, and the arrays in a row of TreeTables.Shapes.
const (
	East Heading = iota
	North
	West
	South
	PostOrderPlane = 4
	ShapePlanes    = 5
)

// A Form is the size of a table. Its rows are padded to whole 64-bit words, and its
// last block to BlockRows rows. A block holds the first word of each of its rows, then
// the second of each, and so on, so that a cache line and a page cover a tile of the
// table and the gateways of a pair fall in few of them.
//
// In the file each word is replaced by its difference from the same word of the row
// before or, in a block's first row, from the word before: the trees of neighbouring
// nodes are so alike that little is left.
type Form struct{ Rows, Words int }

// DistanceForm returns the size of t.Distances.
func (t *TreeTables) DistanceForm(c *Core) Form {
	rows, columns := len(c.G1.Y), len(c.G.Y)
	if t.Dense {
		rows, columns = len(c.Grid.Y), len(c.Grid.Y)
	}
	return Form{Rows: rows, Words: (columns*int(t.Width) + 7) / 8}
}

// ShapeForm returns the size of TreeTables.Shapes.
func ShapeForm(c *Core) Form {
	return Form{Rows: len(c.G1.Y), Words: ((ShapePlanes*len(c.G.Y)+4)*2 + 7) / 8}
}

// Bytes returns the table's unpacked size.
func (f Form) Bytes() int64 { return 8 * int64(f.Rows) * int64(f.Words) }

// BlockRows is the number of rows in a block.
const BlockRows = 32

// Blocks returns the number of blocks.
func (f Form) Blocks() int { return (f.Rows + BlockRows - 1) / BlockRows }

// BlockWords returns the number of words in a block.
func (f Form) BlockWords() int { return BlockRows * f.Words }

// Pack returns the block of the given rows, which lie one after the other.
func (f Form) Pack(rows []uint64) Block {
	words := make([]uint64, 0, f.BlockWords())
	var first uint64
	for w := range f.Words {
		words, first = append(words, rows[w]-first), rows[w]
		for at := w + f.Words; at < f.BlockWords(); at += f.Words {
			words = append(words, rows[at]-rows[at-f.Words])
		}
	}
	return pack(memory.BytesOf(words))
}

// A Table is a table in memory. Only the rows that Need was asked for are valid.
type Table struct {
	Form
	Data []uint64
	loader
}

// Open reserves memory for a table of the given blocks.
func (f Form) Open(blocks []Block) (*Table, error) {
	data, err := memory.Reserve[uint64](f.Blocks() * f.BlockWords())
	if err != nil {
		return nil, err
	}
	t := &Table{Form: f, Data: data}
	t.init(len(blocks), memory.BytesOf(data), func(block int) error {
		words := data[block*f.BlockWords():][:f.BlockWords()]
		if err := blocks[block].unpack(memory.BytesOf(words)); err != nil {
			return err
		}
		for first := uint64(0); len(words) >= BlockRows; words = words[BlockRows:] {
			sum, w := first, (*[BlockRows]uint64)(words)
			for i := 0; i < BlockRows; i += 4 {
				w[i] += sum
				w[i+1] += w[i]
				w[i+2] += w[i+1]
				w[i+3] += w[i+2]
				sum = w[i+3]
			}
			first = w[0]
		}
		return nil
	})
	return t, nil
}

// Need makes a row valid.
func (t *Table) Need(row int) {
	if !t.Complete() {
		t.need(row / BlockRows)
	}
}

// RowOffset and ColumnOffset add up to the position of an entry in View[T] of a table.
func RowOffset[T Cell](f Form, row int) int {
	return (row/BlockRows*f.BlockWords() + row%BlockRows) * perWord[T]()
}

// ColumnOffset is described with RowOffset.
func ColumnOffset[T Cell](column int) int {
	return column/perWord[T]()*perWord[T]()*BlockRows + column%perWord[T]()
}

func perWord[T Cell]() int { return 8 / int(unsafe.Sizeof(T(0))) }

// A Cell is an entry of a table.
type Cell interface {
	uint16 | uint32 | uint64
}

// View returns the memory of words as cells, without a copy. The file's byte order
// is therefore the machine's; endian.go keeps big-endian machines from building.
func View[T Cell](words []uint64) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*perWord[T]())
}

// CommonShift returns the largest s for which 2^s divides every length in a
// graph on the core.
func (c *Core) CommonShift() uint8 {
	all := int64(MaxCoordinate)
	for _, x := range c.X {
		all |= x
	}
	for _, y := range c.G.Y {
		all |= y
	}
	for _, canal := range c.Canals {
		all |= canal.Weight
	}
	return uint8(bits.TrailingZeros64(uint64(all)))
}

// Ranks returns, for each node of a layer, the rank of its x and of its height
// among the distinct ones of G's nodes. Runs are differences of these ranks.
func (c *Core) Ranks(l *Layer) (x, y []uint16) {
	var xs []int64
	for _, j := range c.G.Junctions() {
		xs = append(xs, c.X[j])
	}
	xs, ys := slices.Compact(xs), slices.Compact(slices.Sorted(slices.Values(c.G.Y)))
	for v, j := range l.Junctions() {
		xRank, _ := slices.BinarySearch(xs, c.X[j])
		yRank, _ := slices.BinarySearch(ys, l.Y[v])
		x, y = append(x, uint16(xRank)), append(y, uint16(yRank))
	}
	return x, y
}
