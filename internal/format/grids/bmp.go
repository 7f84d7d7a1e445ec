package grids

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image/color"
	"io"
	"math/bits"

	"golang.org/x/image/bmp"

	"l1sp/internal/space/grid"
)

// This file reads the kinds of BMP that the library does not: those packed in runs,
// those with masks for their channels, and those with the header of OS/2. It also reads
// those of 32 bits, whose fourth byte the library takes for alpha even where it is unused.

// The values of the header's field for compression.
const (
	bmpPlain = iota
	bmpRuns8
	bmpRuns4
	bmpMasks
)

// A rareBMP is a BMP file whose header has been read.
type rareBMP struct {
	width, height int
	topDown       bool
	depth         int // bits of a pixel
	compression   uint32
	masks         [4]uint32 // of red, green, blue and alpha
	palette       [256]color.RGBA64
	pixels        []byte
}

func isRareBMP(data []byte) bool {
	const depthAt = 28
	_, err := bmp.DecodeConfig(bytes.NewReader(data))
	return errors.Is(err, bmp.ErrUnsupported) || err == nil && data[depthAt] == 32
}

func readBMPHeader(data []byte) (*rareBMP, error) {
	const fileHeader, os2Header, windowsHeader, withAlphaMask = 14, 12, 40, 56
	var header [fileHeader + withAlphaMask]byte
	copy(header[:], data)
	short := func(at int) int { return int(binary.LittleEndian.Uint16(header[at:])) }
	long := func(at int) uint32 { return binary.LittleEndian.Uint32(header[at:]) }
	pixelsAt, size := int64(long(10)), int64(long(14))
	if pixelsAt < fileHeader+size || pixelsAt > int64(len(data)) {
		return nil, io.ErrUnexpectedEOF
	}
	b := &rareBMP{pixels: data[pixelsAt:]}
	colourSize := 4
	switch {
	case size == os2Header:
		b.width, b.height, b.depth = short(18), short(20), short(24)
		colourSize = 3
	case size >= windowsHeader:
		b.width, b.height, b.depth = int(int32(long(18))), int(int32(long(22))), short(28)
		b.compression = long(30)
	}
	if b.topDown = b.height < 0; b.topDown {
		b.height = -b.height
	}
	switch {
	case b.compression == bmpMasks && (b.depth == 16 || b.depth == 32):
		b.masks = [4]uint32{long(54), long(58), long(62)}
		if size >= withAlphaMask {
			b.masks[3] = long(66)
		}
	case b.compression == bmpPlain && b.depth == 16:
		b.masks = [4]uint32{0x7c00, 0x3e0, 0x1f}
	case b.compression == bmpPlain && (b.depth == 24 || b.depth == 32):
		b.masks = [4]uint32{0xff0000, 0xff00, 0xff}
		if b.depth == 32 && size >= withAlphaMask && long(66) == 0xff000000 && usesFourthByte(b.pixels) {
			b.masks[3] = long(66)
		}
	case b.compression == bmpPlain && b.depth <= 8 && bits.OnesCount(uint(b.depth)) == 1:
	case b.compression == bmpRuns8 && b.depth == 8, b.compression == bmpRuns4 && b.depth == 4:
	default:
		return nil, bmp.ErrUnsupported
	}
	colours := data[fileHeader+size : pixelsAt]
	for i := range b.palette {
		b.palette[i].A = opaque
		if c := colours[min(i*colourSize, len(colours)):]; len(c) >= colourSize {
			b.palette[i] = color.RGBA64{R: 0x101 * uint16(c[2]), G: 0x101 * uint16(c[1]), B: 0x101 * uint16(c[0]), A: opaque}
		}
	}
	return b, nil
}

func usesFourthByte(pixels []byte) bool {
	for i := 3; i < len(pixels); i += 4 {
		if pixels[i] != 0 {
			return true
		}
	}
	return false
}

// row returns the cells of the file's nth row.
func (b *rareBMP) row(g *grid.Grid, n int) []bool {
	if b.topDown {
		return g.Row(n)
	}
	return g.Row(b.height - 1 - n)
}

// fill sets the cells of a grid that has the size of the picture.
func (b *rareBMP) fill(g *grid.Grid, isFree pixelRule) error {
	if b.compression == bmpRuns8 || b.compression == bmpRuns4 {
		return b.fillFromRuns(g, isFree)
	}
	rowSize := (b.width*b.depth + 31) / 32 * 4
	if int64(rowSize)*int64(b.height) > int64(len(b.pixels)) {
		return io.ErrUnexpectedEOF
	}
	for n := range b.height {
		row := b.row(g, n)
		for x := range row {
			row[x] = isFree(b.pixel(b.pixels[n*rowSize:], x))
		}
	}
	return nil
}

// pixel returns the colour of the xth pixel in data.
func (b *rareBMP) pixel(data []byte, x int) color.RGBA64 {
	at := x * b.depth / 8
	if b.depth <= 8 {
		shift := 8 - b.depth - x*b.depth%8
		return b.palette[int(data[at])>>shift&(1<<b.depth-1)]
	}
	var word [4]byte
	copy(word[:], data[at:at+b.depth/8])
	channel := func(mask uint32) uint16 {
		if mask == 0 {
			return opaque
		}
		return uint16(uint64(binary.LittleEndian.Uint32(word[:])&mask) * opaque / uint64(mask))
	}
	return premultiplied(color.NRGBA64{R: channel(b.masks[0]), G: channel(b.masks[1]), B: channel(b.masks[2]), A: channel(b.masks[3])})
}

// fillFromRuns reads pairs of bytes: a count, and the pixels to repeat. After a count
// of 0, the second byte is an order, or the number of pixels that follow as they are.
// Pixels that the orders skip stay blocked.
func (b *rareBMP) fillFromRuns(g *grid.Grid, isFree pixelRule) error {
	const endOfRow, endOfPicture, move = 0, 1, 2
	x, n := 0, 0
	put := func(c color.RGBA64) {
		if x < b.width { // some programs pack the padding of a row too
			b.row(g, n)[x] = isFree(c)
			x++
		}
	}
	for data := b.pixels; n < b.height; {
		if len(data) < 2 {
			return io.ErrUnexpectedEOF
		}
		count, value := int(data[0]), data[1:2]
		data = data[2:]
		switch order := int(value[0]); {
		case count > 0:
			for i := range min(count, b.width-x) {
				put(b.pixel(value, i%(8/b.depth)))
			}
		case order == endOfRow:
			x, n = 0, n+1
		case order == endOfPicture:
			return nil
		case order == move && len(data) >= 2:
			x, n = min(x+int(data[0]), b.width), n+int(data[1])
			data = data[2:]
		default:
			size := (order*b.depth + 15) / 16 * 2
			if size > len(data) {
				return io.ErrUnexpectedEOF
			}
			for i := range order {
				put(b.pixel(data, i))
			}
			data = data[size:]
		}
	}
	return nil
}

func decodeRareBMP(data []byte, format pictureFormat, isFree pixelRule) (*grid.Grid, error) {
	b, err := readBMPHeader(data)
	if err != nil {
		return nil, format.explain(err)
	}
	g, err := newGrid(b.width, b.height)
	if err != nil {
		return nil, err
	}
	if err := b.fill(g, isFree); err != nil {
		return nil, format.explain(err)
	}
	return g, nil
}
