package points

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestArraysOfRows(t *testing.T) {
	checkFiles(t, Points, []fileCase{
		{"[[0, 0], [4, 0], [4, 3]]\n", "0 0 / 4 0 / 4 3"},
		{"\ufeff[\r\n\t[\r\n\t\t1,\r\n\t\t200\r\n\t],\r\n\t[\r\n\t\t4,\r\n\t\t3\r\n\t]\r\n]", "1 200 / 4 3"},
		{`[[1,2],null,[3],[null,1],["5","6"]]`, "1 2 / nan / nan / nan / 5 6"},
		{"[[NaN, 0], [4, 0]]", "nan / 4 0"},
		{`{"locations": [[1, 2], [3, 4]], "metrics": ["distance"]}`, "1 2 / 3 4"},
		{`{"name": "round", "stops": [{"x": 1, "y": 2}]}`, "1 2"},
		{`{"points": [[9, 9]], "x": 1, "y": 2}`, "1 2|[[9, 9]]"},
		{"[[0 0]\n [4 0]]", "0 0 / 4 0"},
		{"[" + strings.Repeat("[1, 2], ", 999) + "[1, 2]]", strings.Repeat("1 2 / ", 999) + "1 2"},
	})
	checkFiles(t, Pairs, []fileCase{
		{"[[1,2,3,4],[5,6,7,8]]", "1 2 3 4 / 5 6 7 8"},
		{"[[[1,2],[3,4]],[[5,6],[7,8]]]", "1 2 3 4 / 5 6 7 8"},
		{"[[1,2],[3,4]]\n[[5,6],[7]]\n", "1 2 3 4 / nan"},
	})
	assert.ErrorIs(t, read(t, "[[1,2],[3,4],[5", Points).err, errCutShort)
}

func TestMultiPointGivesARowForEachPoint(t *testing.T) {
	got := read(t, "id,WKT\na,\"MULTIPOINT (1 2, 3 4, 5 6)\"\nb,POINT (7 8)", Points)
	assert.Equal(t, []string{"1 2|a", "3 4|a", "5 6|a", "7 8|b"}, got.rows)
	assert.Equal(t, []int{2, 2, 2, 3}, got.lines)
	checkFiles(t, Points, []fileCase{
		{`{"type": "MultiPoint", "coordinates": [[1, 2], [3, 4], [5, 6], [7, 8]]}`, "1 2 / 3 4 / 5 6 / 7 8"},
		{collectionOf(featureOf(`{"x": 9, "y": 9}`, "MultiPoint", "[[1, 2], [3, 4]]")), "1 2|9|9 / 3 4|9|9"},
		{"MULTIPOINT (" + strings.Repeat("1 2, ", BatchSize) + "1 2)\n3 4\n", strings.Repeat("1 2 / ", BatchSize+1) + "3 4"},
		{"POINT (1 2); POINT (3 4)", "nan"},
	})
	checkFiles(t, Pairs, []fileCase{
		{"id,from,to\na,(1 2),(3 4)\nb,\"MULTIPOINT (1 2, 3 4)\",(5 6)", "1 2 3 4|a / nan|b"},
		{"MULTILINESTRING ((179 1, 180 2), (-180 2, -179 3))", "179 1 -179 3"},
	})
}

const tsplibFile = "NAME : two\nCOMMENT : 1 2 3\nTYPE: TSP\nDIMENSION : 2\nEDGE_WEIGHT_TYPE : MAN_2D\nNODE_COORD_SECTION\n 1 1.5e+00 2\n 2 4 3\nEOF\n"

func TestTSPLIB(t *testing.T) {
	changed := func(old, with string) string { return strings.ReplaceAll(tsplibFile, old, with) }
	for _, file := range []string{
		tsplibFile, changed("\n", "\r\n"), changed(" ", "\t"), changed("\n", ",,\n"), changed("EOF\n", ""), changed("EOF", "DEMAND_SECTION\n1 0\n2 7"),
		changed("NODE_COORD", "EDGE_WEIGHT_SECTION\n0 1 1\nDISPLAY_DATA"),
	} {
		checkFilesAs(t, Options{Kind: Points, NoTitles: true}, []fileCase{{file, "1.5 2|1 / 4 3|2"}})
		checkNotes(t, Options{Kind: Points}, []fileCase{{file, ""}})
	}
	checkFiles(t, Points, []fileCase{
		{strings.Replace(changed("MAN_2D", "GEO"), "1.5e+00 2", "38.75 -20.375", 1), "-20.625 39.25|1 / 3 4|2"},
		{changed("2 4 3", "2 4 3 1"), "1.5 2|1 / nan|2"},
		{"NAME: my stops\n1 2", "1 2"},
	})
	checkNotes(t, Options{Kind: Points}, []fileCase{{changed("MAN", "EUC"), "1: ...EUC_2D..."}, {changed(" 2 4", " 7 4"), `8: node "7" is point 2...`}})
	assert.ErrorContains(t, read(t, changed(" 2 4 3\n", ""), Points).err, "f:8: found 1 nodes, but DIMENSION is 2")
	assert.ErrorContains(t, read(t, changed("NODE_COORD", "EDGE_WEIGHT"), Points).err, "no NODE_COORD_SECTION")
	assert.ErrorContains(t, read(t, tsplibFile, Pairs).err, "holds points")
}

func TestKeptTypes(t *testing.T) {
	file := collectionOf(featureOf("{\"n\": 120, \"b\": true, \"none\": null, \"code\": \"007\", \"e\": \"\", \"list\": [1,\n 2], \"nan\": NaN, \"odd\": 007}", "Point", "[3, 4]"))
	checkFilesAs(t, Options{Kind: Points, KeepTypes: true}, []fileCase{
		{file, "3 4|\xff120|\xfftrue|\xffnull|007||\xff[1,2]|\xffnull|\xff7"},
		{"n,x,y\n120,3,4", "3 4|120"},
	})
}

// FuzzLists holds that no file of these forms panics, and that its rows do not depend on how it is cut.
func FuzzLists(f *testing.F) {
	for _, file := range []string{
		tsplibFile, "[[0, 0], [4, 0]]", `{"locations": [[1, 2]]}`, "id,WKT\na,\"MULTIPOINT (1 2, 3 4)\"", `60°10'30"N 24°30'W`, "x;y;level\n;;\n1.200;3;0\n1;2;1",
	} {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		opt := Options{Kind: Points, KeepTypes: true}
		whole := readWith("f", strings.NewReader(file), opt, 1<<16)
		assert.Equal(t, whole.rows, readWith("f", strings.NewReader(file), opt, 20).rows)
	})
}
