package main

import (
	"fmt"
	"strconv"
	"strings"

	"l1sp/internal/testkit/mapgen"
)

const townVertices = 8 // for each building

func (b *bench) growth() {
	var sizes []int
	for word := range strings.SplitSeq(b.towns, ",") {
		buildings, err := strconv.Atoi(word)
		if err != nil || buildings < 1 {
			b.check(fmt.Errorf("-towns: %q is not a count of buildings", word))
		}
		sizes = append(sizes, b.sized(max(buildings, 1)))
	}
	// All take the labels engine, since a factor between engines would mean nothing.
	town := func(buildings, vertices int) *benchMap {
		name := fmt.Sprintf("%s buildings of %d vertices", count(buildings), vertices)
		return b.generated(name, mapgen.Town(1, buildings, vertices), "--engine", "labels")
	}
	var towns, terraces []*benchMap
	for _, n := range sizes {
		towns = append(towns, town(n, townVertices))
		terraces = append(terraces, b.generated(count(n)+" row houses", mapgen.RowHouses(1, n), "--engine", "labels"))
	}
	middle := (len(sizes) - 1) / 2
	b.growthTable("Growth with the vertices", towns[middle], town(sizes[middle], 10*townVertices))
	b.growthTable("Growth with row houses on a street grid", terraces...)
	// The largest town comes last, as it may not fit the machine.
	b.growthTable("Growth with the buildings", towns...)
}

func (b *bench) growthTable(title string, towns ...*benchMap) {
	pairs := b.sized(150_000)
	table(title, fmt.Sprintf("Generated towns on the labels engine; in brackets, the factor over the row above. The build and the one query use all threads. "+
		"A pair's time is %s, over %s pairs from `l1sp sample`.", onePairMore, count(pairs)),
		"Town", "Build", "Peak memory", "Index", "One query", "A pair")
	formats := []func(float64) string{duration, megabytes, megabytes, duration, duration}
	var above []float64
	b.rows(towns, func(m *benchMap) []string {
		ix := b.timedBuild(m)
		one := b.measure(ix.command("query", b.samplePairs(m, 1)))
		pair, _ := b.marginal(ix, b.samplePairs(m, pairs))
		figures := []float64{ix.build.Seconds, ix.build.PeakBytes, ix.info.Bytes, one.Seconds, pair}
		fields := make([]string, len(figures))
		for i, v := range figures {
			fields[i] = formats[i](v)
			if above != nil {
				fields[i] += " (x" + ratio(v, above[i]) + ")"
			}
		}
		above = figures
		return fields
	})
}
