package main

import (
	"fmt"
	"path/filepath"
	"slices"
)

// How many times as long as the last release l1sp may take: on average, and on any one job.
const (
	meanSlowdown  = 1.1
	worstSlowdown = 1.25
)

func (b *bench) besideRelease() {
	pairs, paths, side := b.sized(2_000_000), b.sized(50_000), b.side(2000)
	table("Beside the last release", "Our time over the release's, and in brackets ours. Each binary is on its own index. "+sideBySideMethod+" "+
		"Builds use all threads, and the rest one. Pairs are of cell centres on a grid; all other points are from `l1sp sample`.",
		"Map", "Build", count(pairs)+" pairs", count(paths)+" `taut` paths", "`axis`", fmt.Sprintf("Matrix of %s by %[1]s", count(side)))
	var slowdowns []float64
	b.rows(b.pick("brc202d", "Aurora", "kotka", "water-huge3"), func(m *benchMap) (fields []string) {
		manyPairs, fewPairs := b.uniformPairs(m, pairs), b.samplePairs(m, paths)
		sources, targets := b.samplePoints(m, side, 2), b.samplePoints(m, side, 3)
		commands := func(ix *index) []command {
			return []command{
				buildCommand(ix.tool, m, filepath.Join(b.scratch, "built.idx")),
				ix.oneThread("query", manyPairs),
				pathQuery(ix, fewPairs, "taut"),
				pathQuery(ix, fewPairs, "axis"),
				ix.oneThread("matrix", sources, targets),
			}
		}
		released := commands(b.released(m))
		for i, c := range commands(b.ours(m)) {
			costs := b.sideBySide(b.runs, released[i], c)
			old, ours := costs[0], costs[1]
			if b.err != nil {
				return nil
			}
			slowdowns = append(slowdowns, ours.Seconds/old.Seconds)
			fields = append(fields, fmt.Sprintf("%s (%s)", ratio(ours.Seconds, old.Seconds), duration(ours.Seconds)))
		}
		return fields
	})
	if len(slowdowns) > 0 {
		fmt.Printf("\nMean: %s. Worst: %s.\n", b.atMost(mean(slowdowns), meanSlowdown), b.atMost(slices.Max(slowdowns), worstSlowdown))
	}
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}
