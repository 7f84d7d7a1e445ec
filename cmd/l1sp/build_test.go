package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// newMapShell returns a shell with maps of several kinds.
func newMapShell(t *testing.T) shell {
	s := newShell(t)
	for name, text := range map[string]string{
		"plan.csv": "kind;WKT\nfloor;POLYGON ((0 0, 20 0, 20 10, 0 10))\nrack;POLYGON ((9 0, 11 0, 11 4, 9 4))\n",
		"site.csv": "level,kind,WKT\n0;1,floor,POLYGON ((0 0, 20 0, 20 10, 0 10))\n0;1,lift,POINT (1 1)\n0,door,POINT (0 5)\n",
		"link.csv": "1 1 0 1 1 1\n1 1 0 30 1 1\n",
		"wall.wkt": "LINESTRING (5 0, 5 7)",
		"gate.txt": `{"holes": [[[0,1], [1,1], [1,10], [0,10]], [[0,-10], [1,-10], [1,-1], [0,-1]]]}`,
		"tiles":    "-1,17,-1\n-1,4,-1\n",
		"lab.yaml": "image: lab.pgm\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n",
		"lab.pgm":  "P2 1 1 255 255",
		"web.wkt":  "SRID=3857;POLYGON ((0 8399738, 10 8399738, 10 8399748))",
		"town.wkt": "POLYGON ((24.93817 60.16952, 24.93902 60.16952, 24.93902 60.17011))",
	} {
		s.write(name, text)
	}
	return s
}

func TestFlagsMakeTheMap(t *testing.T) {
	s := newMapShell(t)
	for _, tc := range []struct{ stdin, flags, pair, want string }{
		{"", "plan.csv --block kind=rack", "1 1 19 1", "24"},
		{"", "plan.csv --where kind!=rack --minus wall.wkt --line-width 0.2", "1 1 19 1", "30.2"},
		{"POLYGON ((5 0, 6 0, 6 9))", "plan.csv --block kind=rack --minus -", "1 1 19 1", "34"},
		{"", "gate.txt --clearance 1.5x0.5", "-5 0 6 0", "11"},
		{"", "gate.txt --clearance 0x1.5", "-5 0 6 0", "34"},
		{"", "tiles --free=-1,4 --cell-size 2", "1 1 5 1", "6"},
		{"# \n# \n  \n", "-", "1.5 0.5 0.5 2.5", "3"},
	} {
		built := s.ok(tc.stdin, "build -o map.idx "+tc.flags)
		assert.Equal(t, 1, strings.Count(built.stderr, "\n"), "%s: %s", tc.flags, built.stderr)
		assert.Equal(t, tc.want+"\n", s.ok(tc.pair, "query map.idx").stdout, tc.flags)
	}
}

func TestMessagesNameTheFlagThatHelps(t *testing.T) {
	s := newMapShell(t)
	for _, tc := range []struct {
		flags  string
		status int
		said   string
	}{
		{"plan.csv", 0, "1 polygon vanishes inside others.*--block"},
		{"town.wkt", 0, "look like degrees.*--lonlat"},
		{"web.wkt", 0, "Web Mercator.*2.000 times.*--lonlat"},
		{"room.json --line-width 1", 0, "none is an obstacle.*--minus"},
		{"plan.csv --minus wall.wkt", 2, "wall.wkt:1:1: .*--line-width"},
		{"wall.wkt --obstacles", 2, "no polygon.*--line-width"},
		{"plan.csv --block kind=floor,rack", 2, "--obstacles"},
		{"plan.csv --block rack", 2, "KEY=A,B"},
		{"plan.csv --layer racks", 2, "drop --layer"},
		{"plan.csv --cells", 2, "drop --cells"},
		{"tiles", 2, "matrix.*points.*--free"},
		{"tiles --cell-size 1", 2, "-1, 4, 17.*--free"},
		{"tiles --cells --clearance 1", 2, "cannot go with --clearance"},
		{"lab.yaml --cell-size 2", 2, "drop --cell-size"},
		{"gate.txt --clearance 1", 0, `exactly as wide as the traveller, as at \(0 0\).*--clearance`},
		{"town.wkt --rotate auto --lonlat", 0, "turned by 0 degrees"},
		{"site.csv --storeys level --where kind=floor", 0, "no link"},
		{"site.csv --storeys level --link kind=lift", 0, "(?s)cost nothing.*2 storeys, 1 link, "},
		{"site.csv --open kind=door", 0, "site.csv:4:8: .*--door-width"},
		{"site.csv --storeys level --where kind=floor --links link.csv", 2, "^l1sp: link.csv:2: "},
		{"room.json --links link.csv", 2, "link.csv:1: .*--storeys"},
		{"site.csv --rooms kind=floor", 2, "--line-width"},
		{"--storey level", 2, "NAME=FILE.*--storeys"},
		{"--storey a=room.json --storey b=room.json", 0, "2 storeys"},
		{"--storeys level", 2, "DOMAIN is missing"},
		{".", 2, "no IMDF venue"},
		{"room.json --clearance 1x", 2, "1.5x0.5"},
	} {
		r := s.run("", "build -o map.idx "+tc.flags)
		assert.Equal(t, tc.status, r.status, tc.flags)
		assert.Regexp(t, tc.said, r.stderr, tc.flags)
	}
}

func TestTheIndexDoesNotReplaceAFileOfTheMap(t *testing.T) {
	s := newMapShell(t)
	r := s.run("", "build lab.yaml -o lab.pgm")
	assert.Equal(t, 2, r.status)
	assert.Contains(t, r.stderr, "part of the map")
	assert.Equal(t, "P2 1 1 255 255", s.read("lab.pgm"))
}

func TestInfoListsTheStoreys(t *testing.T) {
	s := newMapShell(t)
	s.ok("", "build site.csv --storeys level --link kind=lift --storey-cost 3 -o site.idx")
	var info struct {
		Storeys      []string
		Links, Areas int
	}
	require.NoError(t, json.Unmarshal([]byte(s.ok("", "info site.idx --json").stdout), &info))
	assert.Equal(t, []string{"0", "1"}, info.Storeys)
	assert.Equal(t, [2]int{1, 0}, [2]int{info.Links, info.Areas})
	assert.Regexp(t, `storeys +0, 1\nlinks +1\n`, s.ok("", "info site.idx").stdout)
}

func TestBuildStats(t *testing.T) {
	s := newShell(t)
	_, last, _ := strings.Cut(s.ok("", "build room.json -o room.idx --engine labels --label-memory 1k --stats").stderr, "\n")
	var stats buildStats
	require.NoError(t, json.Unmarshal([]byte(last), &stats))
	assert.Equal(t, 8, stats.Vertices)
	assert.Equal(t, "labels", stats.Engine)
	assert.EqualValues(t, len(s.read("room.idx")), stats.IndexBytes)
	assert.Positive(t, stats.EstimatedBytes)
}
