package grids

import (
	"bytes"
	"encoding/json"

	"l1sp/internal/format/scan"
	"l1sp/internal/format/text"
	"l1sp/internal/space/grid"
)

// IsJSONRows reports whether data starts as an array of rows does: [[0, ... for a
// matrix, or ["#.#", ... for rows that are strings.
// What Python shows may stand before it, as in array([[0, ...
func IsJSONRows(data []byte) bool {
	prefix, isCall := prefixLength(data)
	if data = data[prefix:]; isCall {
		data = withoutCallEnd(data)
	}
	rest, ok := bytes.CutPrefix(bytes.TrimLeftFunc(data, text.IsSpace), []byte("["))
	rest = bytes.TrimLeftFunc(rest, text.IsSpace)
	if !ok || len(rest) == 0 || rest[0] != '[' {
		return ok && len(rest) > 0 && (rest[0] == '"' || rest[0] == '\'') && bytes.HasSuffix(trim(rest), []byte("]"))
	}
	rest = bytes.TrimLeftFunc(rest[1:], text.IsSpace)
	return len(rest) > 0 && !bytes.ContainsAny(rest[:1], "[]{")
}

// JSONRows reads an array of rows that starts at an offset. It takes the rows that
// Python and NumPy print too, whose commas may be missing.
func (r *Reader) JSONRows(text []byte, at int) (*grid.Grid, error) {
	r.text = text
	prefix, isCall := prefixLength(text[at:])
	if at += prefix; isCall {
		text = withoutCallEnd(text)
	}
	if g, ok, err := r.stringRows(text[at:]); ok {
		return g, err
	}
	m, err := r.newMatrix()
	if err != nil {
		return nil, err
	}
	c := &scan.Cursor{Data: text, Rules: scan.Rules{Spaces: scan.PlainSpaces, Commas: scan.OptionalCommas}}
	c.Pos = at + bytes.IndexByte(text[at:], '[')
	if err := m.eachItem(c, func() error { return m.addJSONRow(c) }); err != nil {
		return nil, err
	}
	if rest := (line{c.Pos, c.Rest()}).trimmed(); len(rest.text) > 0 {
		return nil, r.errorAt(rest.at, "text follows the end of the matrix; remove it, or look for a bracket that closes too early")
	}
	return m.finishMatrix(&m.grid)
}

// eachItem calls read at each item of the array at the position.
func (m *matrix) eachItem(c *scan.Cursor, read func() error) error {
	return c.List(']', func(int) error {
		if mayBeBlank(c.Peek()) {
			skipBlankWords(c)
		}
		switch {
		case c.AtEnd():
			return m.errorAt(c.Pos, "the matrix is not closed; the file is cut short or a bracket is missing, so copy or export it again")
		case c.Peek() == ']':
			return nil
		}
		err := read()
		if c.Peek() != ',' {
			skipBlankWords(c)
		}
		return err
	})
}

func (m *matrix) addJSONRow(c *scan.Cursor) error {
	start := c.Pos
	if c.Peek() != '[' {
		return m.errorAt(start, "found %s, want a row; write the matrix as [[0,1],[1,0]]", text.Excerpt(readWord(c)))
	}
	err := m.eachItem(c, func() error {
		at := c.Pos
		return m.addValue(at, plainItem(bytes.Trim(trim(readWord(c)), `"`)))
	})
	if err != nil {
		return err
	}
	return m.endRow(start)
}

// readWord reads up to a comma, a bracket or a plain space, or else that one byte.
func readWord(c *scan.Cursor) []byte {
	start := c.Pos
	c.Span(func(b byte) bool { return b != ',' && b != '[' && b != ']' && !scan.PlainSpaces.Has(b) })
	c.Pos = max(c.Pos, start+1)
	return c.Data[start:c.Pos]
}

// skipBlankWords moves past white space, and past words of nothing but rarer white space.
func skipBlankWords(c *scan.Cursor) {
	for c.SkipSpace(); !c.AtEnd() && mayBeBlank(c.Peek()); c.SkipSpace() {
		if start := c.Pos; len(trim(readWord(c))) > 0 {
			c.Pos = start
			return
		}
	}
}

// stringRows reads ["#.#", ...] and [["#",".","#"], ...] as the lines that they spell.
func (r *Reader) stringRows(array []byte) (_ *grid.Grid, ok bool, err error) {
	const longest = 16 << 20 // bytes; decoding takes many times as much
	if len(array) > longest || !bytes.ContainsAny(array, `"'`) {
		return nil, false, nil
	}
	if !json.Valid(array) {
		array = stringsAsJSON(array)
	}
	var rows []string
	var cells [][]string
	var typed []byte
	switch {
	case json.Unmarshal(array, &rows) == nil:
		for _, row := range rows {
			typed = append(append(typed, row...), '\n')
		}
	case json.Unmarshal(array, &cells) == nil:
		for _, row := range cells {
			for i, cell := range row {
				if i > 0 {
					typed = append(typed, '\t')
				}
				typed = append(typed, cell...)
			}
			typed = append(typed, '\n')
		}
	default:
		return nil, false, nil
	}
	g, err := r.Typed(typed)
	if g == nil && err == nil {
		err = r.errorf(`the strings of the array are no rows of a grid; write them as "0010" or "..#."`)
	}
	return g, true, err
}
