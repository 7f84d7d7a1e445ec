package maps

import "testing"

const both = a + " | " + b

// A square in WKB, and in big-endian EWKB with heights and an SRID.
const (
	square    = "4 0,6 0,6 6,4 6,4 0"
	hexSquare = "01" + "03000000" + "01000000" + "05000000" +
		"0000000000001040" + "0000000000000000" + "0000000000001840" + "0000000000000000" + "0000000000001840" + "0000000000001840" +
		"0000000000001040" + "0000000000001840" + "0000000000001040" + "0000000000000000"
	hexTriangle = "00" + "a0000003" + "00000bfb" + "00000001" + "00000003" +
		"0000000000000000" + "0000000000000000" + "3ff0000000000000" + "4022000000000000" + "0000000000000000" + "3ff0000000000000" +
		"0000000000000000" + "4022000000000000" + "3ff0000000000000"
)

var goodTables = []good{
	{"geom,text\n" + hexSquare + ",POLYGON (@A)\n" + hexSquare + ",POLYGON (@B)\n", both, ""},
	{"P1 2 north,POLYGON (@A)\n", a, ""},
	{hexSquare + "\n" + hexTriangle, square + " | " + a, ""},
	{"id;geom;n\n1;\"" + hexSquare + "\";x\n2;\\x" + hexTriangle + ";y\n3;POLYGON (@B);z\n", square + " | " + a + " | " + b, ""},
	{" id | geom\n----+-----\n  1 | 0x" + hexTriangle + "\n(1 row)\n", a, "f:4:1: skipped 1 without geometry"},
	{"id,WKT\n00000000030000000001,POLYGON (@A)\n", a, ""},
	{"WKT,name\n\"POLYGON (@A)\",hall\n\"POLYGON (@B)\",\"a, \"\"b\"\"\nc\"\n", both, ""},
	{"id;area;Geometry\n1;40,5;POLYGON (@A)\n2;0,75;POLYGON (@B)", both, ""},
	{"type\twkt\nmap\tPOLYGON (@A)\n\tPOLYGON (@B)\n", both, ""},
	{"\tPOLYGON (@A)\tx\n\tPOLYGON (@B)\ty\n", both, ""},
	{"1,POLYGON (@A),x\n2, POLYGON (\n@B\n) ,y\n", both, ""},
	{"POLYGON (@A);hall\nPOLYGON (@B);shed\n", both, ""},
	{"wkt\nPOLYGON (@A)\n\"POLYGON (@B)\"\n", both, ""},
	{"\"POLYGON (@A)\"\n\"POLYGON (@B)\"\n", both, ""},
	{"id;g\n1;SRID=3067;POLYGON (@A)\n2;\"SRID=3067;POLYGON (@B)\"\n", both, ""},
	{"sep=;\n[Draft] Yard, north;\nPolygon (2024);\n;\nname;outline\n\nPoint (north);POLYGON (@A)\n;\n# later\n5\" pipe;POLYGON (@B)\n", both, ""},
	{"[Draft]\n{6F96-19FF},POLYGON (@A)\n", a, ""},
	{"#1,POLYGON (@A)\n# 3,POLYGON (@A)\n#2,POLYGON (@B)\n", both, ""},
	{"kind\tstate\twkt\nPolygon\tEmpty\tPOLYGON (@A)\n", a, ""},
	{"id,WKT\n1,POLYGON (@A)\n\ufeffid,WKT\n2,POLYGON (@B)\n", both, ""},
	{"name,WKT\nhall,POLYGON (@A)\nshed, old,POLYGON (@B)\n", both, ""},
	{"centre,outline\nPOINT (3 3),POLYGON (@A)\nPOINT (1 1),POLYGON (@B)\n", both, ""},
	{" id | geom\n----+-----\n  1 | POLYGON(@A)\n", a, ""},
	{"id,WKT\n1,#REF!\n2,POLYGON (@A)\n", a, "f:2:1: skipped 1 without geometry "},
	{"WKT,phone,note\nPOLYGON (@A),(09) 123,was POLYGON ((1 1))\n", a, ""},
	{"box,geometry\nPOLYGON (@B),POLYGON (@A)\n", a, `f:2:29: several columns hold polygons; only the one headed "geometry" is read`},
	{"id,WKT\n0,\n1,POLYGON (@A)\n2,NULL\n3,POINT (1 2)\n4\n", a, "f:2:1: skipped 3 without geometry, 1 POINT "},
}

var badTables = []bad{
	{"id,WKT\n1,\"POLYGON ((0 0, NaN 1))\"\n", `f:2:19: ring 1: the coordinate "NaN"`},
	{"id,WKT\n1,\"POLYGON ((0 0, 1\"\n2,\"POLYGON (@A)\"\n", "f:2:20: ring 1: found the end of the cell"},
	{"id,WKT\n1,\"POLYGON (@A)\n", "f:2:3: the quote is never closed"},
	{"id,WKT\n1,\"POLYGN (@A)\"\n2,\"POLYGON (@B)\"\n", `f:2:4: the cell "POLYGN ((0 0, 9 0, 0 9))" holds coordinates`},
	{"id,WKT\n1,\"POLYGON (@A)\"\n2,#REF!\n", `f:3:3: found "#", want a geometry`},
	{"id,WKT\n1,POLYGON (@A)\n2;POLYGON (@B)\n", `f:3:1: the cell "2;POLYGON ((1 1" holds coordinates`},
	{"id,WKT,n\n1,POLYGON (@A),\"x\n2,POLYGON (@B),y\"\n", `f:2:30: the cell "x\n2,POLYGON`},
	{"id,WKT\n1,POLYGON (@A), @B)\n", `f:2:30: the cell "(1 1" holds coordinates`},
	{"id,WKT\n1,POLYGON (@A) x\n", `f:2:29: found "x", want a geometry`},
	{"WKT,centre\nPOLYGON (@A),POINT (1 2\nPOLYGON (@B),POINT (1 2)\n", "f:2:27: the brackets of this POINT never close"},
	{"p,q\nPOLYGON (@A),POLYGON (@B)\n", "f:2:27: two columns hold polygons"},
	{"p,q\nPOLYGON (@A),\n,POLYGON (@B)\n", "f:3:2: two columns hold polygons"},
	{"id,WKT\n1,POINT (1 2)\n", "f:2:3: the file holds no polygon, just 1 POINT"},
	{"id,geom\n1,0103000020E61000000100000004000000\n", "f:2:3: the WKB is cut short"},
	{"id,geom\n1," + hexSquare + "\n2," + hexSquare[:100] + "\n", "f:3:3: the WKB is cut short"},
	{"id,geom\n1," + hexSquare + "AB\n", "f:2:3: byte 93 of the WKB: 1 more bytes follow"},
	{"id,geom\n1," + hexSquare + "\n2,1.03E+185\n", `f:3:3: found "1.03E+185", want a geometry`},
}

func TestTable(t *testing.T) {
	checkGood(t, Table, goodTables)
	checkBad(t, badTables)
}

func FuzzTable(f *testing.F) { fuzz(f, goodTables, badTables) }
