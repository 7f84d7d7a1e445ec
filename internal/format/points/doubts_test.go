package points

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/format/crs"
	"l1sp/internal/geom"
)

// checkNotes takes a pattern for all notes of each file, with " / " between them.
func checkNotes(t *testing.T, opt Options, cases []fileCase) {
	t.Helper()
	for _, tc := range cases {
		got := readAs(t, tc.file, opt)
		assert.NoError(t, got.err, "%q", tc.file)
		assert.Regexp(t, "^"+strings.ReplaceAll(tc.want, "...", "[^/]*")+"$", strings.Join(got.notes, " / "), "%q", tc.file)
	}
}

func TestOneNumberShowsWhatMarksThousands(t *testing.T) {
	checkFiles(t, Pairs, []fileCase{
		{"sx\tsy\ttx\tty\n384,990\t6,672,010\t385,050\t6,672,010\n1,001\t2\t3\t4.5", "384990 6.67201e+06 385050 6.67201e+06 / 1001 2 3 4.5"},
	})
	checkFiles(t, Points, []fileCase{
		{"384,990\t6,672,010\n1,200\t950\n1,5\t2", "384990 6.67201e+06 / 1200 950 / 1.5 2"},
		{"384.990;6.672.010\n1.200;950\n1,5;2", "384990 6.67201e+06 / 1200 950 / 1.5 2"},
		{"id;x;y\na;-1.200;1.234,5\nb;1.200;950", "-1200 1234.5|a / 1200 950|b"},
		{"id|x|y\na|1,234.5|2,500\nb|1,200|950", "1234.5 2500|a / 1200 950|b"},
		{"id,x,y\na,\"384,990\",\"6,672,010\"\nb,\"1,200\",950\nc,1,2", "384990 6.67201e+06|a / 1200 950|b / 1 2|c"},
		{"id,x,y\na,\"384.990\",\"6.672.010\"\nb,1.200,950\nc,1,2", "384990 6.67201e+06|a / 1200 950|b / 1 2|c"},
		{"1.234.567\t1,500", "1.234567e+06 1.5"},
	})
}

func TestMarkThatMayBeForThousandsGetsAWarning(t *testing.T) {
	checkNotes(t, Options{Kind: Points}, []fileCase{
		{"500\t800\n# 1,200\n1,200\t950\n1,300\t2", "3: a mark before three digits..."},
		{"id;x;y\r\n1.000;500;800\r\nb;1.200;950\r\n", "3: a mark before three digits..."},
		{"384,990\t672,010", "1: a mark before three digits..."},
		{"1,5;2\n1,200;950", ""},
		{"1;2\n1,200;9,5", ""},
		{"1.200\t950\n", ""},
		{"1.200 950\n", ""},
		{"1,200\n", ""},
	})
}

func TestDegreesAsPeopleWriteThem(t *testing.T) {
	for _, line := range []string{
		`-24.5°,60.175°`, `60.175N 24.5W`, `24.5W,60.175N`, `N 60.175, W 24.5`, `60.175° N, 24.5° W`, `60,175°N;24,5°W`, `(60.175N, 24.5W)`,
		`60°10'30"N 24°30'00"W`, `60° 10′ 30″ N, 24° 30′ W`, `60°10’30”N	24°30’W`, `N60°10.5' W024°30.0'`, `60 10 30 N 24 30 0 W`,
		`60:10:30N,24:30:00W`, `60d10m30sN 24d30mW`, `-24°30' 60°10'30''`, `"60°10'30""N","24°30'W"`, "60\xb010'30\"N,24\xb030'W",
	} {
		checkFiles(t, Points, []fileCase{{line, "-24.5 60.175"}})
	}
	checkFiles(t, Points, []fileCase{
		{"lat,lon\n60.5°,24.5°\n60.5N,24.5E\n24.5E,60.5N\n0.5S,24.5", "24.5 60.5 / 24.5 60.5 / 24.5 60.5 / 24.5 -0.5"},
		{"id,lat,lon\na,\"60°10'30\"\"\",-0°30'\nb,60°10'30\"S,24°E", "-0.5 60.175|a / 24 -60.175|b"},
		{"id,latlon\na,\"60.5°N, 24.5°E\"\nb,\"60.5°, 24.5°\"", "24.5 60.5|a / 24.5 60.5|b"},
		{"id,place\na,\"60.5°N, 24.5°E\"", "24.5 60.5|a"},
		{`{"lat": "60.5N", "lon": "24.5W"}`, "-24.5 60.5"},
		{"1 2\n60N,24N\n-60°S,24°E\n60°75'N,24°E\n60N,24\n384,990E;2N", "1 2 / nan / nan / nan / nan / nan"},
	})
	checkFiles(t, Pairs, []fileCase{{"from_lat,from_lon,to_lat,to_lon\n60.0005N,24.999E,60.0005°,25.002°", "24.999 60.0005 25.002 60.0005"}})
}

