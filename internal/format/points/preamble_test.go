package points

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTitlesGiveNoRows(t *testing.T) {
	for _, above := range []string{
		"Pick list", "Warehouse 3, floor 2", "Report 5 March 2024", "2024-01-05", "Exported 2024-01-05 12:30:00", "Q3 2024;;;",
		"a,b,c,d", "Routes\n======\n\nfrom here to there", "\"Routes, all of them\",,,", "Маршруты", "12\" pipes", "[",
		"Columns: sx, sy, tx, ty", "start x start y end x end y", "# y1 grows down and x1 right, y2 and x2 too", "version 1",
		"sx sy tx ty\n-- -- -- --", "sx,sy,tx,ty\nm,m,m,m", "sep=,", "\"# a, b\"",
	} {
		checkFiles(t, Pairs, []fileCase{{above + "\n1 2 3 4\n", "1 2 3 4"}})
	}
	checkFiles(t, Points, []fileCase{
		{"Floor 2\n1 2", "1 2"},
		{"top 10\nx y\n1 2", "1 2"},
		{"x,y,2021,2022,2023\n1,2,7,8,9", "1 2|7|8|9"},
		{"Sites with y and x in metres\n1 2", "1 2"},
		{"Sites with x and y\ny,x\n1,2", "2 1"},
		{"Title\nx,y\n", ""},
	})
}

func TestDamagedFirstLineIsNoTitle(t *testing.T) {
	for _, line := range []string{
		"1O 2 3 4", "l 2 3 4", "1 2 abc def", "abc def 3 4", "1 2", "NA,NA,NA,NA", "nan nan nan nan", "12m 13m 14m 15m",
		"1:2:3:4", "North gate of the main depot,1,2,3,4", "sx,sy,tx,ty\nfoo,bar,baz,qux", "1 x 3 y", "? ? ? ?",
		"# pairs as sx sy tx ty\n1 2 3", "- - - -",
	} {
		checkFiles(t, Pairs, []fileCase{{line + "\n1 2 3 4\n", "nan / 1 2 3 4"}})
	}
	for _, line := range []string{"1", "1 x", "x 2", "Depot,1,2", "# x and y\n1 2 3", "1,"} {
		checkFiles(t, Points, []fileCase{{line + "\n1 2\n", "nan / 1 2"}})
	}
}

func TestTextWithoutRowsIsNoTitle(t *testing.T) {
	checkFiles(t, Pairs, []fileCase{{"hello\nworld\n", "nan / nan"}})
	checkFiles(t, Points, []fileCase{{"x=1 y=1\n", "nan"}})
	got := read(t, strings.Repeat("some words\n", 2*maxTitles)+"1 2 3 4\n", Pairs)
	assert.Len(t, got.faults, 2*maxTitles)
}

func TestHeadersThatWouldBeGuessedAt(t *testing.T) {
	for file, want := range map[string]string{
		"x1,y1,x2,y2,x3,y3\n1,2,3,4,5,6":       `"x3" and "y3"`,
		"Title\n{\n  \"type\": \"Feature\",":   "seems to be JSON",
		"x,y,dx,dy\n1,2,3,4":                   "does not tell which columns",
		"x,y,lon,lat\n1,2,3,4":                 "does not tell which columns",
		"sy,sx,foo,bar\n1,2,3,4":               `"sy" is not in its usual place`,
		"1 2 3 4\nsy sx ty tx\n1 2 3 4":        "a new header",
		"2024\nlat1,lon1,lat2,lon2\n1,2,3,4\n": "a new header",
	} {
		assert.ErrorContains(t, read(t, file, Pairs).err, want, file)
	}
	assert.ErrorContains(t, read(t, "sx,sy,tx,ty\n1,2,3,4", Points).err, "does not tell which columns")
	assert.ErrorContains(t, read(t, "version 1\n0 a.map 9 9 1 2 3 4 5", Points).err, "holds pairs")
}

func TestRowsNumberedWithAHash(t *testing.T) {
	checkFiles(t, Pairs, []fileCase{
		{"#,sx,sy,tx,ty\n#1,0,0,1,2\n# note\n#todo, check\n#A2,0,0,3,4\n# 3,0,0,3,4\n#4,0,0\n5,1,1,1,1", "0 0 1 2|#1 / 0 0 3 4|#A2 / nan|#4 / 1 1 1 1|5"},
		{"#;sx;sy;tx;ty\n#1;0;0;x;2\n#2;0;0;3,5;4", "nan|#1 / 0 0 3.5 4|#2"},
		{"\"#\",sx,sy,tx,ty\n#1,0,0,1,2", "0 0 1 2|#1"},
		{"#\tsx\tsy\ttx\tty\n#1\t0\t0\t1\t2", "0 0 1 2|#1"},
		{"#\tsx\tsy\ttx\tty\n1\t0\t0\t1\t2\n#2\t0\t0\t1\t2", "0 0 1 2|1 / 0 0 1 2|#2"},
		{"# sx sy tx ty\n#1 0 0 1 2\n#2nd floor", "0 0 1 2|#1"},
		{"#,note,sx,sy,tx,ty\n#1,\"a\nb\",0,0,1,2\n#2,\"c\nd\",0,0,1,2", "0 0 1 2|#1|a\nb / 0 0 1 2|#2|c\nd"},
		{"#,from,to\n#1,\"(0, 0)\",\"(1, 2)\"", "0 0 1 2|#1"},
		// Elsewhere such a line is a comment.
		{"# sx sy tx ty\n#0 0 1 2\n0 0 3 4\n#1 0 0 1 2", "0 0 3 4"},
		{"#\tsx\tsy\ttx\tty\n0\t0\t3\t4", "0 0 3 4"},
		{"id,sx,sy,tx,ty\n#1,0,0,1,2\n2,0,0,3,4", "0 0 3 4|2"},
	})
}

func TestRowThatStartsLikeAVersionLine(t *testing.T) {
	checkFiles(t, Pairs, []fileCase{
		{"name,sx,sy,tx,ty\nVersion 2,0,0,1,1\nVersion 3,0,0,2,2", "0 0 1 1|Version 2 / 0 0 2 2|Version 3"},
		{"name;sx;sy;tx;ty\nVersion 2;0;x;1;1\nB;0;0;2;2", "nan|Version 2 / 0 0 2 2|B"},
		{"Version 2,0,0,1,1\n0,0,2,2", "nan / 0 0 2 2"},
	})
}

func TestNoTitles(t *testing.T) {
	opt := Options{NoTitles: true}
	for _, line := range []string{"address not found", "not found, sorry", "-----", "m,m,m,m", `{"error": "timeout"}`, "error: no sx sy tx ty", "sy,sx,foo,bar"} {
		checkFilesAs(t, opt, []fileCase{
			{line + "\n0 0 1 2\n", "nan / 0 0 1 2"},
			{"# c\n" + line + "\n\n" + line + "\n0 0 1 2\n", "nan / nan / 0 0 1 2"},
			{line + "\n", "nan"},
		})
	}
	checkFilesAs(t, opt, []fileCase{
		{"sy,sx,ty,tx\nnot found\n1,2,3,4", "nan / 2 1 4 3"},
		{"id name sx sy tx ty\na b 1 2 3 x\na b 1 2 3 4", "nan|a|b / 1 2 3 4|a|b"},
		{"id,from,to\na,,\nb,(1 2),(3 4)", "nan|a / 1 2 3 4|b"},
		{"version 1\n0 a.map 9 8 1 2 3 4 2", "1.5 2.5 3.5 4.5|0|a.map|9|8|2"},
	})
}
