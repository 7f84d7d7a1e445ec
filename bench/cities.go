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

// The cities on which the targets are set. The release on unitCity is their unit.
const (
	smallCity = "melbourne-20k"
	unitCity  = "melbourne-100k"
	wholeCity = "melbourne"
)

// cityTargets are the most that a city may take. Zero is no target.
type cityTargets struct {
	build, peak, pair float64 // in units
	peakGiB           float64
	uniform           float64 // a uniform pair, over one between listed points
	single            float64 // a single query, over the build
	queryGiB          float64
}

var targetsOfCities = map[string]cityTargets{
	unitCity:  {build: 0.5, peak: 0.5, pair: 1.5},
	wholeCity: {build: 5, pair: 4, peakGiB: 12, uniform: 2, single: 0.01, queryGiB: 8},
}

// citiesNamed returns the named cities or, if none of them is there, the first so many.
func (b *bench) citiesNamed(names ...string) []*benchMap {
	if found := named(b.cities, names...); found != nil {
		return found
	}
	return b.cities[:min(len(names), len(b.cities))]
}

func (b *bench) wholeCities() {
	pairs := b.sized(300_000)
	var unit cost
	var unitPair float64
	if units := named(b.cities, unitCity); units != nil && b.release != "" {
		table("The unit for cities", "The release, measured as below.", "City", "Build", "Peak memory", "Index", "A pair")
		b.rows(units, func(m *benchMap) []string {
			old := b.timedBuild(b.release, m)
			unit = old.build
			unitPair, _ = b.marginal(old, b.randomPairs(b.listedPoints(m, old), pairs))
			return []string{duration(unit.Seconds), megabytes(unit.PeakBytes), megabytes(old.info.Bytes), duration(unitPair)}
		})
	}

	table("Building cities", "Whole processes with default flags. The estimate is the one that `--max-memory` is held against.",
		"City", "Build", "In units", "Peak memory, GiB", "In units", "Estimate", "Its error, %", "Index")
	b.rows(b.cities, func(m *benchMap) []string {
		ix, most := b.timedBuild(b.tool, m, "--stats"), targetsOfCities[m.name]
		estimate := lastObject[struct {
			Bytes float64 `json:"estimated_bytes"`
		}](b, ix.build).Bytes
		peak := ix.build.PeakBytes
		return []string{
			duration(ix.build.Seconds), b.atMost(over(ix.build.Seconds, unit.Seconds), most.build),
			b.atMost(peak/gibibyte, most.peakGiB), b.atMost(over(peak, unit.PeakBytes), most.peak),
			figure(estimate/gibibyte) + " GiB", b.atMost(100*over(math.Abs(estimate-peak), peak), 25), megabytes(ix.info.Bytes),
		}
	})

	table("Asking cities", fmt.Sprintf("A pair's time is %s, over %s pairs. Listed points are the free ones of the city's `pairs.txt`, "+
		"and uniform pairs are from `l1sp sample`. Peak memory is the greater of those two runs.", onePairMore, count(pairs)),
		"City", "A pair of listed points", "In units", "A uniform pair", "/ listed", "One query", "/ build", "Peak memory, GiB")
	b.rows(b.cities, func(m *benchMap) []string {
		ix, most := b.ours(m), targetsOfCities[m.name]
		points := b.listedPoints(m, ix)
		listed, listedRun := b.marginal(ix, b.randomPairs(points, pairs))
		uniform, uniformRun := b.marginal(ix, b.samplePairs(m, pairs))
		one := b.measure(ix.command("query", b.randomPairs(points, 1))).Seconds
		return []string{
			duration(listed), b.atMost(over(listed, unitPair), most.pair),
			duration(uniform), b.atMost(over(uniform, listed), most.uniform),
			duration(one), b.atMost(over(one, ix.build.Seconds), most.single),
			b.atMost(max(listedRun.PeakBytes, uniformRun.PeakBytes)/gibibyte, most.queryGiB),
		}
	})
	if units := named(b.cities, unitCity); units != nil {
		b.leadOverQuery(units)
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
