package points

import (
	"bytes"
	"errors"
	"io"

	"l1sp/internal/format/text"
)

// A lineCutter cuts text into chunks of whole records.
type lineCutter struct {
	*buffer
	layout *layout
	opt    Options
}

// A position is the start of a line among the pending bytes.
type position struct{ offset, line int }

var errLateJSON = errors.New("this seems to be JSON, but other text stands above it; remove that text")

// readLines returns the reader of a file of lines.
func readLines(name string, b *buffer, opt Options) (*Reader, error) {
	p := preamble{opt: opt}
	first, start, err := p.skip(b)
	if err != nil {
		return nil, errorAt(name, start, err)
	}
	l, err := p.layout(first)
	if err != nil {
		return nil, errorAt(name, p.faultLine, err)
	}
	var s rowScratch
	_, fields, err := l.read(first, &s)
	if err == nil {
		l.learnFrom(first, &s.scratch)
	}
	l.settleStoreys(fields)
	r := &Reader{cutter: &lineCutter{b, l, opt}, opening: openingOf(l, start)}
	if doubt := p.doubtTitle(first); doubt != nil && err == nil && l.style == bare && p.header == nil && s.axes == (axes{}) {
		r.notes = append(r.notes, Fault{Line: p.titleLine, Err: doubt})
	}
	r.noteCellNumbers(l, opt.Map, p.headerLine)
	return r, nil
}

// skip drops all that lies above the first row. It returns that row, or nil, and
// the number of the first line that is still pending, or of the one at fault.
// Lines that may yet turn out to be faulty rows stay pending until that is known.
func (p *preamble) skip(b *buffer) (first []byte, line int, err error) {
	at := position{0, 1}
	start := at.line
	var doubt position // of the first doubtful line since the last title
	var gap position   // and of the first row of empty values
	titles := 0
	for {
		p.line = at.line
		record, next, err := b.record(at.offset, p.quoting())
		atEnd := errors.Is(err, io.EOF)
		if err != nil && !atEnd {
			return nil, at.line, err
		}
		if atEnd && titles == 1 && p.endsWithHeader() {
			b.drop(at.offset)
			return nil, at.line, nil
		}
		if atEnd || titles > maxTitles || at.offset > MaxLine {
			return nil, start, nil
		}
		switch role := p.classify(record); role {
		case row, rowUnderTitle:
			if gap.line > 0 {
				at = gap
			}
			if role == row && doubt.line > 0 && doubt.line < at.line {
				at = doubt
			}
			b.drop(at.offset)
			return record, at.line, nil
		case foreign:
			return nil, at.line, errLateJSON
		case gaps:
			if gap.line == 0 {
				gap = at
			}
		case doubtful:
			if p.onTrial {
				gap = position{}
			}
			titles++
			if doubt.line == 0 {
				doubt = at
			}
		case title:
			titles++
			doubt, gap = position{}, position{}
		case heading:
			titles = 0
			doubt, gap = position{}, position{}
		case skipped:
		}
		at = position{next, at.line + 1 + text.CountLines(record)}
		if titles == 0 && gap.line == 0 {
			b.drop(at.offset)
			at.offset = 0
			start = at.line
		}
	}
}

func (r *lineCutter) next(c *Chunk, size int) error {
	q := r.layout.quoting()
	_, end, err := r.record(0, q)
	if err != nil {
		return err
	}
	b := r.pending()
	window := b[:min(max(size, end), len(b))]
	if q.seps == "" || bytes.IndexByte(window[end:], '"') < 0 {
		// Every line is a record, so the chunk ends with the window's last line.
		for i := len(window) - 1; i >= end; i-- {
			if text.IsLineEnd(b[i]) {
				end = text.AfterLineEnd(b, i)
				break
			}
		}
	} else {
		for end < len(window) {
			n := recordEnd(b[end:], q, false)
			if n < 0 || n > MaxLine {
				break
			}
			end = text.AfterLineEnd(b, end+n)
		}
	}
	if end == len(b) && b[end-1] == '\r' {
		r.afterCR = true
	}
	c.setText(r.layout, &r.opt, b[:end])
	r.drop(end)
	return nil
}

func (r *lineCutter) Close() error { return nil }
