package grids

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zlib"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

// flipBits are those of a tile's number that say how Tiled mirrors or turns the tile.
const flipBits = 0xf0000000

// asTile returns the 32 bits of a number, which may be written with a sign or without.
func asTile(v float64) (tile uint32, ok bool) {
	if v != math.Trunc(v) || v < math.MinInt32 || v > math.MaxUint32 {
		return 0, false
	}
	return uint32(int64(v)), true
}

// unflipped returns the tile that a number of a matrix stands for, if it has flip bits.
// Few other numbers have nothing but zeros between those bits and the lowest 20.
func unflipped(v float64) (_ float64, isFlipped bool) {
	const mostTiles = 1 << 20
	tile, ok := asTile(v)
	return float64(tile &^ flipBits), ok && tile&flipBits != 0 && tile&^flipBits < mostTiles
}

// eachTile calls put with the position and the number of each tile of a chunk.
func (l *tileLayer) eachTile(c chunk, put func(i int, tile uint32)) error {
	count, want := 0, c.width*c.height
	add := func(tile uint32) bool {
		if count < want {
			put(count, tile)
		}
		count++
		return count <= want
	}
	var err error
	switch l.encoding {
	case "", "csv":
		err = readTileList(c.tiles, add)
	case "base64":
		err = readPackedTiles(c.tiles, l.compression, add)
	default:
		err = fmt.Errorf("the encoding %s is unknown", text.Excerpt([]byte(l.encoding)))
	}
	switch {
	case err == nil && count < want:
		return fmt.Errorf("it has only %d of its %d by %d tiles", count, c.width, c.height)
	case err == nil && count > want:
		return fmt.Errorf("it has more than its %d by %d tiles", c.width, c.height)
	}
	return err
}

// readTileList reads numbers between commas, until add returns false.
func readTileList(list []byte, add func(uint32) bool) error {
	for word := range bytes.FieldsFuncSeq(list, func(c rune) bool { return c == ',' || text.IsSpace(c) }) {
		v, isNumber := number.Parse(word)
		tile, ok := asTile(v)
		if !isNumber || !ok {
			return fmt.Errorf("found %s, want the number of a tile", text.Excerpt(word))
		}
		if !add(tile) {
			break
		}
	}
	return nil
}

// readPackedTiles reads little-endian numbers in base64, until add returns false.
func readPackedTiles(encoded []byte, compression string, add func(uint32) bool) (err error) {
	in := base64.NewDecoder(base64.StdEncoding, bytes.NewReader(bytes.Join(bytes.Fields(encoded), nil)))
	switch compression {
	case "":
	case "zlib":
		in, err = zlib.NewReader(in)
	case "gzip", "zstd":
		_, in, _, err = text.Unpack(in)
	default:
		return fmt.Errorf("the compression %s is unknown", text.Excerpt([]byte(compression)))
	}
	var tile [4]byte
	for buffered := bufio.NewReader(in); err == nil; {
		_, err = io.ReadFull(buffered, tile[:])
		if err == io.EOF || err == nil && !add(binary.LittleEndian.Uint32(tile[:])) { //nolint:errorlint // a reader's end is never wrapped
			return nil
		}
	}
	return fmt.Errorf("its tiles cannot be unpacked (%w)", err)
}
