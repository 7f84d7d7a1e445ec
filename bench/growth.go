package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"l1sp/internal/testkit/mapgen"
)

const townVertices = 8 // per building

// town writes a generated town. All take the labels engine, since a growth
// factor between different engines would mean nothing.
func (b *bench) town(buildings, vertices int) (*benchMap, error) {
	m := &benchMap{
		name:  fmt.Sprintf("%s buildings of %d vertices", count(buildings), vertices),
		path:  filepath.Join(b.scratch, fmt.Sprintf("town-%d-%d.wkt", buildings, vertices)),
		flags: []string{"--obstacles", "--engine", "labels"},
	}
	return m, os.WriteFile(m.path, mapgen.WKT(mapgen.Town(1, buildings, vertices)), 0o644)
}

func (b *bench) growth() error {
	var sizes []int
	var towns []*benchMap
	for word := range strings.SplitSeq(b.towns, ",") {
		buildings, err := strconv.Atoi(word)
		if err != nil || buildings < 1 {
			return fmt.Errorf("-towns: %q is not a count of buildings", word)
		}
		town, err := b.town(buildings, townVertices)
		if err != nil {
			return err
		}
		sizes, towns = append(sizes, buildings), append(towns, town)
	}
	middle := (len(towns) - 1) / 2
	rough, err := b.town(sizes[middle], 10*townVertices)
	if err != nil {
		return err
	}
	// The largest town comes last, as it may not fit the machine.
	if err := b.growthTable("Growth with the vertices", []*benchMap{towns[middle], rough}); err != nil {
		return err
	}
	return b.growthTable("Growth with the buildings", towns)
}

func (b *bench) growthTable(title string, towns []*benchMap) error {
	note := fmt.Sprintf("Generated towns on the labels engine; in brackets, the factor over the row above. Build and load (a run on one pair) use all cores. "+
		"A pair's time is %s; it is taken over %s sampled pairs.", marginalNote, count(b.polygonPairs))
	formats := []func(float64) string{duration, megabytes, megabytes, duration, duration}
	var above []float64
	return printTable(title, note, []string{"Build", "Peak memory", "Index", "Load", "A pair"}, towns, func(m *benchMap) ([]string, error) {
		load, err := b.oneQuery(m)
		if err != nil {
			return nil, err
		}
		pair, err := b.marginal(m, b.polygonPairs)
		figures := []float64{m.built.Seconds, m.built.PeakBytes, m.built.bytes, load.Seconds, pair}
		cells := make([]string, len(figures))
		for i, v := range figures {
			if cells[i] = formats[i](v); above != nil {
				cells[i] += " (x" + ratio(v, above[i]) + ")"
			}
		}
		above = figures
		return cells, err
	})
}
