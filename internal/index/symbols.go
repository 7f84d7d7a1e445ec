package index

import (
	"encoding/binary"
	"slices"

	"github.com/klauspost/compress/huff0"
)

// PackSymbols returns the block of data followed by symbols: bytes of few different values,
// whose repeats are short. Those get Huffman codes alone, which unpack several times as fast
// as many short repeats do.
func PackSymbols(data, symbols []byte) Block {
	const mostInFrame = 128 << 10 // the largest block of zstd
	e := encoders.Get().(*encoder)
	defer encoders.Put(e)
	e.packed = e.EncodeAll(data, e.packed[:0])
	for part := range slices.Chunk(symbols, mostInFrame) {
		e.packed = e.appendSymbols(e.packed, part)
	}
	return packedBlock(len(data)+len(symbols), slices.Clone(e.packed))
}

// appendSymbols appends a zstd frame of one block, which has literals and no sequences
// (RFC 8878, 3.1.1). Where Huffman codes gain too little for that, it appends a usual frame.
func (e *encoder) appendSymbols(dst, symbols []byte) []byte {
	const (
		frameMagic     = 0xFD2FB528
		singleSegment  = 0xA0 // with its size in four bytes
		lastCompressed = 0b101
		fourStreams    = 0b1110 // with a table of their own, and sizes of 18 bits
		literalsHeader = 5
	)
	e.huffman.Reuse = huff0.ReusePolicyNone
	codes, _, err := huff0.Compress4X(symbols, &e.huffman)
	blockSize := literalsHeader + len(codes) + 1
	if err != nil || blockSize >= len(symbols) {
		return e.EncodeAll(symbols, dst)
	}
	dst = binary.LittleEndian.AppendUint32(dst, frameMagic)
	dst = append(dst, singleSegment)
	dst = binary.LittleEndian.AppendUint32(dst, uint32(len(symbols)))
	dst = appendLow(dst, uint64(blockSize)<<3|lastCompressed, 3)
	dst = appendLow(dst, uint64(len(codes))<<22|uint64(len(symbols))<<4|fourStreams, literalsHeader)
	dst = append(dst, codes...)
	return append(dst, 0) // the number of sequences
}

// appendLow appends the lowest bytes of a number, little-endian.
func appendLow(dst []byte, number uint64, bytes int) []byte {
	return binary.LittleEndian.AppendUint64(dst, number)[:len(dst)+bytes]
}
