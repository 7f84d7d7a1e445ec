package main

import (
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/testkit/mapgen"
)

func TestDrawChoosesTheFormat(t *testing.T) {
	s := newShell(t)
	s.ok("", "draw room.idx -o a.PNG --size 300")
	config, err := png.DecodeConfig(strings.NewReader(s.read("a.PNG")))
	require.NoError(t, err)
	assert.InDelta(t, 340, config.Width, 40)
	assert.Equal(t, s.read("a.PNG"), s.ok("", "draw room.idx -o - --format png --size 300").stdout)
	s.ok("", "draw room.idx -o a.svg")
	assert.Contains(t, s.read("a.svg"), "<svg ")
	assert.Equal(t, s.read("a.svg"), s.ok("", "draw room.idx -o -").stdout)
}

func TestDrawShowsWhatItIsAsked(t *testing.T) {
	s := newShell(t)
	const pairs = "name,sx,sy,tx,ty\n<b>,3,4,7,4\n"
	plain := s.ok(pairs, "draw room.idx - --size 300 -o -").stdout
	assert.Contains(t, plain, ">&lt;b&gt;: 8<")
	for flags, want := range map[string]string{
		"--graph": ">gateway of a target<", "--from 1,2": ">Distance from (1, 2)<", "--from 4.5,5 --snap 1": ">snapped<",
		"--title Room": ">Room<", "--view 1,1,0,0": ">0.4<", "--flip-y": "<svg ", "--path-style axis": "<svg ",
	} {
		svg := s.ok(pairs, "draw room.idx - --size 300 -o - "+flags).stdout
		assert.Contains(t, svg, want, flags)
		assert.NotEqual(t, plain, svg, flags)
	}
	scenario := "version 1\n7\troom.map\t10\t10\t0\t0\t2\t9\t9.8\n"
	assert.Contains(t, s.ok(scenario, "draw room.idx - -o -").stdout, ">11<")
}

func TestDrawWarnsAsQueryDoes(t *testing.T) {
	s := newShell(t)
	for _, pairs := range []string{"1 1 2 2\n5 5 1 1\n", "1 1 2 2\n1 2 3\n"} {
		r := s.run(pairs, "draw room.idx - -o -")
		assert.Equal(t, statusUnanswered, r.status)
		assert.Equal(t, s.run(pairs, "query room.idx").stderr, r.stderr)
		assert.Contains(t, r.stdout, ">shortest path<")
	}
	r := s.run("", "draw room.idx --from 5,5 -o a.svg")
	assert.Equal(t, statusUnanswered, r.status)
	assert.Contains(t, r.stderr, "--from: (5, 5) is not in free space")
	assert.Contains(t, s.read("a.svg"), ">blocked point<")
}

func TestDrawRefusals(t *testing.T) {
	s := newShell(t)
	s.write("pairs.svg", "1 1 2 2\n")
	s.write("old.svg", "old")
	s.write("many", strings.Repeat("1 1 2 2\n", maxDrawnPairs+1))
	index, files := s.read("room.idx"), s.files()
	for line, want := range map[string]string{
		"room.idx":                                     "-o FILE is missing",
		"room.idx -o old.svg --tour":                   "a file of stops",
		"room.idx -o old.svg --reach 3":                "a file of sites",
		"room.idx - -o old.svg --reach 3":              "holds no points",
		"room.idx - -o old.svg --reach 3 --tour":       "either stops or sites",
		"room.idx - -o old.svg --reach 3 --from 1,1":   "give one of them",
		"room.idx -o old.svg --beyond":                 "needs a distance",
		"room.idx -o old.svg --depot 1,1":              "need --tour",
		"room.idx -o a.jpg":                            "cannot tell the format",
		"room.idx -o old.svg --format png":             "does not fit --format",
		"room.idx pairs.svg -o ./pairs.svg":            "would overwrite the input",
		"room.idx -o room.idx --format svg":            "would overwrite the input",
		"room.json -o old.svg":                         "room.json: ",
		"room.idx absent -o old.svg":                   "absent: cannot open",
		"room.idx many -o old.svg":                     "a picture takes 20000",
		"room.idx -o old.svg --from 1,5,2,5":           "two coordinates",
		"room.idx -o old.svg --from nan,1":             "two coordinates",
		"room.idx -o old.svg --view 1,1,1,2":           "opposite corners",
		"room.idx -o old.svg --view 0,0,1e-300,1e-300": "widen --view",
		"room.idx -o old.svg --size 1e6":               "from 200 to 8000",
	} {
		r := s.run("", "draw "+line)
		assert.Equal(t, statusFailed, r.status, line)
		assert.Contains(t, r.stderr, want, line)
	}
	assert.Equal(t, files, s.files())
	assert.Equal(t, []string{"old", "1 1 2 2\n", index}, []string{s.read("old.svg"), s.read("pairs.svg"), s.read("room.idx")})
}

