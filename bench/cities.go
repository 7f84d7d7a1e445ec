package main

import (
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// The cities on which the targets are set.
const (
	smallCity = "melbourne-20k"
	largeCity = "melbourne-100k"
	wholeCity = "melbourne"
)

// cityTargets are the most that a city may take. Zero is no target.
type cityTargets struct {
	peakGiB  float64
	uniform  float64 // a uniform pair, over one between listed points
	single   float64 // a single query, over the build
	queryGiB float64
}

var targetsOfCities = map[string]cityTargets{wholeCity: {peakGiB: 12, uniform: 2, single: 0.01, queryGiB: 8}}

// citiesNamed returns the named cities or, if none of them is there, the first so many.
func (b *bench) citiesNamed(names ...string) []*benchMap {
	if found := named(b.cities, names...); found != nil {
		return found
	}
	return b.cities[:min(len(names), len(b.cities))]
}

func (b *bench) wholeCities() {
	pairs := b.sized(300_000)
	table("Building cities", "Whole processes with default flags. The estimate is the one that `--max-memory` is held against.",
		"City", "Build", "Peak memory, GiB", "Estimate", "Its error, %", "Index")
	b.rows(b.cities, func(m *benchMap) []string {
		ix, most := b.timedBuild(m, "--stats"), targetsOfCities[m.name]
		estimate := lastObject[struct {
			Bytes float64 `json:"estimated_bytes"`
		}](b, ix.build).Bytes
		peak := ix.build.PeakBytes
		return []string{
			duration(ix.build.Seconds), b.atMost(peak/gibibyte, most.peakGiB),
			figure(estimate/gibibyte) + " GiB", b.atMost(100*over(math.Abs(estimate-peak), peak), 25), megabytes(ix.info.Bytes),
		}
	})

	table("Asking cities", fmt.Sprintf("A pair's time is %s, over %s pairs. Listed points are the free ones of the city's `pairs.txt`, "+
		"and uniform pairs are from `l1sp sample`. Peak memory is the greater of those two runs.", onePairMore, count(pairs)),
		"City", "A pair of listed points", "A uniform pair", "/ listed", "One query", "/ build", "Peak memory, GiB")
	b.rows(b.cities, func(m *benchMap) []string {
		ix, most := b.ours(m), targetsOfCities[m.name]
		points := b.listedPoints(m, ix)
		listed, listedRun := b.marginal(ix, b.randomPairs(points, pairs))
		uniform, uniformRun := b.marginal(ix, b.samplePairs(m, pairs))
		one := b.measure(ix.command("query", b.randomPairs(points, 1))).Seconds
		return []string{
			duration(listed),
			duration(uniform), b.atMost(over(uniform, listed), most.uniform),
			duration(one), b.atMost(over(one, ix.build.Seconds), most.single),
			b.atMost(max(listedRun.PeakBytes, uniformRun.PeakBytes)/gibibyte, most.queryGiB),
		}
	})
	if cities := named(b.cities, largeCity); cities != nil {
		b.leadOverQuery(cities)
	}
}

// listedPoints returns the free points of the file pairs.txt beside a city, as "x y".
func (b *bench) listedPoints(m *benchMap, ix *index) []string {
	var points, toItself []string
	for xy := range slices.Chunk(strings.Fields(string(b.readFile(filepath.Join(filepath.Dir(m.path), "pairs.txt")))), 2) {
		p := strings.Join(xy, " ")
		points, toItself = append(points, p), append(toItself, p+" "+p)
	}
	query := ix.command("query", b.linesFile(toItself))
	if b.err != nil {
		return nil
	}
	output, err := exec.CommandContext(b.interrupt, query[0], query[1:]...).Output() // status 1 for a blocked point
	answers := strings.Fields(string(output))
	if len(answers) != len(points) {
		b.check(errors.Join(fmt.Errorf("%d answers for %d points", len(answers), len(points)), err))
		return nil
	}
	var free []string
	for i, answer := range answers {
		if answer == "0" {
			free = append(free, points[i])
		}
	}
	return free
}
