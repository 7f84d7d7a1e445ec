package grids

import (
	"bytes"
	"encoding/json"

	"l1sp/internal/format/text"
	"l1sp/internal/space/grid"
)

// IsJSONRows reports whether text starts as an array of rows does: [[0, ... for a
// matrix, or ["#.#", ... for rows that are strings.
func IsJSONRows(text []byte) bool {
	rest, ok := bytes.CutPrefix(bytes.TrimLeftFunc(text, isSpace), []byte("["))
	rest = bytes.TrimLeftFunc(rest, isSpace)
	if !ok || len(rest) == 0 || rest[0] != '[' {
		return ok && bytes.HasPrefix(rest, []byte(`"`)) && bytes.HasSuffix(trim(rest), []byte("]"))
	}
	rest = bytes.TrimLeftFunc(rest[1:], isSpace)
	return len(rest) > 0 && !bytes.ContainsAny(rest[:1], "[]{")
}

// JSONRows reads an array of rows that starts at an offset. It takes the rows that
// Python and NumPy print too, whose commas may be missing.
func (r *Reader) JSONRows(text []byte, at int) (*grid.Grid, error) {
	r.text = text
	if g, ok, err := r.stringRows(text[at:]); ok {
		return g, err
	}
	m, err := r.newMatrix()
	if err != nil {
		return nil, err
	}
	if at, err = m.addJSONRows(at + bytes.IndexByte(text[at:], '[') + 1); err != nil {
		return nil, err
	}
	if rest := (line{at, text[at:]}).trimmed(); len(rest.text) > 0 {
		return nil, r.errorAt(rest.at, "text follows the end of the matrix; remove it, or look for a bracket that closes too early")
	}
	return m.finishMatrix(&m.grid)
}

// addJSONRows reads up to the bracket that closes the list of rows, and returns
// the offset after it.
func (m *matrix) addJSONRows(at int) (int, error) {
	const outside = -1
	row := outside // the offset of the open row
	afterItem := false
	for at < len(m.text) {
		var err error
		switch c := m.text[at]; {
		case c == ' ' || c == '\n' || c == '\t':
		case c == ',' && afterItem:
			afterItem = false
		case c == '[' && row == outside:
			row, afterItem = at, false
		case c == ']' && row == outside:
			return at + 1, nil
		case c == ']':
			err = m.endRow(row)
			row, afterItem = outside, true
		default:
			word := m.text[at:]
			if end := bytes.IndexAny(word, ",[] \t\n"); end >= 0 {
				word = word[:max(end, 1)]
			}
			switch value := trim(word); {
			case len(value) == 0:
			case row == outside:
				err = m.errorAt(at, "found %s, want a row; write the matrix as [[0,1],[1,0]]", text.Excerpt(word))
			default:
				err = m.addValue(at, bytes.Trim(value, `"`))
				afterItem = true
			}
			at += len(word) - 1
		}
		if err != nil {
			return 0, err
		}
		at++
	}
	return 0, m.errorAt(at, "the matrix is not closed; the file is cut short or a bracket is missing, so copy or export it again")
}

// stringRows reads ["#.#", ...] and [["#",".","#"], ...] as the lines that they spell.
func (r *Reader) stringRows(array []byte) (_ *grid.Grid, ok bool, err error) {
	const longest = 16 << 20 // bytes; decoding takes many times as much
	if len(array) > longest || !bytes.Contains(array, []byte(`"`)) {
		return nil, false, nil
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
