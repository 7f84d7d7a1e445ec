package grids

import (
	"bytes"
	"errors"
	"iter"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"l1sp/internal/format/text"
	"l1sp/internal/space/grid"
)

// The cells that the Moving AI format defines.
const (
	freeCells    = ".GS"
	blockedCells = "@OTW"
)

// HeaderRemedy tells how a Moving AI grid must start.
const HeaderRemedy = `start the file with the four lines "type octile", "height H", "width W" and "map"`

// IsMovingAIRow reports whether a line is made of the cells of that format.
func IsMovingAIRow(line []byte) bool { return len(bytes.Trim(line, freeCells+blockedCells)) == 0 }

// headerLines yields the lines that are neither blank nor comments, trimmed.
func (r *Reader) headerLines() iter.Seq[line] {
	return func(yield func(line) bool) {
		for l := range r.lines(0) {
			if l = l.trimmed(); len(l.text) > 0 && l.text[0] != '#' && !yield(l) {
				return
			}
		}
	}
}

// headerEntry splits a line of the header. The key is empty if it is not a known one.
func headerEntry(l line) (key string, value []byte) {
	value = bytes.TrimLeftFunc(l.text, unicode.IsLetter)
	for _, known := range []string{"type", "height", "width", "map"} {
		if bytes.EqualFold(l.text[:len(l.text)-len(value)], []byte(known)) {
			return known, trim(value)
		}
	}
	return "", nil
}

// IsMovingAI reports whether text starts with the header of a Moving AI grid. One
// line is not enough to tell, since "type" and "height" also head columns of tables.
func IsMovingAI(text []byte) bool {
	r := Reader{text: text}
	entries := 0
	for l := range r.headerLines() {
		key, value := headerEntry(l)
		if key == "" || bytes.ContainsAny(value, "(,;\t") {
			return false
		}
		if entries++; entries == 2 || key == "type" && bytes.EqualFold(value, []byte("octile")) {
			return true
		}
	}
	return false
}

// movingAIHeader returns the size of the grid, and the offset of its rows.
func (r *Reader) movingAIHeader() (width, height, rowsAt int, err error) {
	for l := range r.headerLines() {
		switch key, value := headerEntry(l); {
		case key == "type" && bytes.EqualFold(value, []byte("hex")):
			err = r.errorAt(l.at, "the grid is hexagonal; only square cells are read, so give the map as polygons")
		case key == "type":
		case key == "width" && width == 0:
			width, err = r.side(key, value, l.at)
		case key == "height" && height == 0:
			height, err = r.side(key, value, l.at)
		case key != "map" || len(value) > 0:
			err = r.errorAt(l.at, "found %s, want the next line of the header; %s", text.Excerpt(l.text), HeaderRemedy)
		case width == 0 || height == 0:
			err = r.errorAt(l.at, "the header lacks the height or the width; %s", HeaderRemedy)
		default:
			if err := grid.CheckSize(width, height); err != nil {
				return 0, 0, 0, r.errorAt(l.at, "%w", err)
			}
			_, rows, _ := bytes.Cut(r.text[l.at:], []byte("\n"))
			return width, height, len(r.text) - len(rows), nil
		}
		if err != nil {
			return 0, 0, 0, err
		}
	}
	return 0, 0, 0, r.errorAt(len(r.text), "the file ends inside the header; %s", HeaderRemedy)
}

func (r *Reader) side(key string, value []byte, at int) (int, error) {
	n, err := strconv.Atoi(string(value))
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange) || n < 1:
		return 0, r.errorAt(at, "the %s is %s; give it as a whole number from 1", key, text.Excerpt(value))
	case n > grid.MaxSide:
		return 0, r.errorAt(at, "the %s %s is above the limit of %d; cut out the part that you need", key, text.Excerpt(value), grid.MaxSide)
	}
	return n, nil
}

// MovingAI reads a grid in the format of the Moving AI benchmarks.
func (r *Reader) MovingAI(data []byte) (*grid.Grid, error) {
	r.text = data
	width, height, rowsAt, err := r.movingAIHeader()
	if err != nil {
		return nil, err
	}
	free := freeCells
	if r.Free != nil {
		free = strings.Join(r.Free, "")
	}
	var isFree, isKnown [256]bool
	for c := range utf8.RuneSelf {
		isFree[c] = strings.ContainsRune(free, rune(c))
		isKnown[c] = r.Free != nil || strings.ContainsRune(freeCells+blockedCells, rune(c))
	}
	g := &grid.Grid{}
	row := make([]bool, width)
	warned := false
	for l := range r.lines(rowsAt) {
		if l = l.trimmed(); len(l.text) == 0 {
			continue
		}
		if g.Height == height {
			return nil, r.errorAt(l.at, "the grid goes on after its %d rows; mend the height, or remove the rest", height)
		}
		for x, c := range l.text[:min(len(l.text), width)] {
			if c <= ' ' || c > '~' {
				_, n := utf8.DecodeRune(l.text[x:])
				return nil, r.errorAt(l.at+x, `found %s, want a cell; write "." for a free cell and "@" for a blocked one, with nothing between them`,
					text.Excerpt(l.text[x:x+n]))
			}
			if !isKnown[c] && !warned {
				warned = true
				r.Warn(r.errorAt(l.at+x, "the cell %s is none of %q; it and all other unknown cells are taken as blocked",
					text.Excerpt(l.text[x:x+1]), freeCells+blockedCells))
			}
			row[x] = isFree[c]
		}
		if len(l.text) != width {
			return nil, r.errorAt(l.at+min(len(l.text), width), "the length of the row is %d, but the width is %d; mend the row or the header",
				utf8.RuneCount(l.text), width)
		}
		if err := addRow(g, row); err != nil {
			return nil, r.errorAt(l.at, "%w", err)
		}
	}
	if g.Height < height {
		return nil, r.errorAt(len(data), "the grid ends after %d of its %d rows; mend the height or, if the file is cut short, copy it again", g.Height, height)
	}
	if !hasFreeCell(g) {
		return nil, r.errorAt(rowsAt, "%w: free would be any of %q", ErrNoFreeCell, free)
	}
	return g, nil
}
