package points

import (
	"bytes"
	"errors"
	"slices"

	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// A Chunk is some whole lines of a file. The zero value is ready for Reader.Next.
type Chunk struct {
	layout  *layout
	opt     *Options
	data    []byte
	at      int // the bytes parsed so far
	lines   int // and the lines
	dialect dialect
	shapes  shapeCache
	scratch rowScratch
	// notes holds warnings that go into the next batch.
	notes []Fault
	// noted holds the topics on which the chunk has brought a note.
	noted      Topic
	hasStoreys bool

	// Features are decoded as they are cut. Their rows then wait in decoded, which
	// takes up so many lines, and data holds the text of their fields.
	decoded      Batch
	decodedLines int

	array arrayRows
}

// setText fills the chunk with lines that are still to be parsed.
func (c *Chunk) setText(l *layout, opt *Options, lines []byte) {
	c.clear()
	c.layout, c.opt = l, opt
	c.data = append(c.data, lines...)
	c.dialect = l.dialectOf(lines)
}

func (c *Chunk) clear() {
	*c = Chunk{data: c.data[:0], shapes: c.shapes, scratch: c.scratch, decoded: c.decoded, array: arrayRows{buffer: c.array.buffer}}
	c.decoded.Rows = c.decoded.Rows[:0]
}

// Lines returns how many lines have been parsed.
func (c *Chunk) Lines() int { return c.lines }

// Done reports whether all lines have been parsed.
func (c *Chunk) Done() bool {
	return c.at == len(c.data) && len(c.decoded.Rows) == 0 && len(c.array.numbers) == 0
}

// Parse fills b with the next rows. An error ends the file at line Lines; the
// rows before it are in b.
func (c *Chunk) Parse(b *Batch) (err error) {
	switch {
	case len(c.array.numbers) > 0:
		c.parseArray(b)
	case len(c.decoded.Rows) > 0:
		*b, c.decoded = c.decoded, *b
		c.decoded.Rows = c.decoded.Rows[:0]
		c.lines = c.decodedLines
	default:
		start, line := c.at, c.lines
		err = c.parseText(b)
		c.noteThousands(b, c.data[start:c.at], line)
		if c.layout.saysDegrees {
			c.noteDegrees(b, &c.opt.Map, false)
		}
	}
	if c.hasStoreys {
		b.padStoreys()
	}
	b.Notes = slices.Insert(b.Notes, 0, c.notes...)
	c.notes = nil
	return err
}

// parseText tries the fast ways on each line before the general one.
func (c *Chunk) parseText(b *Batch) error {
	l := c.layout
	width := 0
	if c.opt.Carry {
		width = len(l.others)
	}
	b.reset(c.lines, width)
	q := l.quoting()
	for !b.isFull() && c.at < len(c.data) {
		if l.style == bare {
			if c.parsePlain(b) {
				continue
			}
			// The line may be plain in another dialect.
			if d := l.dialectOf(c.data[c.at:]); d != c.dialect {
				c.dialect = d
				continue
			}
		} else if l.style != geometry && c.parseColumns(b) {
			continue
		}
		if err := c.parseRecord(b, q); err != nil {
			return err
		}
	}
	return nil
}

func (c *Chunk) advance(size, lines int) {
	c.at += size
	c.lines += lines
}

// parsePlain takes plain lines, and reports whether there were any.
func (c *Chunk) parsePlain(b *Batch) bool {
	if storeys := c.layout.storeys; storeys != nil {
		// On the only storey, points may do without its name.
		if took := c.parsePlainSpots(b); took || len(storeys.names) > 1 {
			return took
		}
	}
	out := b.Rows[len(b.Rows):BatchSize]
	var rows, size int
	if c.layout.kind == Pairs {
		rows, size = scanPairs(c.data[c.at:], out, c.dialect, &c.shapes)
	} else {
		rows, size = scanPlain(c.data[c.at:], out, 2, c.dialect)
	}
	if c.layout.columns != nil {
		for i, p := range out[:rows] {
			out[i] = pairOf(arrange(numbers{p.S.X, p.S.Y, p.T.X, p.T.Y}, c.layout.columns))
		}
	}
	b.Rows = b.Rows[:len(b.Rows)+rows]
	c.advance(size, rows)
	return rows > 0
}

// parseColumns takes one plain row with named columns, if that is what comes.
func (c *Chunk) parseColumns(b *Batch) bool {
	l := c.layout
	c.scratch.row = slices.Grow(c.scratch.row[:0], l.width)[:l.width]
	fields := c.scratch.row
	v, size := l.scanColumns(c.data[c.at:], fields, c.dialect.mark)
	if size == 0 && classes[l.sep] == strong && l.known == 0 {
		c.dialect.mark = otherMark(c.dialect.mark)
		v, size = l.scanColumns(c.data[c.at:], fields, c.dialect.mark)
	}
	if size == 0 || l.isTotal(fields) {
		return false
	}
	if l.storeys != nil {
		storeys, err := l.readStoreys(fields, [2]storeyHint{})
		if err != nil {
			return false
		}
		b.placeNext(storeys)
	}
	if l.style == scenario {
		c.placeScenario(b, &v, fields)
	}
	if l.levelColumns != nil {
		c.noteLevels(b, l, fields, c.lines)
	}
	b.Rows = append(b.Rows, pairOf(v))
	if b.width > 0 {
		b.fields = l.appendOthers(b.fields, fields)
	}
	c.advance(size, 1)
	return true
}

func otherMark(mark byte) byte {
	if mark == '.' {
		return ','
	}
	return '.'
}

var (
	errHashRow   = errors.New(`the line starts with "#" and is skipped as a comment; if it is a row, put quotes around its first field`)
	errTotalRow  = errors.New("the row is answered, but its label suggests that it holds sums; if so, remove it")
	errNewHeader = errors.New("a new header moves the coordinates to other columns; give each table as a file of its own")
)

// parseRecord takes one record of any form.
func (c *Chunk) parseRecord(b *Batch, q quoting) error {
	l, rest := c.layout, c.data[c.at:]
	end := recordEnd(rest, q, true)
	record, lines := rest[:end], 1
	if q.seps != "" && bytes.IndexByte(record, '"') >= 0 {
		lines += text.CountLines(record)
	}
	comment := isComment(record) && !l.isNumberedRow(record, &c.scratch)
	if comment && l.mayBeRow(record, &c.scratch) {
		b.note(c.lines, errHashRow)
	}
	before := len(b.Rows)
	switch {
	case comment:
	case !isEmptyRow(record):
		if err := c.parseRow(b, record); err != nil {
			return err
		}
	case !isRowOfGaps(record, l.kind):
	case c.opt.NoTitles:
		b.add(numbers{}, c.lines, errGaps)
		c.carry(b, nil, 1)
	default:
		b.note(c.lines, errSkippedGaps)
	}
	c.advance(text.AfterLineEnd(rest, end), lines)
	if len(b.Rows) != before+1 || lines > 1 {
		b.jumpTo(c.lines)
	}
	return nil
}

// parseRow takes a record that gets an answer.
func (c *Chunk) parseRow(b *Batch, record []byte) error {
	l := c.layout
	v, fields, err := l.read(record, &c.scratch)
	if rows := b.addPoints(l, fields, c.lines, err); rows > 0 {
		c.carry(b, fields, rows)
		return nil
	}
	switch {
	case err != nil && c.reordersColumns(record):
		return errNewHeader
	case err == nil && l.isTotal(fields):
		b.note(c.lines, errTotalRow)
	case err == nil && l.style == scenario:
		c.placeScenario(b, &v, fields)
	}
	if err == nil {
		c.noteLevels(b, l, fields, c.lines)
	}
	b.addSpots(l, v, fields, c.scratch.hints, c.lines, err)
	c.carry(b, fields, 1)
	return nil
}

// carry adds the other fields of a record to so many rows.
func (c *Chunk) carry(b *Batch, fields []table.Field, rows int) {
	if b.width > 0 {
		b.fields = c.layout.appendOthers(b.fields, fields)
		b.repeatFields(rows - 1)
	}
}

// reordersColumns reports whether a faulty record is a header under which the
// rows that follow would be misread, as when two files are joined.
func (c *Chunk) reordersColumns(record []byte) bool {
	const inEachNameOfY = "yYlLnNwWhH"
	if !c.opt.Map.Cells && !bytes.ContainsAny(record, inEachNameOfY) || looksLike(text.PlainASCII(record), c.opt.Kind) == row {
		return false
	}
	l, err := headerLayout(record, c.opt, headerSeps)
	return err == nil && (l.sep != ' ' || len(l.others) < 2) && !slices.Equal(l.columns, c.layout.columns)
}

// isTotal reports whether a row's first field is a label that marks a row of sums.
func (l *layout) isTotal(fields []table.Field) bool {
	if l.style != tabular || len(fields) == 0 {
		return false
	}
	label := fields[0].Text
	return len(label) == 5 && bytes.EqualFold(label, []byte("total")) || len(label) == 3 && bytes.EqualFold(label, []byte("sum"))
}
