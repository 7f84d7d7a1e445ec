package points

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNamedColumns(t *testing.T) {
	checkFiles(t, Pairs, []fileCase{
		{"ty tx sy sx\n4 3 2 1\n4,3,2,1\n(4; 3) (2; 1)", "1 2 3 4 / 1 2 3 4 / 1 2 3 4"},
		{"(sy, sx) (ty, tx)\n(2, 1) (4, 3)", "1 2 3 4"},
		{"# id sy sx ty tx\n7 2 1 4 3", "1 2 3 4|7"},
		{"# id sx sy tx ty\n1 2 3 4", "1 2 3 4"},
		{"#,sx,sy,tx,ty\n7,1,2,3,4", "1 2 3 4|7"},
		{",sx,sy,tx,ty\n0,1,2,3,4", "1 2 3 4|0"},
		{"sx;sy;tx;ty;\n1;2;3;4;", "1 2 3 4|"},
		{"id, sx, sy, tx, ty\n a , 1, 2, 3, 4 # note", "1 2 3 4|a"},
		{"id sx sy tx ty\n\"a b\"  1\t2 3 4", "1 2 3 4|a b"},
		{"id sx sy tx ty\na b,1,2,3,4", "1 2 3 4|a b"},
		{"id\tsx\tsy\ttx\tty\nHall 2, west\t1,5\t2\t3\t4", "1.5 2 3 4|Hall 2, west"},
		{"sep=;\r\n\"id\";\"sx\";\"sy\";\"tx\";\"ty\"\r\n\"a;b\";\"1,5\";2;3;4", "1.5 2 3 4|a;b"},
		{"sep=:\n1:2:3:4", "1 2 3 4"},
		{"| id | sx | sy | tx | ty |\n|---|---|---|---|---|\n| a | 1 | 2 | 3 | 4 |", "1 2 3 4||a|"},
		{"id,\"start\nx\",\"start\ny\",end x,end y\na,1,2,3,4", "1 2 3 4|a"},
		{"sx,sy,tx,ty,note\n1,2,3,4\n1,2,3,4,a,,\n1,5,2,3,4,a\n1,2,3\n,,,,\n,,,,a", "1 2 3 4| / 1 2 3 4|a / nan|4 / nan| / nan|a"},
		{"id,sx,sy,tx,ty\n5\" pipe,1,2,3,4\n\"#5\",1,2,3,4\n#6,1,2,3,4", "1 2 3 4|5\" pipe / 1 2 3 4|#5"},
		{"id sx sy tx ty\na b 1 2 3 4\n1 2 3 4", "nan|a / nan|1"},
		{"sx,sy,tx,ty\n1,2,3,4\nsx,sy,tx,ty\n1,2,3,4", "1 2 3 4 / nan / 1 2 3 4"},
	})
	checkFiles(t, Points, []fileCase{
		{"name,lat,lon\nA,60.2,24.9", "24.9 60.2|A"},
		{"WKT,name\n\"POINT (1 2)\",a\nPOINT EMPTY,b", "1 2|a / nan|b"},
		{"WKT\nPOINT (1 2)", "1 2"},
	})
	assert.Equal(t, []string{"column1", "Näme"}, read(t, ",x,N\xe4me,y\n", Points).columns)
}

func TestScenarios(t *testing.T) {
	const centres = "1.5 2.5 3.5 4.5"
	checkFiles(t, Pairs, []fileCase{
		{"version 1\n0\tmaps/a.map\t9\t8\t1\t2\t3\t4\t2.8\n", centres + "|0|maps/a.map|9|8|2.8"},
		{"Version 1.0\r\n0 a b.map 9 8 1 2 3 4 2.8\r\n", centres + "|0|a b.map|9|8|2.8"},
		{"version 1\n0\tlevel 2\t9\t8\t1\t2\t3\t4\t2,8\n", centres + "|0|level 2|9|8|2,8"},
		{"0 a.map 9 8 1 2 3 4 2.8\n", centres + "|0|a.map|9|8|2.8"},
		{"version 1\n0 a.map 9 8 1 2 3 4\n0 a.map 9 8 1 2 3 4 5 6\n", "nan||||| / nan|||||"},
		{"version 1\n0 a.map 9 8 1.5 2 3 4 5\n", "nan|0|a.map|9|8|5"},
		{"version 1\n", ""},
	})
}

func TestScenarioOfAnotherSize(t *testing.T) {
	for _, sep := range []string{"\t", " "} {
		file := strings.ReplaceAll("version 1\n0 a.map 9 8 1 2 3 4 5\n0 b.map 512 256 1 2 3 4 5\n0 b.map 512 256 1 2 3 4 5\n", " ", sep)
		got := readAs(t, file, Options{Map: Map{Columns: 9, Rows: 8, Cells: true}})
		assert.Equal(t, "1 2 3 4|0|a.map|9|8|5", got.rows[0])
		assert.Equal(t, []string{`3: the scenario is for a map of 512 by 256 cells, but the index has 9 by 8; check that the index was built from "b.map"`}, got.notes)
		assert.Empty(t, read(t, file, Pairs).notes)
		assert.Equal(t, "3 5 7 9|0|a.map|9|8|5", readAs(t, file, Options{Map: Map{CellSize: 2}}).rows[0])
	}
}

