package answers

// This file prints the several lines of a network.

// AppendMultiWKT appends lines as a MULTILINESTRING, or as a MULTILINESTRING Z.
func (n *Numbers) AppendMultiWKT(dst []byte, lines []Line) []byte {
	switch {
	case len(lines) == 0:
		return append(dst, "MULTILINESTRING EMPTY"...)
	case len(lines[0].Z) > 0:
		dst = append(dst, "MULTILINESTRING Z ("...)
	default:
		dst = append(dst, "MULTILINESTRING ("...)
	}
	for _, line := range lines {
		dst = n.appendLine(append(dst, '('), line, ' ', ", ")
		dst = append(dst[:len(dst)-len(", ")], "), "...)
	}
	return append(dst[:len(dst)-len(", ")], ')')
}

// appendLines appends lines as an array of JSON.
func (n *Numbers) appendLines(dst []byte, lines []Line) []byte {
	dst = append(dst, '[')
	for i, line := range lines {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = n.appendPositions(dst, line)
	}
	return append(dst, ']')
}

// EndLines closes a record with lines, in the column of PathColumn if hasColumn is set. In GeoJSON
// they are the geometry.
func (r *Record) EndLines(lines []Line, hasColumn bool) []byte {
	n := r.table.numbers
	switch {
	case r.table.form == GeoJSON && len(lines) == 0:
		return append(r.buf, `},"geometry":null}`...)
	case r.table.form == GeoJSON:
		var parts []Line
		for _, line := range lines {
			if n.LonLat && line.crossesMeridian() {
				parts = append(parts, line.cutAtMeridian()...)
			} else {
				parts = append(parts, line)
			}
		}
		r.buf = append(r.buf, `},"geometry":{"type":"MultiLineString","coordinates":`...)
		return append(n.appendLines(r.buf, parts), "}}"...)
	case !hasColumn:
	case r.table.form == CSV:
		r.buf = append(n.AppendMultiWKT(append(r.next(), '"'), lines), '"')
	case len(lines) == 0:
		r.Null()
	default:
		r.buf = n.appendLines(r.next(), lines)
	}
	return r.close()
}