func TestDrawShowsToursAndReach(t *testing.T) {
	s := newShell(t)
	s.write("stops", "order,x,y\nA,1,1\nB,1,9\nA,9,1\nA,3,1\n")
	for flags, want := range map[string][]string{
		"--tour": {">32<", ">stop, in order of visit<", ">3<"},
		"--tour --by order --depot 0,1 --end any": {">A: 9<", ">B: 9<"},
		"--reach 4,2":                   {">within 2<", ">within 4<", ">site<"},
		"--reach 4 --beyond --farthest": {">beyond 4<", ">farthest point: 10<"},
	} {
		svg := s.ok("", "draw room.idx stops --size 300 -o - "+flags).stdout
		for _, text := range want {
			assert.Contains(t, svg, text, flags)
		}
	}
	for command, flags := range map[string]string{"tour room.idx": "--tour", "reach room.idx -d 2": "--reach 2"} {
		const points = "1 1\n5 5\n1 2 3\n"
		r := s.run(points, "draw room.idx - -o - "+flags)
		assert.Equal(t, statusUnanswered, r.status)
		assert.Equal(t, s.run(points, command).stderr, r.stderr)
		assert.Contains(t, r.stdout, ">blocked point<")
	}
}

func TestDrawShowsAGridAsItsFileDoes(t *testing.T) {
	s := newShell(t)
	s.ok("type octile\nheight 2\nwidth 3\nmap\n.@@\n...\n", "build - -o grid.idx")
	picture := func(line string) string { return s.ok("", "draw -o - "+line).stdout }
	assert.Equal(t, picture("grid.idx --flip-y"), picture("grid.idx"))
	assert.NotEqual(t, picture("grid.idx --flip-y=false"), picture("grid.idx"))
	assert.Equal(t, picture("room.idx --flip-y=false"), picture("room.idx"))
}

func TestDrawFollowsCells(t *testing.T) {
	s := newShell(t)
	s.ok("type octile\nheight 2\nwidth 3\nmap\n.@.\n...\n", "build - --cells -o cells.idx")
	svg := s.ok("0 0 2 0\n", "draw cells.idx - --from 0,0 -o -").stdout
	assert.Contains(t, svg, ">Distance from (0, 0)<")
	assert.Contains(t, svg, ">5<", "the legend's last band holds the distance 4")
	assert.NotRegexp(t, `>\d\.\d+<`, svg, "columns, rows and steps are whole")
}

func TestDrawUnpacksWhatAQueryMayLeavePacked(t *testing.T) {
	s := newShell(t)
	s.write("town.wkt", string(mapgen.WKT(mapgen.Town(1, 500, 16))))
	s.ok("", "build town.wkt --obstacles --engine labels --label-memory 1k -o town.idx")
	s.ok(s.ok("", "sample town.idx -n 20").stdout, "draw town.idx - --graph --size 200 -o -")
}
