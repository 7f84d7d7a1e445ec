package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPickListsAndTheEndsOfATour(t *testing.T) {
	s := newShell(t)
	s.write("picks.csv", "order,slot,x,y\na,far,9,0\na,near,3,0\nb,in the pillar,5,5\na,middle,6,0\n")
	r := s.run("", "tour room.idx picks.csv --by order --depot 0,0 --end 10,10 --per-stop --format csv")
	assert.Equal(t, statusUnanswered, r.status)
	assert.Equal(t, `order,slot,x,y,stop,leg,distance,status
a,,0,0,0,0,0,ok
a,near,3,0,2,3,3,ok
a,middle,6,0,4,3,6,ok
a,far,9,0,1,3,9,ok
a,,10,10,0,11,20,ok
b,,0,0,0,,nan,blocked
b,in the pillar,5,5,3,,nan,blocked
b,,10,10,0,,nan,blocked
`, r.stdout)
	const stops = "5 0\n0 0\n9 0\n"
	for flags, want := range map[string]string{
		"--start any --end any":  "9\t2 1 3\n",
		"--start any --end 0,1":  "10\t3 1 2 0\n",
		"--start any --end last": "9\t2 1 3\n",
		"--start any":            "18\t1 2 3\n",
		"--per-stop --path":      "1\t0\t0\tLINESTRING EMPTY\n2\t5\t5\tLINESTRING (5 0, 0 0)\n3\t9\t14\tLINESTRING (0 0, 9 0)\n1\t4\t18\tLINESTRING (9 0, 5 0)\n",
	} {
		assert.Equal(t, want, s.run(stops, "tour room.idx "+flags).stdout, flags)
	}
	assert.Equal(t, statusFailed, s.run(stops, "tour room.idx --start any --depot 1,1").status)
	// Beyond fifteen stops the search finds the start too.
	line := "5 9\n"
	for _, x := range "0123456789" {
		line += string(x) + " 9\n" + string(x) + ".5 9\n"
	}
	assert.Regexp(t, "^9.5\t", s.run(line, "tour room.idx --start any --end any").stdout)
}

func TestANetworkForEachNet(t *testing.T) {
	s := newShell(t)
	s.write("pins.csv", "net,x,y\nclock,0,0\nclock,10,0\nclock,5,1\none,1,1\nbad,5,5\n")
	r := s.run("", "network room.idx pins.csv --by net --path")
	assert.Equal(t, "clock\t11\tMULTILINESTRING ((0 0, 5 0), (5 0, 5 1), (5 0, 10 0))\none\t0\tMULTILINESTRING EMPTY\nbad\tnan\tMULTILINESTRING EMPTY\n", r.stdout)
	assert.Contains(t, r.stderr, "pins.csv:6: the pin (5, 5) is not in free space")
	assert.Equal(t, statusUnanswered, r.status)
	assert.Equal(t, `{"distance":3,"status":"ok","optimal":true,"path":[[[0,0],[3,0]]]}`+"\n", s.run("0 0\n3 0\n", "network room.idx --path --format jsonl").stdout)
	assert.Contains(t, s.run("0 0\n3 0\n", "network room.idx --format geojson").stdout, `{"type":"MultiLineString","coordinates":[[[0,0],[3,0]]]}`)
}
