// Package tiles holds large tables of numbers that are filled on first use, and finds the
// distances between nodes that most of them hold. The trees and the table engine share it.
package tiles

import (
	"errors"
	"slices"

	"l1sp/internal/accel"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/vector"
)

// BlockRows is the number of rows that are filled together.
const BlockRows = vector.Lanes

func blocksOf(rows int) int { return (rows + BlockRows - 1) / BlockRows }

// ErrMisfit reports a table that has not the size of its graph.
var ErrMisfit = index.Damaged(errors.New("the table does not fit the graph"))

// A Form is the size and the layout of a table. Its rows are padded to whole 64-bit words,
// and its last block to BlockRows rows. A block holds the first word of each of its rows,
// then the second of each, and so on. A cache line and a page thus cover a tile of the
// table, and the gateways of a pair fall in few of them.
type Form struct {
	Rows, Columns int
	Width         int // the bytes of a number
	// Half is for a symmetric table. A block then stops at the column of its last row.
	//
	//	     columns
	//	r  +---+
	//	o  |   |
	//	w  +---+---+
	//	s  |       |
	//	   +-------+
	Half bool
}

// Blocks returns the number of blocks.
func (f Form) Blocks() int { return blocksOf(f.Rows) }

// rowWords returns the words of a whole row.
func (f Form) rowWords() int { return (f.Columns*f.Width + 7) / 8 }

// WholeBytes returns the size of all rows, without the padding of the last block.
func (f Form) WholeBytes() int64 { return 8 * int64(f.Rows) * int64(f.rowWords()) }

// BlockWords returns the words of a block of whole rows.
func (f Form) BlockWords() int { return BlockRows * f.rowWords() }

// start returns the position of a block's first word.
func (f Form) start(block int) int {
	if f.Half {
		squareWords := BlockRows * BlockRows * f.Width / 8
		return block * (block + 1) / 2 * squareWords
	}
	return block * f.BlockWords()
}

// RowOffset and ColumnOffset add up to the position of a number among those of a table.
// Both rise with their argument.
func (f Form) RowOffset(row int) int {
	return (f.start(row/BlockRows) + row%BlockRows) * (8 / f.Width)
}

// ColumnOffset is described with RowOffset.
func (f Form) ColumnOffset(column int) int {
	inWord := column & (8/f.Width - 1)
	return (column-inWord)*BlockRows + inWord
}

// A Table is a table in memory. Only the rows that Need was asked for are valid.
type Table[T vector.Unsigned] struct {
	Form
	// Numbers ends with a few that belong to no row, for the table's user to set.
	Numbers []T
	loader  index.Loader
}

// newTable reserves the addresses of a table. fill is given the words of a block.
func newTable[T vector.Unsigned](f Form, accelerators *accel.Set, fill func(block int, words []uint64) error) (*Table[T], error) {
	all, err := memory.ReserveSparse[uint64](f.start(f.Blocks()) + 1)
	if err != nil {
		return nil, err
	}
	t := &Table[T]{Form: f, Numbers: vector.View[T](all)}
	t.loader.Init(f.Blocks(), memory.BytesOf(all), func(block int) error {
		words := all[f.start(block):f.start(block+1)]
		if err := memory.Check(8 * int64(len(words))); err != nil {
			return err
		}
		return fill(block, words)
	})
	fillOnPrepare(accelerators, &t.loader, memory.BytesOf(all))
	return t, nil
}

// Need makes a row valid.
func (t *Table[T]) Need(row int) {
	if !t.loader.Complete() {
		t.loader.Only(row / BlockRows)
	}
}

// NeedAll makes every row valid. Err tells if that failed.
func (t *Table[T]) NeedAll() { _ = t.loader.All(memory.BytesOf(t.Numbers)) }

// Complete reports whether every row is valid.
func (t *Table[T]) Complete() bool { return t.loader.Complete() }

// Err reports the first block that could not be filled. Its numbers are then meaningless.
func (t *Table[T]) Err() error { return t.loader.Err() }

// Pack returns the words of a block as the index file holds them, and overwrites them.
// Each is replaced by its difference from the same word of the row before or, in the
// block's first row, from the word before. Neighbouring rows are so alike that little is left.
func Pack(words []uint64) index.Block {
	var first uint64
	for rest := words; len(rest) > 0; rest = rest[BlockRows:] {
		group := (*[BlockRows]uint64)(rest)
		before := first
		first = group[0]
		for row, word := range group[:] {
			group[row] = word - before
			before = word
		}
	}
	return index.Pack(memory.BytesOf(words))
}

// unpack is the inverse of Pack.
func unpack(b index.Block, words []uint64) error {
	if err := b.Unpack(memory.BytesOf(words)); err != nil {
		return err
	}
	var first uint64
	for rest := words; len(rest) > 0; rest = rest[BlockRows:] {
		group := (*[BlockRows]uint64)(rest)
		sum := first
		for row := 0; row < BlockRows; row += 4 {
			group[row] += sum
			group[row+1] += group[row]
			group[row+2] += group[row+1]
			group[row+3] += group[row+2]
			sum = group[row+3]
		}
		first = group[0]
	}
	return nil
}

// Holds reports whether packed blocks have the size of a table of whole rows.
func (f Form) Holds(blocks []index.Block) bool {
	misfit := func(b index.Block) bool { return b.Size != 8*f.BlockWords() }
	return len(blocks) == f.Blocks() && !slices.ContainsFunc(blocks, misfit)
}

// OpenPacked returns the table of blocks that Pack made, and that the form Holds.
func OpenPacked[T vector.Unsigned](f Form, blocks []index.Block, accelerators *accel.Set) (*Table[T], error) {
	return newTable[T](f, accelerators, func(block int, words []uint64) error { return unpack(blocks[block], words) })
}
