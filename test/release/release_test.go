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

var record = flag.String("record", "", "write the golden files with this `binary` of a release; choose the release with -run")

// A release is what is pinned of one. Its commands run in a folder that prepare has filled.
type release struct {
	commit    string
	subjects  []subject
	questions []string // are asked of every subject's index
	oddities  []string // run once, beside the first subject's index; each has its own way to fail, or to succeed

	// snapsThroughWalls is set if its indexes lack the walls from before the clearance.
	snapsThroughWalls bool
}

var releases = []release{first, second}

func (r release) indexFile(s subject) string {
	return filepath.Join("testdata", r.commit, "index", s.name+".bin")
}

func (r release) goldenFile(name string) string {
	return filepath.Join("testdata", r.commit, "golden", name+".txt")
}

// A subject is a map and the flags with which it is built.
type subject struct {
	name, build string
	rotate      float64 // as in build
	lonLat      bool
	cells       bool
	rectilinear bool // all walls follow the axes, so the fewest bends are exact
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

func TestReleases(t *testing.T) {
	tool := toolUnderTest(t)
	for _, r := range releases {
		t.Run(r.commit, func(t *testing.T) {
			if *record != "" {
				require.Contains(t, newFolder(t, tool).mustRun("--version"), r.commit, "the binary is of another release")
			}
			for _, s := range r.subjects {
				r.testSubject(t, tool, s)
			}
			t.Run("oddities", func(t *testing.T) { r.testOddities(t, tool) })
		})
	}
}

// testSubject asks the release's own index, and one that the tool builds.
func (r release) testSubject(t *testing.T, tool string, s subject) {
	if *record != "" {
		recordInputs(t, s, r.indexFile(s))
	}
	t.Run(s.name+"/released", func(t *testing.T) {
		t.Parallel()
		f := prepare(t, tool, s)
		f.write("index", readFile(t, r.indexFile(s)))
		f.check(r.goldenFile(s.name), r.questions, comparison{release: r, subject: s})
	})
	if *record != "" {
		return
	}
	t.Run(s.name+"/fresh", func(t *testing.T) {
		t.Parallel()
		f := prepare(t, tool, s)
		f.mustRun("build " + s.build + " -o index")
		f.check(r.goldenFile(s.name), r.questions, comparison{release: r, subject: s, fresh: true})
	})
}

func (r release) testOddities(t *testing.T, tool string) {
	s := r.subjects[0]
	f := prepare(t, tool, s)
	f.mustRun("build " + s.build + " -o index")
	f.write("cut", readFile(t, r.indexFile(s))[:300])
	f.write("empty", "")
	f.write("messy", "Trips\n1 1 2 2\n# a comment\n(1, 1) (3, 2)\r\n1,5;1;2;2\n1 2 3\nLINESTRING (1 1, 40 1)\n6 6 1 1\n")
	f.check(r.goldenFile("oddities"), r.oddities, comparison{release: r, subject: s, fresh: true})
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
	f.write("orders.csv", strings.NewReplacer("B,", "A,", "C,", "A,", "E,", "D,", "F,", "D,").Replace(table("order,x,y", points[4:10])))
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
	if s.cells {
		awkward = []string{"0 4\n", "3 11\n", "4.5 2\n", "-30 60\n"}
	}
	writeNew(s.pointsFile(), strings.Join(slices.Concat(free[:3], awkward[:2], free[3:], awkward[2:]), ""))
}
