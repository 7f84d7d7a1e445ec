package points

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	namedStoreys    = Map{Storeys: []string{"B1", "G", "Roof deck", "Zwischengeschoß"}}
	numberedStoreys = Map{Storeys: []string{"-1", "0", "2.5"}}
)

func TestFormsOfAPairWithStoreys(t *testing.T) {
	for _, file := range []string{
		"1.5 2 G 3 4 B1\n", "Title\n1.5,2,G,3,4,B1\r\n", "1,5;2;G;3;4;B1", "1.5\t2\tg\t3\t4\tb1 # note", "(1.5, 2, G) (3, 4, B1)", `"1.5","2","G","3","4","B1"`,
		`[[[1.5, 2, "G"], [3, 4, "B1"]]]`, "LINESTRING Z (1.5 2 1, 9 9 1, 3 4 0)", "POINT (1.5 2 1) POINT ZM (3 4 0 7)", "tx ty sx sy\n3 4 B1 1.5 2 G",
		"from_floor,from_x,from_y,to_floor,to_x,to_y\nG,1.5,2,B1,3,4\n", "to_level;tx;ty;sx;sy;Start Level\nB1;3;4;1,5;2;G # note\n",
		"x1,y1,z1,x2,y2,z2\n1.5,2,G,3,4,B1\n", "sx,sy,level0,tx,ty,level1\n1.5,2,G,3,4,B1", "x y storey x y storey\n1.5 2 G 3 4 B1",
		"x1,y1,level,x2,y2,level.1\n1.5,2,G,3,4,B1", "shop_floor,depot_x,depot_y,shop_x,shop_y,depot_floor\nB1,1.5,2,3,4,G",
		"to,from\n(3 4 B1),\"(1.5, 2, G)\"", "from,from_floor,to,to_floor\n(1.5 2),G,(3 4),B1", "WKT,sstorey,tstorey\n\"LINESTRING (1.5 2, 3 4)\",G,B1",
		`{"from": [1.5, 2, "G"], "to": [3, 4, "B1"]}`, `{"sx": 1.5, "sy": 2, "s_storey": "G", "tx": 3, "ty": 4, "t_storey": "B1"}`,
		collectionOf(featureOf("{}", "LineString", "[[1.5, 2, 1], [3, 4, 0]]")),
		collectionOf(featureOf(`{"from_level": "G", "to_level": "B1"}`, "LineString", "[[1.5, 2, 30], [3, 4, 27]]")),
	} {
		checkFilesAs(t, Options{Map: namedStoreys}, []fileCase{{file, "1.5 2 3 4 on [1 0]"}})
	}
	checkFilesAs(t, Options{Map: namedStoreys}, []fileCase{
		{"id,level,sx,sy,tx,ty\na,G,1,2,3,4\n", "1 2 3 4 on [1 1]|a"},
		{"x,y,storey,site_x,site_y,site_storey,status\n1,2,G,3,4,B1,ok", "1 2 3 4 on [1 0]|ok"},
		{"from_floor,sx,sy,tx,ty\nG,1,2,3,4", "nan|G"},
		{"1 1 G 4 4\n1 1 4 4\n1 1 G 4 4 7\n1 1 G 4 4 B1\n1 1 G 4 4 G 9\nLINESTRING M (1 2 0, 3 4 0)", "nan / nan / nan / 1 1 4 4 on [1 0] / nan / nan"},
	})
}

