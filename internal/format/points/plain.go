package points

import (
	"bytes"
	"slices"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// A dialect is the punctuation of a plain line: numbers with one kind of
// separator between them and nothing else, which is what programs write.
type dialect struct{ sep, mark byte }

// dialectOf returns the dialect that the first line of b would be plain in.
func dialectOf(b []byte) dialect {
	line := b[:text.LineEnd(b)]
	has := func(c byte) bool { return bytes.IndexByte(line, c) >= 0 }
	d := dialect{' ', '.'}
	switch {
	case has(';'):
		d.sep = ';'
	case has('\t'):
		d.sep = '\t'
	case has(','):
		return dialect{',', '.'}
	}
	if has(',') && !has('.') {
		d.mark = ','
	}
	return d
}

// scanPlain reads plain lines of want numbers from the start of b into out, one
// row for each, until out is full or a line is not plain. It returns the rows
// and bytes that it read. Whatever it accepts, readBare reads the same way.
func scanPlain(b []byte, out []geom.Pair, want int, d dialect) (rows, size int) {
	for rows < len(out) {
		var v numbers
		i := size
		for k := range want {
			if k > 0 {
				if i >= len(b) || b[i] != d.sep {
					return rows, size
				}
				i++
			}
			for i < len(b) && b[i] == ' ' {
				i++
			}
			if v[k], i = number.Scan(b, i, d.mark); i < 0 {
				return rows, size
			}
		}
		for i < len(b) && (b[i] == ' ' || b[i] == d.sep) {
			i++
		}
		if i >= len(b) || !text.IsLineEnd(b[i]) {
			return rows, size
		}
		out[rows] = pairOf(v)
		rows, size = rows+1, text.AfterLineEnd(b, i)
	}
	return rows, size
}

// scanColumns reads a plain row with named columns from the start of b: one line
// with every column, and bare numbers for coordinates. It fills in the other fields,
// and returns the bytes that it read, or 0. Whatever it accepts, read reads the same way.
func (l *layout) scanColumns(b []byte, fields []table.Field, mark byte) (v numbers, size int) {
	if len(b) < 2 || b[0] == '#' || b[0] == ' ' || b[0] == '\t' || b[0] == '"' && b[1] == '#' {
		return v, 0
	}
	sep, i := l.sep, -1
	if mark == sep {
		return v, 0
	}
	if l.style == scenario {
		sep = '\t'
	}
	line, others := b[:text.LineEnd(b)], l.texts
	for column := range fields {
		if column > 0 && b[i] != sep {
			return v, 0
		}
		if len(others) > 0 && others[0] == column {
			if fields[column], i = table.ScanField(line, i+1, sep); mayBePadding(fields[column], sep) {
				return v, 0
			}
			others = others[1:]
		} else {
			v[slices.Index(l.columns, column)], i = number.Scan(b, i+1, mark)
		}
		if i < 0 || i == len(b) {
			return v, 0
		}
	}
	if !text.IsLineEnd(b[i]) || l.style == scenario && firstFraction(v) >= 0 {
		return v, 0
	}
	return v, text.AfterLineEnd(b, i)
}

// mayBePadding reports whether a field between spaces or tabs is empty or starts blank.
func mayBePadding(f table.Field, sep byte) bool {
	return (sep == ' ' || sep == '\t') && !f.Quoted && (len(f.Text) == 0 || f.Text[0] == ' ')
}
