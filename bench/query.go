package main

import (
	"fmt"
	"io"
	"os"
)

// startRuns is how many more runs a command gets that takes only milliseconds.
const startRuns = 10

func (b *bench) startup() {
	table("Starting", "A whole process that answers one pair, with default flags.", "Map", "One query")
	b.rows(b.pick(speedNames...), func(m *benchMap) []string {
		spent := b.fastest(startRuns*b.runs, b.ours(m).command("query", b.samplePairs(m, 1)))[0]
		return []string{duration(spent.Seconds)}
	})
}

func (b *bench) distances() {
	table("Distances", fmt.Sprintf("The time for a pair, from whole processes on one thread: %s uniform pairs of cell centres on a grid, "+
		"and else %s pairs from `l1sp sample`. The floor is our reading and printing with no search; the goal is twice that.",
		count(b.sized(5_000_000)), count(b.sized(1_000_000))),
		"Map", "Engine", "l1sp", "Floor", "l1sp / floor")
	b.rows(b.pick(speedNames...), func(m *benchMap) []string {
		ix := b.ours(m)
		pairs, n := b.fullBatch(m)
		ours, floor := b.measure(ix.oneThread("query", pairs)).Seconds, b.floor(ix, pairs).Seconds
		return []string{ix.info.Engine, duration(ours / float64(n)), duration(floor / float64(n)), ratio(ours, floor)}
	})
}

func (b *bench) threads() {
	table("Threads and memory", "Whole processes on the pairs of the table of distances, from a file. "+
		"Peak memory is on two threads from a pipe, for those pairs and for five times as many.",
		"Map", "One thread", "Two", "Speed-up", "Memory", "At five times")
	b.rows(b.pick("arena2", "Aurora", "kotka"), func(m *benchMap) []string {
		pairs, _ := b.fullBatch(m)
		ix := b.ours(m)
		one, two := b.compare(ix.oneThread("query", pairs), ix.command("query", pairs, "--threads", "2"))
		peak := func(times int) string {
			var copies []io.Reader
			for range times {
				if f, err := os.Open(pairs); b.check(err) {
					defer f.Close()
					copies = append(copies, f)
				}
			}
			return megabytes(b.once(ix.command("query", "--threads", "2"), io.MultiReader(copies...), nil).PeakBytes)
		}
		return []string{duration(one.Seconds), duration(two.Seconds), b.atLeast(over(one.Seconds, two.Seconds), 1.7), peak(1), peak(5)}
	})
}
