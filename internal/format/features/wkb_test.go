package features

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// pack writes an int as 32 bits, a float64 as 64, and a string as it is.
func pack(order binary.AppendByteOrder, items ...any) string {
	var b []byte
	for _, item := range items {
		switch v := item.(type) {
		case int:
			b = order.AppendUint32(b, uint32(v))
		case float64:
			b = order.AppendUint64(b, math.Float64bits(v))
		default:
			b = append(b, v.(string)...)
		}
	}
	return string(b)
}

func little(items ...any) string { return pack(binary.LittleEndian, items...) }
func big(items ...any) string    { return pack(binary.BigEndian, items...) }

// sketch spells a geometry as "POLYGON 0 0,4 0,0 4 / hole | next part".
func sketch(g *Geometry) string {
	var parts []string
	for _, part := range g.Parts {
		var rings []string
		for _, ring := range part.Rings {
			var points []string
			for _, p := range ring {
				points = append(points, fmt.Sprint(p.X, " ", p.Y))
			}
			rings = append(rings, strings.Join(points, ","))
		}
		parts = append(parts, strings.TrimSpace(part.Type+" "+strings.Join(rings, " / ")))
	}
	return strings.Join(parts, " | ")
}

var (
	wkbOfPoint    = little("\x01", 1, 1., 2.)
	wkbOfLine     = little("\x01", 2, 2, 0., 0., 9., 0.)
	wkbOfArc      = little("\x01", 8, 3, 9., 0., 6., 3., 0., 9.) // a straight one
	wkbOfTriangle = little("\x01", 3, 1, 3, 0., 0., 9., 0., 0., 9.)
)

const triangle = "POLYGON 0 0,9 0,0 9"

var geometries = map[string]string{
	wkbOfPoint:    "POINT 1 2",
	wkbOfTriangle: triangle,

	little("\x01", 1, math.NaN(), math.NaN()):                     "",
	little("\x01", 3, 0):                                          "",
	big("\x00", 1002, 2, 0., 0., 7., 9., 0., 7.):                  "LINESTRING 0 0,9 0",
	little("\x01", 2001, 1., 2., 7.):                              "POINT 1 2",
	little("\x01", 3001, 1., 2., 7., 8.):                          "POINT 1 2",
	little("\x01\x01\x00\x00\xe0", 3067, 1., 2., 7., 8.):          "POINT 1 2",
	big("\x00", 6, 2, wkbOfTriangle, wkbOfTriangle):               triangle + " | " + triangle,
	little("\x01", 7, 2, wkbOfPoint, "\x01", 5, 1, wkbOfLine):     "POINT 1 2 | LINESTRING 0 0,9 0",
	little("\x01", 10, 1, "\x01", 9, 2, wkbOfLine, wkbOfLine):     "POLYGON 0 0,9 0,0 0,9 0",
	little("\x01", 10, 1, "\x01", 9, 2, wkbOfLine, wkbOfArc):      "POLYGON 0 0,9 0,9 0,6 3,0 9",
	little("\x01", 12, 2, wkbOfTriangle, "\x01", 10, 1, wkbOfArc): triangle + " | POLYGON 9 0,6 3,0 9",
	little("\x01", 15, 2, wkbOfTriangle, wkbOfTriangle):           "POLYHEDRALSURFACE",
}

func TestWKB(t *testing.T) {
	var g Geometry
	for wkb, want := range geometries {
		digits := hex.EncodeToString([]byte(wkb))
		for _, text := range []string{digits, strings.ToUpper(digits), `\x` + digits, `\\x` + digits, "0x" + digits, "X'" + digits + "'"} {
			require.True(t, IsHex([]byte(text)), text)
			_, err := g.DecodeHex([]byte(text))
			require.NoError(t, err, text)
			assert.Equal(t, want, sketch(&g), text)
		}
		for n := range len(digits) {
			_, err := g.DecodeHex([]byte(digits[:n]))
			assert.ErrorContains(t, err, "cut short", digits[:n])
		}
	}
}

func TestBadWKB(t *testing.T) {
	for wkb, want := range map[string]string{
		little("\x02", 1, 1., 2.):                          "byte 0 of the WKB: the byte order is 2",
		little("\x01", 7, 1, "\x01", 99, 0):                "byte 14 of the WKB: the type 99 is unknown",
		little("\x01", 3, 1, math.MaxInt32):                "cut short",
		little("\x01", 8, 2, 0., 0., 1., 1.):               "a CIRCULARSTRING has 2 points",
		little("\x01", 10, 1, wkbOfPoint):                  "a CURVEPOLYGON holds a POINT",
		wkbOfPoint + "x":                                   "1 more bytes follow",
		strings.Repeat(little("\x01", 7, 1), 2*MaxDepth+2): "nested deeper than the limit",
	} {
		_, err := new(Geometry).decodeWKB([]byte(wkb))
		assert.ErrorContains(t, err, want)
	}
}

func FuzzWKB(f *testing.F) {
	for wkb := range geometries {
		f.Add([]byte(wkb))
	}
	f.Add([]byte(little("\x01", 8, 3, 9., 0., 6., 6., 0., 0.)))
	f.Fuzz(func(t *testing.T, wkb []byte) {
		var g Geometry
		if _, err := g.decodeWKB(wkb); err != nil {
			return
		}
		for _, part := range g.Parts {
			require.Equal(t, part.Kind == Other, len(part.Rings) == 0)
		}
	})
}
