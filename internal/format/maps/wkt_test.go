package maps

import (
	"bytes"
	"testing"
)

var goodWKT = []good{
	{"POLYGON (@A, @B)", a + " / " + b, ""},
	{"polygon(@A)", a, ""},
	{"MultiPolygon\n(\n\t(@A,\n@B),\nEMPTY,(@B)\n)\n", a + " / " + b + " | " + b, ""},
	{"POLYGON((0. +0,9e0 .0,0 0.9E+1))", a, ""},
	{"POLYGON Z ((0 0 1,9 0 NaN,0 9 1))", a, ""},
	{"POLYGONM((0 0 1,9 0 1,0 9 1))", a, ""},
	{"polygon zm((0 0 1 2,9 0 1 2,0 9 1 2))", a, ""},
	{"SRID=4326;POLYGON((0 0 1,9 0 1,0 9 1))", a, ""},
	{"POLYGON EMPTY\nMULTIPOLYGON Z EMPTY\nGEOMETRYCOLLECTION EMPTY\nPOLYGON(@A)", a, ""},
	{"POLYGON(@A),POLYGON(@B);", a + " | " + b, ""},
	{"# yard\nPOLYGON(@A)\n# POLYGON(@A)\n#POLYGON(@A)\n\nPOLYGON(@B) # shed\n", a + " | " + b, ""},
	{"POLYGON(@A) # yard\nPOLYGON(@B)", a + " | " + b, ""},
	{"GEOMETRYCOLLECTION(POLYGON(@A),GEOMETRYCOLLECTION(POINT(1 2),MULTIPOLYGON((@B))))", a + " | " + b, "f:1:64: skipped 1 POINT "},
	{"POINT EMPTY\nMULTIPOINT((1 2),(3 4))\nPOLYGON(@A)\nPOINT(1 2)", a, "f:1:1: skipped 2 POINT, 1 MULTIPOINT "},
	{"TIN((@B))\nTRIANGLE(@A)", a, "f:1:1: skipped 1 TIN (the first is here); turn surfaces into polygons"},
	{"CURVEPOLYGON Z (COMPOUNDCURVE Z ((0 0 1,9 0 1), CIRCULARSTRING Z (9 0 1,6 3 1,0 9 1)))", "0 0,9 0,9 0,6 3,0 9", ""},
	{"MultiSurface((@A, @B), EMPTY, CurvePolygon(LineString@B), POLYGON(@A))", a + " / " + b + " | " + b + " | " + a, ""},
	{"MULTICURVE(CIRCULARSTRING(0 0,2 0,0 0))\nPOLYGON(@A)", a, "f:1:1: skipped 1 MULTICURVE "},
}

var badWKT = []bad{
	{"POLYGON EMPTY", "f: the file holds no polygon"},
	{"LINESTRING@A", "f:1:1: the file holds no polygon, just 1 LINESTRING"},
	{"CURVEPOLYGON(CIRCULARSTRING(0 0,1 1,2 0,0 0))", "f:1:28: ring 1: this CIRCULARSTRING has 4 points"},
	{"CURVEPOLYGON(POINT(1 2))", `f:1:14: found "POINT", want "(" or CIRCULARSTRING`},
	{"POLYGON@A", `f:1:9: ring 1: found "0", want "(" or EMPTY`},
	{"POLYGON((@A))", `f:1:10: ring 1: found "(", want a number`},
	{"POLYGON(@A", `f:1:24: ring 1: found the end of the file, want "," or ")"`},
	{"POLYGON(@A), @B)", `f:1:27: found "(", want a geometry`},
	{"POLYGON(@A)\nPOLYGN(@B)", `f:2:1: found "POLYGN", want a geometry`},
	{"POLYGON(@A)\nLINESTRING(0 0,1 1\nPOLYGON(@B)", "f:2:1: the brackets of this LINESTRING never close"},
	{"POLYGON(@A)\nPOINT(0 0)\nPOINT 1 2", `f:3:7: found "1", want "(" or EMPTY`},
	{"POLYGON((0 0,9 0 9 9,0 9))", `f:1:14: ring 1: the point "9 0 9 9" does not have 2 coordinates`},
	{"POLYGON((0,5 0,5, 9 0))", `f:1:10: ring 1: the point "0" does not have 2 coordinates`},
	{"POLYGON((0 0 9 0 0 9))", `f:1:10: ring 1: the point "0 0 9 0 0" does not have 4 coordinates`},
	{"POLYGON Z (@A)", `f:1:13: ring 1: the point "0 0" does not have 3 coordinates`},
	{"POLYGON((0 0;9 0))", `f:1:13: ring 1: found ";", want a number, "," or ")"`},
	{"POLYGON((0 0,9-1 0))", `f:1:14: ring 1: found "9-1", want a number`},
	{"POLYGON(@A,\n(nan 0))", `f:2:2: ring 2: the coordinate "nan" is not a finite number`},
	{"POLYGON((0 -inf))", `f:1:12: ring 1: the coordinate "-inf" is not a finite number`},
}

func TestWKT(t *testing.T) {
	checkGood(t, WKT, goodWKT)
	checkBad(t, badWKT)
}

func FuzzWKT(f *testing.F) { fuzz(f, goodWKT, badWKT) }

func BenchmarkWKT(b *testing.B) {
	buf := bytes.NewBufferString("POLYGON (")
	coast(buf, "(", "%.4f %.4f", ")")
	buf.WriteString(")")
	benchmarkRead(b, buf.Bytes())
}
