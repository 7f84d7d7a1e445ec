package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

func TestClosedAndOutward(t *testing.T) {
	s := newShell(t)
	hall := l1sp.Map{Polygons: []l1sp.Polygon{{{{X: 0, Y: 0}, {X: 20, Y: 0}, {X: 20, Y: 10}, {X: 0, Y: 10}}}}}
	link := func(name string, cost float64) l1sp.Link {
		return l1sp.Link{To: l1sp.Spot{X: 20}, Cost: &cost, OneWay: true, Properties: map[string]string{"name": name}}
	}
	ix, err := l1sp.BuildStoreys(t.Context(), l1sp.Building{Storeys: []l1sp.Storey{{Map: hall}}, Links: []l1sp.Link{link("a", 1), link("b", 2)}}, l1sp.BuildOptions{})
	require.NoError(t, err)
	require.NoError(t, ix.Save(s.path("belts.idx")))
	s.write("site", "20 0")

	assert.Equal(t, "2\n", s.ok("0 0 20 0", "query belts.idx --closed name=a").stdout)
	assert.Equal(t, "20\n", s.ok("0 0 20 0", "query belts.idx --closed name=a --closed name=b").stdout)
	assert.Equal(t, "1\t1\n", s.ok("0 0", "nearest belts.idx site").stdout)
	assert.Equal(t, "1\t20\n", s.ok("0 0", "nearest belts.idx site --outward").stdout)

	got := s.run("0 0 20 0", "query belts.idx --closed name=c")
	assert.Equal(t, result{0, "1\n", got.stderr}, got)
	assert.Contains(t, got.stderr, "--closed")
	for _, line := range []string{"query belts.idx --closed kind=lift", "query room.idx --closed name=a", "query belts.idx --closed a", "tour room.idx --depot 1,1,G"} {
		got := s.run("1 1", line)
		assert.Equal(t, result{2, "", got.stderr}, got, line)
		assert.Regexp(t, "--closed|--depot", got.stderr, line)
	}
}

func TestTypesAndLayersOfPoints(t *testing.T) {
	s := newShell(t)
	s.write("homes", `{"people": 120, "flat": true, "note": null, "code": "007", "level": 0, "x": 1, "y": 1}`)
	s.write("shops", "x,y,level\n2,2,3")
	got := s.run("", "nearest room.idx shops homes --format jsonl --keep-types")
	assert.Contains(t, got.stdout, `{"people":120,"flat":true,"note":null,"code":"007","level":0,"x":1,`)
	assert.Contains(t, got.stderr, `several levels, such as "3" and "0"`)

	s.write("text.gpkg", "1 1")
	assert.Contains(t, s.run("", "tour room.idx text.gpkg:shops").stderr, `text.gpkg: the file has no layers, so none called "shops"`)
}
