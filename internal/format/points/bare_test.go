package points

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFormsOfAPair(t *testing.T) {
	for _, line := range []string{
		"1.5 2 -3 4", "  1.5   2 -3 4  ", "1.5\t\t2\t-3\t4\t", "1.5,2,-3,4,", "1.5, 2, -3, 4", "1.5;2;-3;4;;", "1.5 , 2 ; -3\t4",
		"1,5;2;-3;4", "1,5\t2,0\t-3\t4", "1,5; 2; -3; 4", "1,5 2;-3 4", "1,5;2.0;-3;4", "1,500;2;-3;4", "1.5|2|-3|4",
		"(1.5, 2) (-3, 4)", "(1.5,2),(-3,4)", "[[1.5,2],[-3,4]],", "(1,5; 2) (-3; 4)", "(1.5, 2)\t(-3, 4)", "1.5,2;-3.0,4.0",
		`"1.5","2","-3","4"`, `'1.5' '2' '-3' '4'`, `"1,5",2,-3,4`, `"1,5";"2";"-3";"4"`, `"1.5,2","-3,4"`, `"1.5 2 -3 4"`, `"1.5,2,-3,4"`,
		"1.5 2,-3 4", "1.5,2 -3,4", "(1.5) (2) (-3) (4)", "LINESTRING (1.5 2, -3 4)", "+1.5 2. -3e0 .4E1", "1,5E+00;2;-3;4", "1.5 2 -3 4 # note, \"x",
		"1.5\u00a02\u00a0\u22123\u00a04", "1.5\xa02\xa0-3\xa04", "\ufeff1.5 2 -3 4", "1.5 2 -3 4\x1a", "１.５，２，－３，４",
		"1.50000000000000000000000001 2 -3 4",
	} {
		checkFiles(t, Pairs, []fileCase{{line, "1.5 2 -3 4"}, {"0 0 0 0\n" + line + "\n", "0 0 0 0 / 1.5 2 -3 4"}})
	}
}

func TestThousandsSeparators(t *testing.T) {
	checkFiles(t, Points, []fileCase{
		{"1.234,5;1.234.567", "1234.5 1.234567e+06"},
		{`"1,234.5","-12,345.25"`, "1234.5 -12345.25"},
		{",5;,25", "0.5 0.25"},
		{"1'234.5;2", "1234.5 2"},
		{"1\u202f234,5;2", "1234.5 2"},
		{"id;x;y\na;1 234,5;2", "1234.5 2|a"},
		{`"385851,134","0,125"`, "385851.134 0.125"},
		{`"1,234","2"`, "nan"},
		{"1.234;2,5", "nan"},
		{"1,234\t2.5", "nan"},
		{"x;y\n1,5;2\n1.500;2\n1,500;2\n1.5;2", "1.5 2 / nan / 1.5 2 / 1.5 2"},
		{"id\tx\ty\na\t1.5\t2\nb\t1,500\t2", "1.5 2|a / nan|b"},
		{"12.34,5;2", "nan"},
		{"100 200;300 400", "nan"},
	})
}

func TestWarningsHoldNoControlBytes(t *testing.T) {
	assert.Contains(t, read(t, "1 2 3 4\n1 2 3 \x1bc4", Pairs).faults[0], `"\x1bc4" is not a number`)
}

func TestFaultyLines(t *testing.T) {
	for line, want := range map[string]string{
		"1 2 3":           `found 3 numbers, want 4; write each pair as "sx sy tx ty"`,
		"7":               "found 1 number, want 4",
		"1 2 3 4 5":       "name the columns in a header",
		"a,1,2,3,4":       "found 5 fields",
		"1,5 2,5 3,5 4,5": "found 8 numbers",
		"1,2;3,4":         "a comma is a decimal mark",
		"1,,3,4":          "a coordinate is empty",
		"1,,2,3,4":        "an empty cell",
		`"1,5",2,3`:       "separator or a decimal mark",
		"1,2;3.5,4;5":     "found 5 numbers",
		"1.5,2;3;4":       "separator or a decimal mark",
		"1,(2),3,4":       "may be negative",
		"1 (2.5) 3 4":     "may be negative",
		"1 2 3 x":         `"x" is not a number`,
		"1 2 3 nan":       `"nan" is not a number`,
		"1 2 3 -Inf":      `"-Inf" is not a number`,
		"1 2 3 0x10":      "not a number",
		"1 2 3 1_000":     "not a number",
		"1 2 3 4.5.6":     "not a number",
		"1 2 3 1e999":     "too large",
		"1 2 3 1e308":     "too large",
		"#N/A,2,3,4":      `"#N/A" is not a number`,
	} {
		// The first line of a file must not pass for a title.
		got := read(t, line+"\n1 2 3 4\n"+line, Pairs)
		if assert.Equal(t, []string{"nan", "1 2 3 4", "nan"}, got.rows, line) {
			assert.Contains(t, got.faults[1], want, line)
		}
	}
}
