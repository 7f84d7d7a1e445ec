// Package tiles stores a large table of numbers in blocks of rows, and reads distances
// between nodes from one. The trees and the table engine share it.
package tiles

import (
	"errors"
	"slices"
	"unsafe"

	"l1sp/internal/index"
	"l1sp/internal/memory"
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

// Bytes returns the table's unpacked size.
func (f Form) Bytes() int64 { return 8 * int64(f.Rows) * int64(f.Words) }

// BlockRows is the number of rows in a block.
const BlockRows = 32

// Blocks returns the number of blocks.
func (f Form) Blocks() int { return (f.Rows + BlockRows - 1) / BlockRows }

// BlockWords returns the number of words in a block.
func (f Form) BlockWords() int { return BlockRows * f.Words }

// Pack returns the block of the given rows, which lie one after the other.
func (f Form) Pack(rows []uint64) index.Block {
	words := make([]uint64, 0, f.BlockWords())
	var first uint64
	for w := range f.Words {
		words, first = append(words, rows[w]-first), rows[w]
		for at := w + f.Words; at < f.BlockWords(); at += f.Words {
			words = append(words, rows[at]-rows[at-f.Words])
		}
	}
	return index.Pack(memory.BytesOf(words))
}

// ErrMisfit reports a table that has not the size of its graph.
var ErrMisfit = index.Damaged(errors.New("the table does not fit the graph"))

// A Table is a table in memory. Only the rows that Need was asked for are valid.
type Table struct {
	Form
	Data []uint64
	index.Loader
}

// Open reserves memory for a table of the given blocks.
func (f Form) Open(blocks []index.Block) (*Table, error) {
	misfit := func(b index.Block) bool { return b.Size != 8*f.BlockWords() }
	if len(blocks) != f.Blocks() || slices.ContainsFunc(blocks, misfit) {
		return nil, ErrMisfit
	}
	data, err := memory.ReserveSparse[uint64](f.Blocks() * f.BlockWords())
	if err != nil {
		return nil, err
	}
	t := &Table{Form: f, Data: data}
	t.Init(len(blocks), memory.BytesOf(data), func(block int) error {
		words := data[block*f.BlockWords():][:f.BlockWords()]
		if err := blocks[block].Unpack(memory.BytesOf(words)); err != nil {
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
		t.Loader.Need(row / BlockRows)
	}
}

// RowOffset and ColumnOffset add up to the position of an entry in View[T] of a table.
func RowOffset[T Number](f Form, row int) int {
	return (row/BlockRows*f.BlockWords() + row%BlockRows) * perWord[T]()
}

// ColumnOffset is described with RowOffset.
func ColumnOffset[T Number](column int) int {
	return column/perWord[T]()*perWord[T]()*BlockRows + column%perWord[T]()
}

func perWord[T Number]() int { return 8 / int(unsafe.Sizeof(T(0))) }

// A Number is an entry of a table.
type Number interface {
	uint16 | uint32 | uint64
}

// View returns the memory of words as cells, without a copy. The file's byte order
// is therefore the machine's; endian.go keeps big-endian machines from building.
func View[T Number](words []uint64) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(words))), len(words)*perWord[T]())
}
