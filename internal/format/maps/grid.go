package maps

import (
	"bytes"
	"errors"
	"strconv"
	"unicode/utf8"

	"l1sp/internal/geom"
)

// The cells that the Moving AI format defines.
const (
	freeCells    = ".GS"
	blockedCells = "@OTW"
)

const gridHeaderRemedy = `start the file with the four lines "type octile", "height H", "width W" and "map"`

// The classes of a byte in a grid row, as bits.
const (
	cellFree    = 1 << iota
	cellUnknown // blocked, with a warning
	cellInvalid
)

var cellClass = func() (class [256]byte) {
	for c := range class {
		class[c] = cellInvalid
		if ' ' < c && c <= '~' {
			class[c] = cellUnknown
		}
	}
	for _, c := range freeCells {
		class[c] = cellFree
	}
	for _, c := range blockedCells {
		class[c] = 0
	}
	return class
}()

// gridAhead reports whether a grid header starts here. One line is not enough
// to tell, since "type" and "height" also head the columns of tables.
func (p *parser) gridAhead() bool {
	ahead := *p
	for range 2 {
		ahead.skipComments()
		key, value := ahead.gridHeaderLine()
		switch {
		case key == "type" && bytes.EqualFold(value, []byte("octile")):
			return true
		case key == "" || bytes.ContainsAny(value, "(,;\t"):
			return false
		}
	}
	return true
}

// gridHeaderLine reads a line. The key is empty if it starts with no known one.
func (p *parser) gridHeaderLine() (key string, value []byte) {
	for _, k := range []string{"type", "height", "width", "map"} {
		if p.acceptWord(k) {
			key = k
			break
		}
	}
	return key, bytes.TrimFunc(p.line(), isSpace)
}

func (p *parser) gridHeader() (width, height int, err error) {
	for {
		p.skipComments()
		at := p.pos
		switch key, value := p.gridHeaderLine(); {
		case key == "type" && bytes.EqualFold(value, []byte("hex")):
			err = p.errorf(at, "the grid is hexagonal; only square cells are read, so give the map as polygons")
		case key == "type":
		case key == "width" && width == 0:
			width, err = p.gridSide(key, value, at)
		case key == "height" && height == 0:
			height, err = p.gridSide(key, value, at)
		case key != "map" || len(value) > 0:
			p.pos = at
			err = p.unexpected("the next line of the header", gridHeaderRemedy)
		case width == 0 || height == 0:
			err = p.errorf(at, "the header lacks the height or the width; %s", gridHeaderRemedy)
		case width > MaxGridCells/height:
			err = p.errorf(at, "%d by %d cells are more than the limit of %d; cut out the part that you need", width, height, MaxGridCells)
		default:
			return width, height, nil
		}
		if err != nil {
			return 0, 0, err
		}
	}
}

func (p *parser) gridSide(key string, value []byte, at int) (int, error) {
	n, err := strconv.Atoi(string(value))
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange) || n < 1:
		return 0, p.errorf(at, "the %s is %s; give it as a whole number from 1", key, quote(value))
	case n > MaxGridSide:
		return 0, p.errorf(at, "the %s %s is above the limit of %d; cut out the part that you need", key, quote(value), MaxGridSide)
	}
	return n, nil
}

func (p *parser) gridFile() error {
	p.file.Format = Grid
	width, height, err := p.gridHeader()
	if err != nil {
		return err
	}
	start := p.pos
	tracer := newTracer(width)
	free := make([]byte, width)
	warned := false
	for y := range height {
		p.skipSpace()
		at := p.pos
		if p.atEnd() {
			return p.errorf(at, "the grid ends after %d of its %d rows; mend the height or, if the file is cut short, copy it again", y, height)
		}
		row := bytes.TrimRightFunc(p.line(), isSpace)
		classes, err := p.gridRow(row, at, free)
		if err != nil {
			return err
		}
		if classes&cellUnknown != 0 && !warned {
			warned = true
			x := firstOfClass(row, cellUnknown)
			p.warnf(at+x, "the cell %s is none of %q; it and all other unknown cells are taken as blocked", quote(row[x:x+1]), freeCells+blockedCells)
		}
		if tracer.addRow(free); len(tracer.corners) > MaxVertices {
			return p.tooManyVertices(at)
		}
	}
	if p.skipSpace(); !p.atEnd() {
		return p.errorf(p.pos, "the grid goes on after its %d rows; mend the height, or remove the rest", height)
	}
	clear(free)
	tracer.addRow(free)
	switch n := len(tracer.corners); {
	case n == 0:
		return p.errorf(start, "the grid has no free cell; mark free cells with one of %q", freeCells)
	case n > MaxVertices:
		return p.tooManyVertices(p.pos)
	}
	p.file.Polygons = []geom.Polygon{{Rings: tracer.rings(), EvenOdd: true}}
	return nil
}

// gridRow sets free to 1 or 0 for each cell of the row at an offset, and
// returns the union of their classes.
func (p *parser) gridRow(row []byte, at int, free []byte) (classes byte, err error) {
	for x, c := range row[:min(len(row), len(free))] {
		classes |= cellClass[c]
		free[x] = cellClass[c] & cellFree
	}
	if classes&cellInvalid != 0 {
		x := firstOfClass(row, cellInvalid)
		_, n := utf8.DecodeRune(row[x:])
		return 0, p.errorf(at+x, `found %s, want a cell; write "." for a free cell and "@" for a blocked one, with nothing between them`, quote(row[x:x+n]))
	}
	if len(row) != len(free) {
		return 0, p.errorf(at+min(len(row), len(free)), "the length of the row is %d, but the width is %d; mend the row or the header", utf8.RuneCount(row), len(free))
	}
	return classes, nil
}

// firstOfClass returns the column of the first such cell. There must be one.
func firstOfClass(row []byte, class byte) int {
	x := 0
	for cellClass[row[x]] != class {
		x++
	}
	return x
}
