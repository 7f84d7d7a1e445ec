package jsonscan

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/format/features"
	"l1sp/internal/format/scan"
	"l1sp/internal/geom"
)

func TestPosition(t *testing.T) {
	for _, tc := range []struct {
		text            string
		strict, lenient bool
	}{
		{`[1,2]`, true, true},
		{`[ 1 , 2, null, 4 ]`, true, true},
		{`["1","\u0032"]`, false, true},
		{`[1,2,]`, false, true},
		{`[1,2,3,4,{"a":"]"}]`, false, true},
		{`[1]`, false, false},
		{`[1 2]`, false, false},
		{`[1,NaN]`, false, false},
	} {
		strict := scan.Cursor{Data: []byte(tc.text), Rules: scan.Rules{Spaces: scan.PlainSpaces}}
		lenient := Lenient([]byte(tc.text))
		for c, want := range map[*scan.Cursor]bool{&strict: tc.strict, &lenient: tc.lenient} {
			p, err := Position(c)
			assert.Equal(t, want, err == nil, "%s, lenient %v", tc.text, c.Lenient)
			if err == nil {
				assert.Equal(t, geom.Point{X: 1, Y: 2}, p, tc.text)
				assert.True(t, c.AtEnd(), tc.text)
			}
		}
	}
}

func TestAnExtentTakesAValueByteByByte(t *testing.T) {
	for _, value := range []string{`{"a":["}\"\\",{}]}`, `"a\"b"`, `-1.5`, `[]`} {
		b := []byte(value + ",1")
		var extent Extent
		for size := 0; size <= len(b) && !extent.Scan(b[:size]); size++ {
			continue
		}
		assert.Equal(t, len(value), extent.Size, value)
	}
}

func TestTyped(t *testing.T) {
	for value, want := range map[string]features.Value{
		`null`:   {},
		`true`:   {Text: "true", Kind: features.Bool},
		`-1.50`:  {Text: "-1.50", Kind: features.Number},
		`"a\nb"`: {Text: "a\nb", Kind: features.Text},
		`"a\qb"`: {Text: `a\qb`, Kind: features.Text},
		`[1]`:    {Text: "[1]", Kind: features.Text},
	} {
		assert.Equal(t, want, Typed([]byte(value)), value)
	}
}
