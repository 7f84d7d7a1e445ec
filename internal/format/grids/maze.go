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

	"l1sp/internal/format/number"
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
	// spaced says that spaces at the ends of rows are cells, and not strays.
	spaced bool
	// hasGaps says that every other character only keeps two cells apart, and gapsInDoubt
	// that these could be cells too.
	hasGaps, gapsInDoubt bool
	margin               int // the fields or characters before the first cell of a row
	// isSheet says that a spreadsheet wrote the rows, so an empty line is none.
	isSheet bool
	// wallMarks, in lower case, stand for walls in a sheet that has no "#".
	wallMarks []string
	// label is a word in a cell of a sheet that has "#" for its walls, if there is one.
	label string
}

// rows yields the lines of the maze.
func (r *Reader) rows(m maze) iter.Seq[line] {
	return func(yield func(line) bool) {
		for l := range r.lines(m.start) {
			if m.isSheet && m.isNoRow(l) {
				continue
			}
			if l.at >= m.end || !yield(l) {
				return
			}
		}
	}
}

// isNoRow reports whether a line of a sheet has not even empty fields.
func (m maze) isNoRow(l line) bool {
	return bytes.IndexByte(l.text, m.separator) < 0 && len(trim(l.text)) == 0
}

// cells yields the offset and the text of each cell of a row. Any blank is " ".
func (m maze) cells(l line) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		column := -m.margin
		for at, cell := range m.pieces(l) {
			if column >= 0 && (!m.hasGaps || column%2 == 0) && !yield(at, cell) {
				return
			}
			column++
		}
	}
}

// pieces is cells with the margin and the gaps.
func (m maze) pieces(l line) iter.Seq2[int, string] {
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
			_, size := utf8.DecodeRuneInString(row[i:])
			cell := row[i : i+size]
			if c == '\u00a0' || c == '\u3000' {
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

// namesMarks reports whether free values are named that are not numbers.
func (r *Reader) namesMarks() bool {
	return slices.ContainsFunc(r.Free, func(item string) bool { return !isValue(strings.TrimSpace(item)) })
}

// findMaze reports whether the text is a maze. It is if free values are named that
// are not numbers, or if it is mostly walls, spaces and dots.
func (r *Reader) findMaze() (maze, bool) {
	named := r.namesMarks()
	if !named && !bytes.ContainsAny(r.text[:min(len(r.text), 1<<20)], walls+".") {
		return maze{}, false
	}
	m := maze{start: len(r.text), end: len(r.text)}
	for l := range r.lines(0) {
		namesCell := named && slices.ContainsFunc(r.Free, func(item string) bool { return len(item) > 1 && bytes.Contains(l.text, []byte(item)) })
		hasFields := named && bytes.ContainsAny(l.text, ",;\t")
		if len(trim(l.text)) > 0 && (namesCell || hasFields || !isTitle(l)) {
			m.start = l.at
			break
		}
		m.titled = m.titled || len(trim(l.text)) > 0
	}
	last := len(bytes.TrimRightFunc(r.text, text.IsSpace))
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
	if !named && !r.looksLikeMaze(m) {
		return maze{}, false
	}
	switch {
	case m.separator != 0:
	case r.hasWordCells(m):
		m.separator = ' '
	default:
		r.includeSpaces(&m)
		m.gapsInDoubt = !r.findGaps(&m) && m.hasGaps
	}
	return m, true
}

// includeSpaces looks for spaces that are cells at the edge of the maze. They are if
// the floor is not drawn in dots, and all rows are equally long. Even then a column
// of spaces beyond an unbroken wall is taken for stray ones.
func (r *Reader) includeSpaces(m *maze) {
	rows := r.text[m.start:m.end]
	first, _, _ := bytes.Cut(rows, []byte("\n"))
	width := utf8.RuneCount(first)
	innerSpaces, ragged := false, false
	for l := range r.rows(*m) {
		if utf8.RuneCount(l.text) != width {
			return
		}
		marks := bytes.TrimRight(l.text, " ")
		innerSpaces = innerSpaces || bytes.Contains(marks, []byte(" "))
		ragged = ragged || len(l.text)-len(marks) != len(first)-len(bytes.TrimRight(first, " "))
	}
	if !innerSpaces && bytes.Contains(rows, []byte(".")) {
		return
	}
	blank := strings.Repeat(" ", width)
	for bytes.HasSuffix(r.text[:m.start], []byte(blank+"\n")) && startsLine(r.text, m.start-width-1) {
		m.start -= width + 1
		ragged = true
	}
	for bytes.HasPrefix(r.text[m.end:], []byte("\n"+blank)) && endsLine(r.text, m.end+1+width) {
		m.end += 1 + width
		ragged = true
	}
	m.spaced = ragged
}

func startsLine(text []byte, at int) bool { return at == 0 || text[at-1] == '\n' }
func endsLine(text []byte, at int) bool   { return at == len(text) || text[at] == '\n' }

func (r *Reader) looksLikeMaze(m maze) bool {
	const enough = 1 << 20 // bytes
	var all, wall, floor, digits int
	for l := range r.rows(m) {
		if l.at > m.start+enough {
			break
		}
		l.text = l.text[:min(len(l.text), enough)]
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
			case number.IsDigit(cell[0]):
				digits++
			}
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
	if m.gapsInDoubt {
		r.Warn(r.errorAt(m.start, "every other column of the maze is blank, and is taken for the space between cells; draw the floor in dots if these are cells"))
	}
	r.warnOfSheetMarks(m)
	const mostMarks = 8 // of one kind; more of them look like walls
	for _, cell := range slices.Sorted(maps.Keys(counts)) {
		if r.Free == nil && counts[cell] > mostMarks && isFree(cell) {
			r.Warn(r.errorf(`%w: the %d cells marked %s are free, since a wall is "#"`, ErrManyMarks, counts[cell], strconv.Quote(cell)))
		}
	}
	return g, nil
}

// mazeSize returns the size of the maze. Stray spaces do not widen it, and so
// open no way round its right side.
func (r *Reader) mazeSize(m maze) (width, height int, err error) {
	for l := range r.rows(m) {
		height++
		x := 0
		for at, cell := range m.cells(l) {
			x++
			if cell == "\t" && len(trim(l.text[at-l.at:])) > 0 {
				return 0, 0, r.errorAt(at, "a tab has no fixed width; write spaces in a maze")
			}
			if m.spaced || cell != " " && cell != "\t" {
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
	case m.wallMarks != nil:
		return func(cell string) bool { return !slices.Contains(m.wallMarks, strings.ToLower(cell)) }
	case r.Free == nil:
		return func(cell string) bool { return !strings.Contains(walls, cell) }
	case m.separator == 0 || m.separator == ' ' && !slices.ContainsFunc(r.Free, func(item string) bool { return hasWord([]byte(item)) }):
		free := strings.Join(r.Free, "")
		return func(cell string) bool { return strings.Contains(free, cell) }
	}
	return func(cell string) bool {
		return slices.Contains(r.Free, cell) || cell == " " && slices.Contains(r.Free, "")
	}
}
