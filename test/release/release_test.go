package release

import (
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/testkit/program"
)

var record = flag.String("record", "", "write the golden files with this `binary` of the first release")

// A subject is a map and the flags with which it is built.
type subject struct {
	name, build string
	rotate      float64 // as in build
	lonLat      bool
}

var subjects = []subject{
	{name: "yard", build: "yard.json"},
	{name: "yard-no-table", build: "yard.json --engine trees"},
	{name: "yard-labels", build: "yard.json --engine labels"},
	{name: "yard-clearance", build: "yard.json --clearance 0.75"},
	{name: "yard-rotated", build: "yard.json --rotate 30 --engine labels", rotate: 30},
	{name: "dungeon", build: "dungeon.map"},
	{name: "sheds", build: "sheds.wkt --obstacles"},
	{name: "sheds-fenced", build: "sheds.wkt --obstacles --within fence.wkt --clearance 0.5 --engine labels"},
	{name: "sheds-degrees", build: "sheds.geojson --obstacles --lonlat --rotate 20", rotate: 20, lonLat: true},
}

// length returns the length of a segment in the subject's metric. In degrees it
// is only good for comparing one path with another.
func (s subject) length(dx, dy float64) float64 {
	if s.lonLat {
		const eastPerNorth = 0.6446 // a degree's lengths at 50 degrees north
		dx *= eastPerNorth
	}
	sin, cos := math.Sincos(s.rotate * math.Pi / 180)
	return math.Abs(dx*cos+dy*sin) + math.Abs(dy*cos-dx*sin)
}

// questions are asked of every index, in a folder that prepare has filled.
var questions = []string{
	"info index",
	"info index --json",
	"sample index -n 4",
	"sample index -n 3 --seed 77 --points",
	"query index pairs",
	"query index --threads 3 < pairs",
	"query - few --method scan < index",
	"query index pairs --method dc --stats",
	"query index pairs --path",
	"query index pairs --path --path-style axis",
	"query index pairs --snap 1.3",
	"query index few.csv --format csv",
	"query index few.csv --format csv --path",
	"query index few.csv --format jsonl --path --path-style axis",
	"query index few.csv --format geojson",
	"query index few --format geojson --path",
	"matrix index points",
	"matrix index - sites.csv --threads 1 < points",
	"matrix index sites.csv --format csv",
	"nearest index points sites.csv -k 3",
	"nearest index sites.csv < points",
	"nearest index sites.csv sites.csv --count 2 --format jsonl",
	"draw index few.csv --path-style axis --title Routes --size 400 -o -",
	"draw index --graph --flip-y --size 200 --format png -o -",
}

func TestIndexesAnswerAsInTheRelease(t *testing.T) {
	tool := toolUnderTest(t)
	for _, s := range subjects {
		oldIndex := filepath.Join("testdata", "index", s.name+".bin")
		if *record != "" {
			recordInputs(t, s, oldIndex)
		}
		golden := filepath.Join("testdata", "golden", s.name+".txt")
		t.Run(s.name+"/version 1", func(t *testing.T) {
			t.Parallel()
			f := prepare(t, tool, s)
			f.write("index", readFile(t, oldIndex))
			f.check(golden, questions, comparison{subject: s})
		})
		if *record != "" {
			continue
		}
		t.Run(s.name+"/fresh", func(t *testing.T) {
			t.Parallel()
			f := prepare(t, tool, s)
			f.mustRun("build " + s.build + " -o index")
			f.check(golden, questions, comparison{subject: s, fresh: true})
		})
	}
}