func TestRowsAndColumns(t *testing.T) {
	grid := Options{Map: Map{Columns: 9, Rows: 8}}
	cells := Options{Map: Map{Columns: 9, Rows: 8, Cells: true}}
	for _, file := range []string{"start_row,start_col,goal_row,goal_col\n1,2,3,4", "from (row col);to (row col)\n(1, 2);(3, 4)", `{"row1":1,"col1":2,"row2":3,"col2":4}`} {
		got := readAs(t, file, grid)
		assert.Equal(t, []string{"2 1 4 3"}, got.rows)
		assert.Equal(t, []string{"1: " + errCellNumbers.Error()}, got.notes)
		assert.Empty(t, readAs(t, file, cells).notes)
		assert.Empty(t, read(t, file, Pairs).notes)
	}
	checkFilesAs(t, cells, []fileCase{
		{"r1,c1,r2,c2\n1,2,3,4", "2 1 4 3"},
		{"src_x,src_y,dst_x,dst_y\n1,2,3,4", "1 2 3 4"},
		{"sx,sy,tx,ty,srow,scol,trow,tcol\n0,0,0,0,1,2,3,4", "2 1 4 3|0|0|0|0"},
	})
}

func TestWKT(t *testing.T) {
	for _, point := range []string{
		"POINT Z (1 2 0)", "POINTZ(1 2 0)", "point m (1 2 7)", "POINT ZM (1 2 3 NaN)", "POINT (1 2 3)", "SRID=3067;POINT(1 2)", "MULTIPOINT ((1 2))",
		"MULTIPOINT Z (1 2 3)", "POINT (1, 2)", "0101000000000000000000F03F0000000000000040",
	} {
		checkFiles(t, Points, []fileCase{{point, "1 2"}, {"WKT,name\n\"" + point + "\",a", "1 2|a"}, {"name\tplace\na\t" + point, "1 2|a"}})
	}
	for _, pair := range []string{
		"LINESTRING Z (1 2 0, 3 4 0)", "LINESTRING (1 2, 9 9, 3 4)", "MULTILINESTRING ((1 2, 9 9), (9 9, 3 4))", "POINT Z (1 2 0); POINT Z (3 4 0)", "MULTIPOINT (1 2, 3 4)",
	} {
		checkFiles(t, Pairs, []fileCase{{pair, "1 2 3 4"}, {"id,wkt\na,\"" + pair + "\"", "1 2 3 4|a"}})
	}
	for line, want := range map[string]string{
		"POINT ZM (1 2 3 4)": "found a point, want a pair", "LINESTRING EMPTY": "empty", "POLYGON ((0 0, 1 0, 1 1, 0 0))": "a polygon",
		"MULTILINESTRING ((1 2, 5 5), (9 9, 3 4))": "2 separate parts", "LINESTRING (1 2, 3 1e200)": "too large", "LINESTRING Z (1 2 0, 3 4": "found 6 fields",
	} {
		got := read(t, line+"\n1 2 3 4", Pairs)
		if assert.Equal(t, []string{"nan", "1 2 3 4"}, got.rows, line) {
			assert.Contains(t, got.faults[0], want)
		}
	}
}

func TestWholePointsInFields(t *testing.T) {
	checkFiles(t, Pairs, []fileCase{
		{"order,from,to\n17,\"(1.5, 2)\",\"(4, 6)\"", "1.5 2 4 6|17"},
		{"order,origin,destination\n17,POINT (1.5 2),POINT Z (4 6 0)", "1.5 2 4 6|17"},
		{"Title\nto;from\n[4, 6];(1,5; 2)", "1.5 2 4 6"},
		{"order,depot,shop\nA,(1.5, 2),(4, 6)\nB,(1, 2),\nC,\"1, 2\",3 4", "1.5 2 4 6|A / nan|B / 1 2 3 4|C"},
		{"order,from,to\nA,unknown,unknown\nB,(1 2),(3 4)", "nan|A / 1 2 3 4|B"},
		{"size,to,from\n(9 9),(3 4),(1 2)", "1 2 3 4|(9 9)"},
		{"id,from_latlon,to_latlon\na,(60 25),POINT (26 61)", "25 60 26 61|a"},
		{"id,geometry,goal\na,POINT (1 2),POINT (3 4)", "1 2 3 4|a"},
		{"id,route\na,LINESTRING (1 2, 3 4)", "1 2 3 4|a"},
		{"from,to\n(1, 2),(3, 4)\n1 2 3 4", "1 2 3 4 / 1 2 3 4"},
		{"order,from,to\n", ""},
		{"size,from,to\n(9 9),,(3 4)\n(9 9),(1 2),(3 4)", "nan|(9 9) / 1 2 3 4|(9 9)"},
		{"id,from,to,note\n1,2,3,4", "1 2 3 4"},
	})
	checkFiles(t, Points, []fileCase{
		{"name,place\nnorth,\"(1,5)\"\nsouth,\"(2, 3)\"", "1 5|north / 2 3|south"},
		{"name;location;price\na;;1,5\nb;(1, 2);2,5", "nan|a|1,5 / 1 2|b|2,5"},
		{"north,\"(1, 2)\"\nsouth,\"(2, 3)\"", "nan / nan"},
		{"Shelves, all\n1,5;2", "1.5 2"},
		{"a;b\n1,5;2,5", "1.5 2.5"},
	})
	assert.ErrorContains(t, read(t, "a,b,c\n(1 2),(3 4),(5 6)", Pairs).err, "f:1: the header does not tell")
}
