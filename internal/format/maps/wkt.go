package maps

import (
	"l1sp/internal/format/crs"
	"l1sp/internal/format/features"
	"l1sp/internal/format/wkt"
	"l1sp/internal/geom"
)

// wktListAhead reports whether the file is a list of geometries, and not a
// table that has them in its first column.
func (p *parser) wktListAhead() bool {
	ahead := p.Cursor
	if _, ok := wkt.Ahead(&ahead); !ok {
		return false
	}
	if !wkt.Skip(&ahead) {
		return true // wktList finds the fault
	}
	if ahead.Span(func(c byte) bool { return c == ' ' }); !isDelimiter(ahead.Peek()) {
		return true
	}
	for ahead.Accept(',') || ahead.Accept(';') {
		continue
	}
	_, more := wkt.Ahead(&ahead)
	return more || ahead.AtEnd() || ahead.Peek() == '('
}

// wktList reads geometries up to the end, with white space, comments, commas
// or semicolons between them.
func (p *parser) wktList() error {
	for p.skipComments(); !p.AtEnd(); p.skipComments() {
		if p.Accept(',') || p.Accept(';') {
			continue
		}
		start := p.Pos
		if err := p.wktGeometry(); err != nil {
			return err
		}
		if p.file.Format == WKT { // in a table, the row is the feature
			if err := p.endFeature(p.lineAt(start)); err != nil {
				return p.here(err)
			}
		}
	}
	return nil
}

func (p *parser) wktGeometry() error { return wkt.Read(&p.Cursor, wktHandler{p}) }

// A wktHandler hands the polygons and lines of WKT to the collector.
type wktHandler struct{ *parser }

func (h wktHandler) System(code []byte, at int) error {
	if string(code) == h.lastCRS {
		return nil
	}
	h.lastCRS = string(code)
	return h.ErrorAt(at, h.setCRS(crs.FromSRID(h.lastCRS)))
}

func (h wktHandler) Begin(t wkt.Type, at int, isEmpty bool) (read bool, err error) {
	switch {
	case t.IsArea() && !t.IsSurface():
		return true, nil
	case (t.IsLine() || t.IsSurface()) && isEmpty:
		return false, h.here(h.skip(noGeometry, at))
	}
	// Lines are counted even if they are read: they may turn out to be no walls.
	return h.readsLines && t.IsLine() || h.readsPoints && t.Kind == features.Point, h.here(h.skip(kind(t.Name), at))
}

func (h wktHandler) Open(t wkt.Type, depth, n int) {
	if t.Kind == features.Polygon && depth == 1 {
		h.ring = n
	}
}

func (h wktHandler) Position(t wkt.Type, _ int, p geom.Point) error {
	if t.Kind == features.Point {
		return h.here(h.addMarker(p))
	}
	return h.here(h.addPoint(p))
}

func (h wktHandler) Close(t wkt.Type, depth int) error {
	switch {
	case t.Kind == features.Line && depth == 1:
		return h.here(h.endLine())
	case t.Kind == features.Polygon && depth == 1:
		return h.here(h.endRing())
	case t.Kind == features.Polygon && depth == 2:
		return h.polygon(nil)
	}
	return nil
}