// Each of these has its own way to fail, or to succeed.
var oddities = []string{
	"", "quary", "completion tcsh", "query", "query none", "query .", "query yard.json", "query cut",
	"query index none", "query index index", "query index - -", "query index pairs --fast",
	"query index pairs --snap -1", "query index pairs --threads 1.5", "query index pairs --format xml",
	"query index pairs --path-style round", "query index empty", "query index yard.json", "query index messy",
	"query index messy --format csv", "query index few few --format=CSV", "query -- index few",
	"matrix index", "matrix index points empty", "matrix index a b c", "matrix index points --snap 1.3 --format geojson",
	"nearest index empty points", "nearest index points points -k 0", "nearest index sites.csv points -k5 --snap 1.3",
	"sample index", "sample index -n 0", "sample index -n2e0 --seed=3", "info", "info cut",
	"draw index", "draw index -o picture.gif", "draw index --size 10 -o x.svg", "draw index --from 6,6 -o x.svg",
	"draw index pairs --from 1,1 --view 0,0,20,20 --snap 1.3 --size 200 -o x.png",
	"build yard.json", "build none -o x", "build messy -o x", "build empty -o x", "build yard.json -o none/x",
	"build yard.json -o yard.json", "build yard.json -o x --engine fast", "build yard.json -o x --max-memory 1K",
	"build yard.json -o x --clearance 100", "build yard.json -o x --lonlat", "build yard.json -o x --clearance -1",
	"build - -oglued --max-memory 0 --threads 1 < yard.json", "query glued few",
	"build dungeon.map --output grid", "query grid dungeon.map.scen --format csv",
}

func TestOdditiesEndAsInTheRelease(t *testing.T) {
	f := prepare(t, toolUnderTest(t), subjects[0])
	f.mustRun("build yard.json -o index")
	f.write("cut", readFile(t, "testdata/index/yard.bin")[:300])
	f.write("empty", "")
	f.write("messy", "Trips\n1 1 2 2\n# a comment\n(1, 1) (3, 2)\r\n1,5;1;2;2\n1 2 3\nLINESTRING (1 1, 40 1)\n6 6 1 1\n")
	f.check("testdata/golden/oddities.txt", oddities, comparison{subject: subjects[0], fresh: true})
}

func toolUnderTest(t *testing.T) string {
	if *record != "" {
		return *record
	}
	return program.Build(t)
}

// prepare returns a folder with the maps, and with the subject's points in several forms.
func prepare(t *testing.T, tool string, s subject) folder {
	f := newFolder(t, tool)
	points := strings.Split(strings.TrimSpace(readFile(t, s.pointsFile())), "\n")
	var pairs []string
	for i, p := range points {
		pairs = append(pairs, p+" "+points[(i+5)%len(points)]+"\n")
	}
	f.write("pairs", strings.Join(pairs, ""))
	f.write("few", strings.Join(pairs[:3], ""))
	f.write("few.csv", table("trip,from_x,from_y,to_x,to_y", pairs[1:4]))
	f.write("points", strings.Join(points[:6], "\n"))
	f.write("sites.csv", table("name,x,y", points[6:9]))
	return f
}

// table returns CSV whose first column names the rows.
func table(header string, rows []string) string {
	text := header + "\n"
	for i, row := range rows {
		text += fmt.Sprintf("%c,%s\n", 'A'+i, strings.Join(strings.Fields(row), ","))
	}
	return text
}

func (s subject) pointsFile() string { return filepath.Join("testdata", "points", s.name+".txt") }

// recordInputs has the release make the subject's index and points, unless they
// exist. The points are free ones, and then some that are blocked, cut off or far.
func recordInputs(t *testing.T, s subject, oldIndex string) {
	f := newFolder(t, *record)
	writeNew := func(path, content string) {
		if _, err := os.Stat(path); err != nil {
			require.NoError(t, os.WriteFile(path, []byte(content), 0o644))
		}
	}
	f.mustRun("build " + s.build + " -o index")
	writeNew(oldIndex, readFile(t, filepath.Join(f.dir, "index")))

	free := slices.Collect(strings.Lines(f.mustRun("sample index -n 12 --points --seed 9")))
	awkward := []string{"0.4 4.7\n", "4.3 5.1\n", "10 9\n", "-30.5 60\n"}
	if s.lonLat {
		awkward = []string{"10.200028 50.00021\n", "10.2003 50.00023\n", "10.20084 50\n", "10.198 50.003\n"}
	}
	writeNew(s.pointsFile(), strings.Join(slices.Concat(free[:3], awkward[:2], free[3:], awkward[2:]), ""))
}
