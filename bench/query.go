package main

import (
	"fmt"
	"io"
	"os"
)

// noise is how much slower than another a command may seem while it is not.
const noise = 1.1

// startRuns is how many more runs a command gets that takes only milliseconds.
const startRuns = 10

func (b *bench) startup() {
	table("Starting", "A whole process that answers one pair, with default flags. Each binary has its own index.",
		"Map", "Release", "l1sp", "l1sp / release")
	b.rows(b.pick(speedNames...), func(m *benchMap) []string {
		pair := b.samplePairs(m, 1)
		costs := b.fastest(startRuns*b.runs, b.released(m).command("query", pair), b.ours(m).command("query", pair))
		old, ours := costs[0].Seconds, costs[1].Seconds
		return []string{duration(old), duration(ours), b.atMost(over(ours, old), noise)}
	})
}

func (b *bench) distances() {
	table("Distances", fmt.Sprintf("The time for a pair, from whole processes on one thread: %s uniform pairs of cell centres on a grid, "+
		"and else %s pairs from `l1sp sample`. The floor is our reading and printing with no search; the goal is twice that.",
		count(b.sized(5_000_000)), count(b.sized(1_000_000))),
		"Map", "Engine", "Release", "l1sp", "Times as fast", "Floor", "l1sp / floor")
	targets := map[string]float64{"arena2": 1.2, "brc202d": 1.2, "Cauldron": 1.5, "Aurora": 1.5, "kotka": 2, "water-huge3": 2, "oceans-10m": 2}
	b.rows(b.pick(speedNames...), func(m *benchMap) []string {
		pairs, n := b.fullBatch(m)
		each := func(c cost) string { return duration(c.Seconds / float64(n)) }
		old, ours := b.compare(b.released(m).oneThread("query", pairs), b.ours(m).oneThread("query", pairs))
		floor := b.floor(b.ours(m), pairs)
		return []string{
			b.ours(m).info.Engine, each(old), each(ours), b.atLeast(over(old.Seconds, ours.Seconds), max(targets[m.name], 1/noise)),
			each(floor), ratio(ours.Seconds, floor.Seconds),
		}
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
