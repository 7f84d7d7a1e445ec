package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// newHouse has two storeys, which a lift and stairs join, and a slow one-way lane across the upper.
func newHouse(t *testing.T) shell {
	s := newShell(t)
	s.write("house.csv", `level,kind,factor,oneway,WKT
0;1,floor,,,"POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"
0;1,lift,,,POINT (2 5)
0;1,stairs,,,POINT (10 5)
1,lane,2,east,"POLYGON ((14 0, 16 0, 16 10, 14 10, 14 0))"
`)
	s.ok("", "build house.csv --storeys level --link kind=lift,stairs --area kind=lane --storey-cost 3 -o house.idx")
	return s
}

func TestDrawShowsABuilding(t *testing.T) {
	s := newHouse(t)
	for _, c := range []struct {
		input, flags string
		want         []string
	}{
		{"1 5 0 3 5 1\n", "", []string{"Storey 0", "Storey 1", "5", "to 1", "from 0", "lift", "stairs", "factor 2", "one-way area"}},
		{"1 5 0 3 5 1\n", "--closed kind=lift", []string{"19", "closed link"}},
		{"1 5 0 19 5 1\n", "--closed kind=lane", []string{"no path", "closed area"}},
		{"1 5 0 3 12 1\n", "--snap 3", []string{"10", "snapped"}},
		{"3 5 1\n", "--tour --depot 1,5,0", []string{"10", "to 0", "to 1"}},
		{"3 5 1\n1 5 0\n1 8 0\n", "--network", []string{"8", "pin", "network", "to 0", "to 1"}},
		{"1 5 0\n", "--reach 8 --farthest", []string{"within 8", "a point that is cut off"}},
		{"1 5 0\n", "--tour --end 3,5,1 --start any", []string{"5", "to 1"}},
		{"exit,x,y,level\nwest,1,5,0\n,19,5,1\n", "--split", []string{"west", "2", "zone of a site"}},
		{"1 5 0\n", "--each --reach 8 --outward", []string{"zone of a site, within 8"}},
		{"1 5 0\n", "--farthest --outward", []string{"farthest point: 29"}},
		{"", "--from 1,5,0 --closed kind=lift,stairs", []string{"Distance from (1, 5) on storey 0", "unreachable"}},
	} {
		svg := s.ok(c.input, "draw house.idx - --size 300 -o - "+c.flags).stdout
		for _, text := range c.want {
			assert.Contains(t, svg, ">"+text+"<", c.flags)
		}
	}
	assert.NotContains(t, s.ok("", "draw house.idx --storey 1 -o -").stdout, ">Storey 0<")
}

func TestDrawRefusesWhatDoesNotSuitTheStoreys(t *testing.T) {
	s := newHouse(t)
	for line, want := range map[string]string{
		"house.idx --from 1,5":           "X,Y,STOREY",
		"house.idx --storey 7":           "--storey: ",
		"house.idx --graph":              "one storey",
		"house.idx --outward":            "needs --reach",
		"house.idx --network":            "a file of pins",
		"house.idx --closed door=a":      "--closed: ",
		"room.idx - --split --reach 1,2": "one distance",
		"room.idx - --split --each":      "leave one out",
		"room.idx --storey 0":            "has no storeys",
	} {
		r := s.run("", "draw -o - "+line)
		assert.Equal(t, statusFailed, r.status, line)
		assert.Contains(t, r.stderr, want, line)
		assert.Empty(t, r.stdout, line)
	}
}