func TestFormsOfAPointWithAStorey(t *testing.T) {
	checkFilesAs(t, Options{Kind: Points, Map: namedStoreys}, []fileCase{
		{"1 2 \"Roof deck\"\n1,2,roof deck\n1 2 Zwischengescho\xdf\n1 2 1", "1 2 on [2] / 1 2 on [2] / 1 2 on [3] / nan"},
		{"name,Floor,lat,lon\na,G,60N,24E\nb,,60,24\n", "24 60 on [1]|a / nan|b"},
	})
	checkFilesAs(t, Options{Kind: Points, Map: numberedStoreys}, []fileCase{
		{"1 2 -1\n1 2 0.0\n1;2;2,5\n1 2 −1\n1,5;2\n", "1 2 on [0] / 1 2 on [1] / 1 2 on [2] / 1 2 on [0] / nan"},
		{"x,y,z,level\n1,2,33.5,0\n", "1 2 on [1]|33.5"},
		{"[[1,2,0],[3,4,2.5]]", "1 2 on [1] / 3 4 on [2]"},
		{"MULTIPOINT Z (1 2 -1, 3 4 1, 5 6 0)", "1 2 on [0] / nan / 5 6 on [1]"},
		{collectionOf(featureOf("{}", "Point", "[1, 2, -1]"), featureOf(`{"level": 0}`, "MultiPoint", "[[1, 2], [3, 4]]")), "1 2 on [0] / 1 2 on [1] / 3 4 on [1]"},
	})
	checkFilesAs(t, Options{Kind: Points, Map: Map{Storeys: []string{"G"}}}, []fileCase{{"1 2\n1 2 G\n1 2 B1\n3 4\n", "1 2 on [0] / 1 2 on [0] / nan / 3 4 on [0]"}})
}

func TestFaultsListTheStoreys(t *testing.T) {
	got := readAs(t, "1 2\n1 2 7\nPOINT Z (1 2 9)\n1 2 3 4\n", Options{Kind: Points, Map: namedStoreys})
	require.Len(t, got.faults, 4)
	for i, cause := range []string{"has no storey", `no storey "7"`, "the z 9", "found 4 fields, want 3"} {
		assert.Contains(t, got.faults[i], cause)
		assert.Contains(t, got.faults[i], `one of "B1", "G", "Roof deck"`)
	}
}

func TestNamesReadBackAsWords(t *testing.T) {
	names := []string{"G", "g", "Roof deck", `5" slab`, "#2", "a #2", "0;1", "L1 (west)", "1,5", "1.OG"}
	storeys := NewStoreys(names)
	for storey, name := range names {
		line := storeys.AppendWord(append(storeys.AppendWord([]byte("1 2 "), storey), " 3 4 "...), storey)
		got := readAs(t, string(line)+"\n", Options{Map: Map{Storeys: names}})
		assert.Equal(t, []string{strings.ReplaceAll("1 2 3 4 on [n n]", "n n", string([]byte{'0' + byte(storey), ' ', '0' + byte(storey)}))}, got.rows, name)
	}
}

// FuzzPlainSpots holds the quick reader of lines with storeys against the general one.
func FuzzPlainSpots(f *testing.F) {
	for _, line := range []string{"1.5 2 0 3 4e1 -1\n", "1,2,2.5,3,4,0\r\n", "1,5;2;0;3;4;0\n", "1\t2\t0\t3\t4\t0\n"} {
		_, _, size := NewStoreys(numberedStoreys.Storeys).scanLine([]byte(line), 2, dialectOf([]byte(line)))
		require.Equal(f, len(line), size, "the quick reader left %q", line)
		f.Add([]byte(line))
	}
	l := (&Options{storeys: NewStoreys(numberedStoreys.Storeys)}).bareLayout()
	f.Fuzz(func(t *testing.T, b []byte) {
		quick, quickStoreys, size := l.storeys.scanLine(b, 2, dialectOf(b))
		if size == 0 {
			readAs(t, string(b), Options{Map: numberedStoreys})
			return
		}
		var s rowScratch
		v, _, err := l.read([]byte(strings.TrimRight(string(b[:size]), "\r\n")), &s)
		require.NoError(t, err)
		storeys, err := l.readStoreys(nil, s.hints)
		require.NoError(t, err)
		assert.Equal(t, v, quick)
		assert.Equal(t, storeys, quickStoreys)
	})
}
