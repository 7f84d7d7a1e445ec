package grids

import (
	"bytes"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"l1sp/internal/format/text"
	"l1sp/internal/space/grid"
)

// walls are the characters that block a cell of a typed maze.
const walls = "#█▓▒■"

// A maze is the lines of a text in which each character, or each field, is a cell.
type maze struct {
	start, end int  // offsets
	separator  byte // 0 if each character is a cell
	titled     bool
}

// rows yields the lines of the maze.
func (r *Reader) rows(m maze) iter.Seq[line] {
	return func(yield func(line) bool) {
		for l := range r.lines(m.start) {
			if l.at >= m.end || !yield(l) {
				return
			}
		}
	}
}

// cells yields the offset and the text of each cell of a row. Any blank is " ".
func (m maze) cells(l line) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		if m.separator != 0 {
			for at, value := range l.fields(m.separator) {
				if len(value) == 0 {
					value = []byte(" ")
				}
				if !yield(at, string(value)) {
					return
				}
			}
			return
		}
		row := string(l.text)
		for i, c := range row {
			cell := row[i : i+utf8.RuneLen(c)]
			if c == '\u00a0' {
				cell = " "
			}
			if c != '\ufeff' && !yield(l.at+i, cell) {
				return
			}
		}
	}
}

// hasWord reports whether a line has a word in lower case, which marks do not make.
func hasWord(line []byte) bool {
	const least = 3 // letters
	var run int
	var first rune
	varied := false // "ooo" is a row of marks
	for _, c := range string(line) {
		if !unicode.IsLower(c) {
			run, varied = 0, false
			continue
		}
		if run++; run == 1 {
			first = c
		}
		if varied = varied || c != first; varied && run >= least {
			return true
		}
	}
	return false
}

// isTitle reports whether a line above a maze is no row of it: words, or its size.
func isTitle(l line) bool {
	s := trim(l.text)
	if last, _ := utf8.DecodeLastRune(s); strings.ContainsRune(walls, last) {
		return false
	}
	return hasWord(s) || len(bytes.Trim(s, "0123456789x, ")) == 0 && bytes.ContainsAny(s, "0123456789")
}

// findMaze reports whether the text is a maze. It is if free values are named that
// are not numbers, or if it is mostly walls, spaces and dots.
func (r *Reader) findMaze() (maze, bool) {
	named := slices.ContainsFunc(r.Free, func(item string) bool { return !isValue(strings.TrimSpace(item)) })
	if !named && !bytes.ContainsAny(r.text[:min(len(r.text), 1<<20)], walls+".") {
		return maze{}, false
	}
	m := maze{start: len(r.text), end: len(r.text)}
	for l := range r.lines(0) {
		namesCell := named && slices.ContainsFunc(r.Free, func(item string) bool { return len(item) > 1 && bytes.Contains(l.text, []byte(item)) })
		hasFields := named && bytes.ContainsAny(l.text, ",;\t")
		if len(l.text) > 0 && (namesCell || hasFields || !isTitle(l)) {
			m.start = l.at
			break
		}
		m.titled = m.titled || len(l.text) > 0
	}
	// Blank lines at the end are no rows, but the spaces that end the last row are cells.
	last := len(bytes.TrimRightFunc(r.text, isSpace))
	if last <= m.start {
		return maze{}, false
	}
	if n := bytes.IndexByte(r.text[last:], '\n'); n >= 0 {
		m.end = last + n
	}
	for l := range r.rows(m) {
		if i := bytes.IndexAny(bytes.TrimRight(l.text, " \t"), ",;\t"); i >= 0 {
			m.separator = l.text[i]
		}
		break
	}
	return m, named || r.looksLikeMaze(m)
}

func (r *Reader) looksLikeMaze(m maze) bool {
	const enough = 1 << 20 // cells
	var all, wall, floor, digits int
	for l := range r.rows(m) {
		if hasWord(l.text) && isTitle(l) {
			return false
		}
		for _, cell := range m.cells(l) {
			all++
			switch {
			case utf8.RuneCountInString(cell) > 1:
				return false
			case strings.Contains(walls, cell):
				wall++
			case cell == " " || cell == ".":
				floor++
			case text.IsDigit(cell[0]):
				digits++
			}
			if all == enough {
				break
			}
		}
		if all == enough {
			break
		}
	}
	if wall == 0 { // then a mark such as "@" or "X" may be meant as a wall
		return len(bytes.Trim(r.text[m.start:m.end], ". SEG\n")) == 0 && floor > 0
	}
	return 2*(wall+floor) >= all && 2*digits <= wall
}

func (r *Reader) maze(m maze) (*grid.Grid, error) {
	width, height, err := r.mazeSize(m)
	if err != nil {
		return nil, err
	}
	g, err := newGrid(width, height)
	if err != nil {
		return nil, r.errorAt(m.start, "%w", err)
	}
	isFree := r.mazeRule(m)
	counts := make(map[string]int) // of the cells that are neither spaces nor dots
	y := 0
	for l := range r.rows(m) {
		row := g.Row(y)
		x := 0
		for _, cell := range m.cells(l) {
			if x == width {
				break
			}
			row[x] = isFree(cell)
			x++
			if cell != " " && cell != "." && cell != "#" && (len(counts) < mostValues || counts[cell] > 0) {
				counts[cell]++
			}
		}
		for ; x < width; x++ { // editors drop the spaces at the end of a line
			row[x] = isFree(" ")
		}
		y++
	}
	if !hasFreeCell(g) {
		return nil, r.errorAt(m.start, "%w: all of its characters stand for walls", ErrNoFreeCell)
	}
	if m.titled {
		r.Warn(r.errorAt(m.start, "row 0 of the maze is on this line; the titles above it are skipped"))
	}
	const mostMarks = 8 // of one kind; more of them look like walls
	for _, cell := range slices.Sorted(maps.Keys(counts)) {
		if r.Free == nil && counts[cell] > mostMarks && isFree(cell) {
			r.Warn(r.errorf(`%w: the %d cells marked %s are free, since a wall is "#"`, ErrManyMarks, counts[cell], strconv.Quote(cell)))
		}
	}
	return g, nil
}

// mazeSize returns the size of the maze. It ends with the last cell of any row
// that is not blank, so stray spaces open no way round its right side.
func (r *Reader) mazeSize(m maze) (width, height int, err error) {
	for l := range r.rows(m) {
		height++
		x := 0
		for at, cell := range m.cells(l) {
			x++
			if cell == "\t" && len(trim(l.text[at-l.at:])) > 0 {
				return 0, 0, r.errorAt(at, "a tab has no fixed width; write spaces in a maze")
			}
			if cell != " " && cell != "\t" {
				width = max(width, x)
			}
			if x > grid.MaxSide {
				break
			}
		}
		if err := grid.CheckSize(max(width, 1), height); err != nil {
			return 0, 0, r.errorAt(l.at, "%w", err)
		}
	}
	return width, height, nil
}

// mazeRule returns the test for a free cell.
func (r *Reader) mazeRule(m maze) func(cell string) bool {
	switch {
	case r.Free == nil:
		return func(cell string) bool { return !strings.Contains(walls, cell) }
	case m.separator == 0:
		free := strings.Join(r.Free, "")
		return func(cell string) bool { return strings.Contains(free, cell) }
	}
	return func(cell string) bool { return slices.Contains(r.Free, cell) }
}