func TestNorthBeforeEast(t *testing.T) {
	for _, header := range []string{"N,E", "n;e", "N E", "N (m),E (m)", "Hochwert;Rechtswert", "Nord\tOst", "X (north),Y (east)", "X (Northing),Y (Easting)"} {
		checkFiles(t, Points, []fileCase{{header + "\n5010 990", "990 5010"}})
	}
	checkFiles(t, Points, []fileCase{{"P,N,E,Z,D\n1,5010,990,7,peg", "990 5010|1|7|peg"}, {"n,e,x,y\n1,2,3,4", "3 4|1|2"}})
	checkFiles(t, Pairs, []fileCase{{"N1,E1,N2,E2\n1,2,3,4", "2 1 4 3"}, {"to_n,to_e,from_n,from_e\n1,2,3,4", "4 3 2 1"}})
	checkNotes(t, Options{Kind: Points}, []fileCase{{"北,东\n1,2", "1: the header ... is not understood..."}, {"Shelves, all\n1 2", ""}})
}

func TestDegreesOnAMapInMetres(t *testing.T) {
	town := geom.Box{Min: geom.Point{X: 385000, Y: 6672000}, Max: geom.Point{X: 385040, Y: 6672030}}
	files := []string{
		"name,lon,lat\na,24.92,60.16\nb,24.93,60.16", "lat,lon\n60.16,24.92", "latlon\n(60.16, 24.92)", "24.92°,60.16°", "SRID=4326;POINT (24.92 60.16)",
		`{"lng": 24.92, "lat": 60.16}`, collectionOf(featureOf("{}", "Point", "[24.92, 60.16]")),
	}
	for _, file := range files {
		for _, m := range []Map{{CRS: crs.FromName("EPSG:3067"), Box: town}, {Box: town}} {
			checkNotes(t, Options{Kind: Points, Map: m}, []fileCase{{file, `\d: the points seem to be in degrees...`}})
		}
		checkNotes(t, Options{Kind: Points, Map: Map{LonLat: true, CRS: crs.FromName("EPSG:4326")}}, []fileCase{{file, ""}})
	}
	floor := Map{Box: geom.Box{Max: geom.Point{X: 1000, Y: 1000}}}
	checkNotes(t, Options{Kind: Points, Map: floor}, []fileCase{{files[len(files)-1], ""}, {"lon,lat\n500,500", ""}})
}

func TestRowOfEmptyValues(t *testing.T) {
	for _, tc := range []struct{ file, rows, notes, withoutTitles string }{
		{"x,y\n1,1\n,\n3,3", "1 1 / 3 3", "3: the row's values...", "1 1 / nan / 3 3"},
		{"id;x;y\r\n;;\r\na;3;3", "3 3|a", "2: the row's values...", "nan| / 3 3|a"},
		{"\t\n3\t3", "3 3", "1: the row's values...", "nan / 3 3"},
		{"id,place\n\"\",\"\"\na,(3 3)", "3 3|a", "2: the row's values...", "nan| / 3 3|a"},
		{",\nx,y\n\n3,3\n  \n", "3 3", "", "3 3"},
	} {
		checkFiles(t, Points, []fileCase{{tc.file, tc.rows}})
		checkNotes(t, Options{Kind: Points}, []fileCase{{tc.file, tc.notes}})
		checkFilesAs(t, Options{Kind: Points, NoTitles: true}, []fileCase{{tc.file, tc.withoutTitles}})
	}
}

func TestSeveralLevelsOnAMapOfOne(t *testing.T) {
	checkNotes(t, Options{Kind: Points}, []fileCase{
		{"level,x,y\n0,5,5\n0.0,5,5\n3,5,5\n4,5,5", `4: the points lie on several levels, such as "0" and "3"...`},
		{"Floor No;WKT\nG;POINT (1 2)\nB1;POINT (1 2)", "3: the points lie on several levels..."},
		{collectionOf(featureOf(`{"storey": 1}`, "Point", "[1, 2]"), featureOf(`{"storey": 2}`, "Point", "[1, 2]")), "3: the points lie on several levels..."},
		{"level,x,y\n2,5,5\n2,6,6", ""},
		{"stock_level,x,y\n2,5,5\n7,6,6", ""},
	})
	checkNotes(t, Options{}, []fileCase{{"sx,sy,from_floor,tx,ty,to_floor\n1,2,0,3,4,1", "2: the points lie on several levels..."}})
}
