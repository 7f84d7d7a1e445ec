package points

import (
	"bytes"

	"l1sp/internal/format/features"
	"l1sp/internal/format/number"
	"l1sp/internal/format/scan"
	"l1sp/internal/format/text"
	"l1sp/internal/format/wkt"
	"l1sp/internal/geom"
)

// A wktReader sums up the WKT of a row.
type wktReader struct {
	cursor  scan.Cursor
	summary summary
	// marks is number.Degrees if the text names a system in degrees.
	marks        number.Marks
	wantsHeights bool
	// lists holds the list that is open at each depth, from 1.
	lists [4]wktList
}

type wktList struct {
	first, last vertex
	positions   int
	hasLists    bool
}

// read reports whether b is sound WKT: one geometry, or several with separators
// between them. Measures are dropped, and so are heights unless they are wanted.
func (r *wktReader) read(b []byte, wantsHeights bool) (summary, bool) {
	r.wantsHeights = wantsHeights
	isPunctuation := func(c byte) bool { return classes[c] != other && classes[c] != bracket }
	r.summary, r.marks = summary{}, 0
	r.cursor = scan.Cursor{Data: b, Rules: scan.Rules{Spaces: scan.Controls, Lenient: true}}
	c := &r.cursor
	for c.Span(isPunctuation); !c.AtEnd(); c.Span(isPunctuation) {
		if !scan.IsLetter(c.Peek()) || wkt.Read(c, r) != nil {
			return summary{}, false
		}
	}
	return r.summary, !isEmptyRow(b)
}

func (r *wktReader) System(srid []byte, _ int) error {
	if string(srid) == "4326" {
		r.marks = number.Degrees
	}
	return nil
}

// Begin takes points, line strings and polygons, single or multiple.
func (r *wktReader) Begin(t wkt.Type, _ int, isEmpty bool) (read bool, err error) {
	if t.Depth == 0 || t.Name == "LINEARRING" {
		return false, errNoFit
	}
	r.summary.isMultiPoint = t.Name == "MULTIPOINT"
	return !isEmpty, nil
}

func (r *wktReader) Open(t wkt.Type, depth, _ int) {
	r.lists[depth] = wktList{}
	if depth < t.Depth {
		r.lists[depth+1].hasLists = true
	}
}

func (r *wktReader) Position(t wkt.Type, depth int, point geom.Point) error {
	p := vertex{Point: point}
	if r.wantsHeights {
		p.z = r.lastHeight()
	}
	list := &r.lists[depth]
	if list.positions == 0 {
		list.first = p
	}
	list.last = p
	list.positions++
	if t.Kind == features.Point {
		r.summary.addPoint(p)
	}
	return nil
}

// lastHeight returns the z of the position that the cursor has just passed.
func (r *wktReader) lastHeight() height {
	passed := r.cursor.Data[:r.cursor.Pos]
	tag, _, _ := bytes.Cut(passed, []byte("("))
	tag = bytes.ToUpper(text.TrimBlanks(tag))
	coordinates := bytes.Fields(passed[bytes.LastIndexAny(passed, "(,")+1:])
	if len(coordinates) < 3 || bytes.HasSuffix(tag, []byte("M")) && !bytes.HasSuffix(tag, []byte("ZM")) {
		return height{}
	}
	return readHeight(coordinates[2])
}

func (r *wktReader) Close(t wkt.Type, depth int) error {
	switch list := &r.lists[depth]; {
	case list.positions == 0 && !list.hasLists, t.Kind == features.Line && list.positions == 1:
		return errNoFit
	case t.Kind == features.Line && list.positions > 1:
		r.summary.addLine(list.first, list.last)
	case t.Kind == features.Polygon:
		r.summary.others++
	}
	return nil
}
