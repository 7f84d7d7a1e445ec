package text

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestDrawingsAreNamed(t *testing.T) {
	for head, want := range map[string]error{
		"  0\nSECTION\n  2\nENTITIES\n":                          ErrDXF,
		"\ufeff999\r\nmade by hand\r\n0\r\nSECTION\r\n":          ErrDXF,
		"\xff\xfe0\x00\n\x00S\x00E\x00C\x00T\x00I\x00O\x00N\x00": ErrDXF,
		"AutoCAD Binary DXF\r\n\x1a\x00":                         ErrDXF,
		"ISO-10303-21;\nHEADER;\n":                               ErrIFC,
		"SECTION,x,y\n0,1,2\n":                                   nil,
	} {
		_, err := NewReader(strings.NewReader(head))
		assert.ErrorIs(t, err, want, "%q", head)
	}
}
