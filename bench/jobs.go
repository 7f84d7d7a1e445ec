package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
)

// jobKinds is a set of kinds of job.
type jobKinds uint

const (
	singleQuery jobKinds = 1 << iota
	shortPairs           // cell centres
	mixedPairs           // up to three decimals, so that few lines have one shape
	longPairs            // from `l1sp sample`
	longRun              // so many of those as repay what is costly to make
	exactPairs           // with all digits of a float64
	cellPairs
	threadedPairs
	snappedPairs
	tautPaths
	axisPaths
	fewestBendsPaths
	matrixJob
	nearestJob
	buildingJob
	areaJob
	buildJob

	everyJob = buildJob<<1 - 1
)

// engines is a set of the ways in which an index answers pairs.
type engines uint

const (
	onTable engines = 1 << iota
	onTrees         // without the table
	onLabels

	onAny = onTable | onTrees | onLabels
)

// A job is a whole process, from a cold start.
type job struct {
	kind    jobKinds
	engine  engines
	name    string
	mapName string
	// command writes the job's input first.
	command func() command
}

// jobSizes make a job take some tenths of a second.
type jobSizes struct{ pairs, paths, matrixSide int }

var sizesByEngine = map[engines]jobSizes{
	onTable:  {pairs: 1_500_000, paths: 50_000, matrixSide: 3000},
	onTrees:  {pairs: 150_000, paths: 15_000, matrixSide: 1500},
	onLabels: {pairs: 200_000, paths: 20_000, matrixSide: 2000},
}

func (b *bench) engineOf(m *benchMap) engines {
	spent := b.once(b.ours(m).command("query", b.samplePairs(m, 1), "--stats"), nil, nil)
	switch lastObject[stats](b, spent).Method {
	case "table":
		return onTable
	case "labels":
		return onLabels
	}
	return onTrees
}

// jobsOn returns the jobs that suit a map.
func (b *bench) jobsOn(m *benchMap) (jobs []job) {
	ix, engine := b.ours(m), b.engineOf(m)
	add := func(kind jobKinds, name string, c func() command) {
		jobs = append(jobs, job{kind: kind, engine: engine, name: name, mapName: m.name, command: c})
	}
	addPaths := func(kind jobKinds, style string, n int) {
		add(kind, fmt.Sprintf("%s `%s` paths", count(n), style), func() command { return pathQuery(ix, b.samplePairs(m, n), style) })
	}
	sizes := sizesByEngine[engine]
	pairs, paths, side := b.sized(sizes.pairs), b.sized(sizes.paths), b.side(sizes.matrixSide)
	sites, points := b.sized(10_000), b.sized(50_000)

	add(singleQuery, "one query", func() command { return ix.command("query", b.samplePairs(m, 1)) })
	add(longPairs, count(pairs)+" pairs of long numbers", func() command { return ix.oneThread("query", b.samplePairs(m, pairs)) })
	add(threadedPairs, count(pairs)+" pairs on all threads", func() command { return ix.command("query", b.samplePairs(m, pairs)) })
	snapped := b.sized(3000)
	add(snappedPairs, count(snapped)+" pairs under a far `--snap`", func() command { return b.snappingQuery(ix, snapped) })
	addPaths(tautPaths, "taut", paths)
	addPaths(axisPaths, "axis", paths)
	add(matrixJob, fmt.Sprintf("`matrix`, %s by %[1]s", count(side)), func() command {
		return ix.oneThread("matrix", b.samplePoints(m, side, 2), b.samplePoints(m, side, 3))
	})
	add(nearestJob, fmt.Sprintf("`nearest`, %s sites and %s points", count(sites), count(points)), func() command {
		return ix.oneThread("nearest", b.samplePoints(m, sites, 2), b.samplePoints(m, points, 3))
	})
	if engine != onTrees { // whose maps take seconds to build
		add(buildJob, "`build`", func() command { return buildCommand(b.tool, m, filepath.Join(b.scratch, "built.idx")) })
	}
	if engine == onLabels {
		n := b.sized(800_000)
		add(longRun, count(n)+" pairs of long numbers", func() command { return ix.oneThread("query", b.samplePairs(m, n)) })
	}
	if !m.isGrid() {
		return jobs
	}

	cells, many := freeCells(b.readFile(m.path)), 2*pairs
	add(shortPairs, count(many)+" pairs of cell centres", func() command { return ix.oneThread("query", b.uniformPairs(m, many)) })
	add(mixedPairs, count(many)+" pairs of short decimals", func() command {
		return ix.oneThread("query", b.randomPairs(spellWithDecimals(cells), many))
	})
	add(exactPairs, count(pairs)+" pairs of 16 digits", func() command {
		return ix.oneThread("query", b.randomPairs(spell("%d.33333333333331 %d.66666666666663", cells), pairs))
	})
	add(cellPairs, count(many)+" pairs under `--cells`", func() command {
		return b.ours(m.with("--cells")).oneThread("query", b.randomPairs(spell("%d %d", cells), many))
	})
	// Among open polygons such a path takes milliseconds.
	addPaths(fewestBendsPaths, "fewest-bends", b.sized(10_000))
	return jobs
}

