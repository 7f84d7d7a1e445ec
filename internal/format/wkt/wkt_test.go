package wkt

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/format/scan"
	"l1sp/internal/geom"
)

// A recorder notes all that it is told.
type recorder struct{ events []string }

func (r *recorder) note(format string, args ...any) error {
	r.events = append(r.events, fmt.Sprintf(format, args...))
	return nil
}

func (r *recorder) System(code []byte, _ int) error { return r.note("srid %s", code) }
func (r *recorder) Open(_ Type, depth, _ int)       { r.events = append(r.events, fmt.Sprint("<", depth)) }
func (r *recorder) Close(Type, int) error           { return r.note(">") }

func (r *recorder) Begin(t Type, _ int, _ bool) (bool, error) {
	return t.Depth > 0 || t.IsCollection(), r.note("%s", t.Name)
}

func (r *recorder) Position(_ Type, _ int, p geom.Point) error { return r.note("%g,%g", p.X, p.Y) }

func TestRead(t *testing.T) {
	const refused = ""
	for _, tc := range []struct{ text, strict, lenient string }{
		{"SRID=3067;point z(1 2 nan)", "srid 3067 POINT <1 1,2 >", "srid 3067 POINT <1 1,2 >"},
		{"MULTIPOINT ((1 2), 3 4)", "MULTIPOINT <2 <1 1,2 > 3,4 >", "MULTIPOINT <2 <1 1,2 > 3,4 >"},
		{"LINESTRING (1 2, 3 4 5)", refused, "LINESTRING <1 1,2 3,4 >"},
		{"POINT (1e99 2)", refused, "POINT <1 1e+99,2 >"},
		{"POINTEMPTY", refused, "POINT <1 >"},
		{"POINT (1 2 inf)", "POINT <1 1,2 >", refused},
		{"POLYGON (EMPTY)", "POLYGON <2 <1 > >", refused},
		{"GEOMCOLLECTION (TIN (((1 2))), POINT (3 4))", "GEOMCOLLECTION TIN POINT <1 3,4 >", "GEOMCOLLECTION TIN POINT <1 3,4 >"},
		{"LINESTRING (1 2, 3 4,)", refused, refused},
		{"POINT (nan 2)", refused, refused},
	} {
		for lenient, want := range map[bool]string{false: tc.strict, true: tc.lenient} {
			c := scan.Cursor{Data: []byte(tc.text), Rules: scan.Rules{Spaces: scan.PlainSpaces, Lenient: lenient}}
			var r recorder
			got := refused
			if Read(&c, &r) == nil && c.AtEnd() {
				got = strings.Join(r.events, " ")
			}
			assert.Equal(t, want, got, "%s, lenient %v", tc.text, lenient)
		}
	}
}

func TestNoKeywordHidesAnother(t *testing.T) {
	for _, want := range types {
		assert.Equal(t, want, TypeNamed(strings.ToLower(want.Name)))
	}
	assert.Zero(t, TypeNamed("Points"))
}
