package table

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSplitFields(t *testing.T) {
	for _, tc := range []struct {
		row  string
		sep  byte
		want []string
	}{
		{`a, b ,,"c, ""d""" ,"Old" town`, ',', []string{"a", "b", "", `c, "d"`, `"Old" town`}},
		{" a \t \"b c\"\td ", ' ', []string{"a", "b c", "d"}},
		{"\t5\" pipe\t", '\t', []string{"", `5" pipe`, ""}},
	} {
		fields, closed := SplitFields(nil, []byte(tc.row), tc.sep)
		assert.True(t, closed, tc.row)
		var got []string
		for _, f := range fields {
			got = append(got, string(f.Value()))
			assert.True(t, strings.HasPrefix(tc.row[f.Start:], string(f.Text)), tc.row)
		}
		assert.Equal(t, tc.want, got)
	}
	_, closed := SplitFields(nil, []byte(`a,"b`), ',')
	assert.False(t, closed)
}

func TestScanFieldStopsAtALineEndOutsideQuotes(t *testing.T) {
	f, end := ScanField([]byte("a;\"b\nc\"\nd"), 2, ';')
	assert.Equal(t, Field{Text: []byte("b\nc"), Start: 3, Quoted: true}, f)
	assert.Equal(t, 7, end)
}