// rareJobs are the few on other maps that some accelerators need to show their gain.
func (b *bench) rareJobs() (jobs []job) {
	for _, m := range named(b.maps, "Cauldron") {
		pairs := b.sized(2_000_000)
		jobs = append(jobs, job{longRun, onTable, count(10*pairs) + " pairs of cell centres", m.name, func() command {
			return b.ours(m).oneThread("query", slices.Repeat([]string{b.uniformPairs(m, pairs)}, 10)...)
		}})
	}
	for _, m := range named(b.maps, "brc202d") {
		pairs := b.sized(500_000)
		jobs = append(jobs, job{cellPairs, onLabels, count(pairs) + " pairs under `--cells`, on `labels`", m.name, func() command {
			cells := spell("%d %d", freeCells(b.readFile(m.path)))
			return b.ours(m.with("--cells", "--engine", "labels")).oneThread("query", b.randomPairs(cells, pairs))
		}})
	}
	for _, m := range slices.Concat(named(b.maps, "oceans-10m"), b.cities[:min(1, len(b.cities))]) {
		jobs = append(jobs, slices.DeleteFunc(b.jobsOn(m), func(j job) bool { return j.kind&(longRun|axisPaths|snappedPairs) == 0 })...)
	}
	return jobs
}

// snappingQuery asks for n pairs from all over the map's extent, which may snap across all of it.
func (b *bench) snappingQuery(ix *index, n int) command {
	left, bottom := ix.info.Extent[0], ix.info.Extent[1]
	width, height := ix.info.Extent[2]-left, ix.info.Extent[3]-bottom
	rng := rand.New(rand.NewPCG(1, 0))
	points := make([]string, 2*n)
	for i := range points {
		points[i] = fmt.Sprint(left+width*rng.Float64(), bottom+height*rng.Float64())
	}
	return ix.oneThread("query", b.randomPairs(points, n), "--snap", fmt.Sprint(width+height))
}

// spellWithDecimals returns a point in each cell, with one to three decimals.
func spellWithDecimals(cells []cell) []string {
	rng := rand.New(rand.NewPCG(1, 0))
	decimals := func() string { return []string{"5", "25", "125"}[rng.IntN(3)] }
	points := make([]string, len(cells))
	for i, c := range cells {
		points[i] = fmt.Sprintf("%d.%s %d.%s", c.column, decimals(), c.row, decimals())
	}
	return points
}

// allJobs returns the jobs on a small grid, a large one, two maps of labels and one of trees alone.
func (b *bench) allJobs() (jobs []job) {
	for _, m := range slices.Concat(b.pick("arena2", "Aurora", "kotka", "water-huge3"), b.withTrees()) {
		jobs = append(jobs, b.jobsOn(m)...)
	}
	return slices.Concat(jobs, b.rareJobs(), b.buildingJobs(), b.areaJobs())
}
