package batch

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/format/answers"
)

func catchmentsJob(t *testing.T, sites string, each bool, distances ...float64) func(*Job) error {
	return func(j *Job) error { return j.Catchments(t.Context(), input("s", sites), distances, each) }
}

func TestCatchmentsHaveARecordForEachSite(t *testing.T) {
	f := newFixture(t)
	const sites = "name,x,y\nwest,0,5\nin,5,5\neast,10,5\nagain,0,5\nbad,?,1\n"
	got := f.run(t, answers.CSV, catchmentsJob(t, sites, false))
	assert.Regexp(t, `^distance,site,site_x,site_y,site_name,area,wkt
,1,0,5,west,44,"MULTI.*
,2,5,5,in,0,"MULTIPOLYGON EMPTY"
,3,10,5,east,44,"MULTI.*
,4,0,5,again,0,"MULTIPOLYGON EMPTY"
,5,,,\w*,0,"MULTIPOLYGON EMPTY"
$`, got.out)
	assert.Equal(t, 2, got.failed)
	assert.Regexp(t, "^1\t1\t1\tMULTI.*\n1\t2\t1\tMULTI.*\n2\t1\t4\tMULTI.*\n2\t2\t4\tMULTI.*\n$",
		f.run(t, answers.Text, catchmentsJob(t, "0 5\n0 5\n", true, 1, 2)).out)
}

func TestCatchmentsInABuilding(t *testing.T) {
	run := house(t, "G", "1", l1sp.QueryOptions{})
	assert.Regexp(t, `^distance,site,site_x,site_y,site_storey,storey,area,wkt
3,1,19,9,G,G,10.5,"MULTI.*
3,1,19,9,G,1,2,"MULTI.*
3,2,10,5,1,1,18,"MULTI.*
3,3,10,5,1,1,0,"MULTIPOLYGON EMPTY"
$`, run(answers.CSV, catchmentsJob(t, "19 9 G\n10 5 1\n10 5 1\n", false, 3)).out)
}

func TestNearestWithPaths(t *testing.T) {
	job := func(sites, points string) func(*Job) error {
		return func(j *Job) error {
			return j.Nearest(input("s", sites), input("p", points), 2, QueryOptions{Paths: true})
		}
	}
	f := newFixture(t)
	assert.Equal(t, "1\t3\tLINESTRING (3 5, 0 5)\t0\tinf\tLINESTRING EMPTY\n0\tnan\tLINESTRING EMPTY\t0\tnan\tLINESTRING EMPTY\n",
		f.run(t, answers.Text, job("0 5", "3 5\n5 5")).out)
	assert.Equal(t, "x,y,rank,site,site_x,site_y,distance,status,wkt\n3,5,1,1,0,5,3,ok,\"LINESTRING (3 5, 0 5)\"\n21,1,,,,,inf,unreachable,\"LINESTRING EMPTY\"\n",
		f.run(t, answers.CSV, job("0 5", "3 5\n21 1")).out)

	// Only the site may snap, though the path starts there.
	outward := house(t, "0", "1", l1sp.QueryOptions{Outward: true, SnapSites: 2})
	assert.Contains(t, outward(answers.JSONL, job("21 9 1", "19 8 0")).out,
		`"distance":4,"status":"ok","links":["=east"],"path":[[20,9,1],[19,9,1],[19,9,0],[19,8,0]]}`)
}

// askGDAL returns the one row of numbers that a query finds in the layer "zones" of some GeoJSON.
func askGDAL(t *testing.T, geoJSON, query string) (row []float64) {
	if _, err := exec.LookPath("ogr2ogr"); err != nil {
		require.Empty(t, os.Getenv("CI"), "ogr2ogr is not installed, and under CI nothing is skipped")
		t.Skip("ogr2ogr is not installed")
	}
	file := filepath.Join(t.TempDir(), "zones.geojson")
	require.NoError(t, os.WriteFile(file, []byte(geoJSON), 0o644))
	out, err := exec.CommandContext(t.Context(), "ogr2ogr", "-f", "CSV", "/vsistdout/", file, "-dialect", "sqlite", "-sql", query).Output()
	require.NoError(t, err)
	for field := range strings.SplitSeq(lines(string(out))[1], ",") {
		value, err := strconv.ParseFloat(strings.Trim(field, "\"\r"), 64)
		require.NoError(t, err)
		row = append(row, value)
	}
	return row
}

func TestGDALFindsCatchmentsValidAndWithoutOverlapOrGap(t *testing.T) {
	yard := l1sp.Polygon{{{X: 0, Y: 0}, {X: 61, Y: 3}, {X: 58, Y: 44}, {X: -2, Y: 41}}}
	for i := range 24 {
		x, y := float64(5+9*(i%6)), float64(7+8*(i/6))
		yard = append(yard, l1sp.Ring{{X: x, Y: y}, {X: x + 5.3, Y: y + float64(i%3)}, {X: x + float64(i%4), Y: y + 4.7}})
	}
	ix, err := l1sp.Build(t.Context(), l1sp.Map{Polygons: []l1sp.Polygon{yard}}, l1sp.BuildOptions{Threads: 1})
	require.NoError(t, err)
	f := fixture{ix, NumbersFor(ix.Info())}
	// The sites on a diagonal tie over whole areas.
	sites := "4 6\n12 14\n20 22\n" + f.sample(t, 1, 20, true)
	for _, distance := range []float64{7, 1000} {
		reach := f.run(t, answers.GeoJSON, func(j *Job) error { return j.Reach(t.Context(), input("s", sites), []float64{distance}, false) })
		want := askGDAL(t, reach.out, "SELECT area, ST_Area(geometry) FROM zones")[1]
		split := f.run(t, answers.GeoJSON, catchmentsJob(t, sites, false, distance))
		require.Empty(t, split.log)
		got := askGDAL(t, split.out, "SELECT COUNT(*), SUM(ST_IsValid(geometry)), SUM(area), SUM(ST_Area(geometry)), ST_Area(ST_Union(geometry)) FROM zones")
		count := float64(len(lines(sites)))
		assert.InDeltaSlice(t, []float64{count, count, want, want, want}, got, math.Sqrt(want)*100*ix.Info().Tolerance)
	}
}
