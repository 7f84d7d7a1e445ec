package main

import (
	"errors"
	"fmt"
	"strconv"
)

// A cityJob is a whole process on a city, with its targets.
type cityJob struct {
	name string
	verb string
	args []string
	// share is the most time, over the release's for the same job or, if small, for one distance.
	share   float64
	small   bool
	peakGiB float64
}

func (b *bench) cityJobs() {
	for _, m := range b.citiesNamed(wholeCity) {
		table("Whole jobs on "+m.name, "Whole processes with default flags, each binary on its own index. Points are free ones of the "+
			"city's `pairs.txt`. A job of up to ten points is held against the release's time for one distance, and any other "+
			"against its time for the same job.",
			"Job", "Time", "The release's", "Share", "Peak memory, GiB", "The release's")
		ours, released := b.ours(m), b.released(m)
		points := b.listedPoints(m, ours)
		if len(points) == 0 {
			b.row(m.name, func() []string { b.check(errors.New("it lists no free point")); return nil })
			continue
		}
		jobs := b.cityJobsOn(points)
		one := b.measure(released.command(jobs[0].verb, jobs[0].args...))
		for _, job := range jobs {
			b.row(job.name, func() []string {
				spent, old := b.measure(ours.command(job.verb, job.args...)), b.measure(released.command(job.verb, job.args...))
				against := old
				if job.small {
					against = one
				}
				return []string{
					duration(spent.Seconds), duration(old.Seconds), b.atMost(over(spent.Seconds, against.Seconds), job.share),
					b.atMost(spent.PeakBytes/gibibyte, job.peakGiB), figure(old.PeakBytes / gibibyte),
				}
			})
		}
		fmt.Printf("\nSize of the index over the release's: %s.\n", b.atMost(over(ours.info.Bytes, released.info.Bytes), 1.25))
	}
}

// cityJobsOn returns the jobs on some points, of which the first is one distance.
func (b *bench) cityJobsOn(points []string) []cityJob {
	const few = 10
	var spread []string
	for i := range few {
		spread = append(spread, points[i*len(points)/few])
	}
	ten, pair := b.linesFile(spread), b.randomPairs(points, 1)
	some, many := b.sized(1000), b.sized(300_000)
	somePairs := b.randomPairs(points, some)
	small := func(name, verb string, args ...string) cityJob {
		return cityJob{name: name, verb: verb, args: args, share: 2, small: true, peakGiB: 500.0 / 1024}
	}
	return []cityJob{
		small("one distance", "query", pair),
		small("one path", "query", pair, "--path"),
		small("`matrix` of ten points", "matrix", ten, ten),
		small("`nearest`", "nearest", ten, ten),
		small("`tour`", "tour", ten),
		small("`reach -d 500`", "reach", ten, "-d", "500"),
		small("`sample -n 10`", "sample", "-n", strconv.Itoa(few)),
		{name: count(some) + " pairs", verb: "query", args: []string{somePairs}, share: 0.1, peakGiB: 1},
		{name: count(some) + " paths", verb: "query", args: []string{somePairs, "--path"}, share: 0.125, peakGiB: 1.5},
		{name: count(many) + " pairs", verb: "query", args: []string{b.randomPairs(points, many)}, share: 0.5, peakGiB: 3.5},
	}
}
