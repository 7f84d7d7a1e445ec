package main

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"l1sp"
)

// A building is copies of the warehouse, and links between random points of them.
type building struct {
	storeys int
	// stairs is how many links join each storey to the next. They stand above each other.
	stairs int
	// ferries is how many links lie within the first storey. Each costs half of what its ends are apart.
	ferries int
}

var tenStoreys = building{storeys: 10, stairs: 8}

func (site building) links() int { return (site.storeys-1)*site.stairs + site.ferries }

func (site building) String() string {
	if site.storeys == 1 {
		return fmt.Sprintf("one storey, %s links", count(site.links()))
	}
	return fmt.Sprintf("%d storeys, %s links", site.storeys, count(site.links()))
}

// buildingOf returns the index of a building, which is built anew.
func (b *bench) buildingOf(site building) *index {
	ix := &index{tool: b.tool, path: filepath.Join(b.scratch, fmt.Sprintf("%d-%d.idx", site.storeys, site.links()))}
	build := command{b.tool, "build", "-o", ix.path, "--links", b.linksOf(site), "--storey-cost", "12"}
	for storey := range site.storeys {
		build = append(build, "--storey", fmt.Sprint(storey, "=", b.warehouse))
	}
	ix.build = b.fastest(b.runs, build)[0]
	return ix
}

func (b *bench) linksOf(site building) string {
	var points []l1sp.Point
	sampled := b.samplePoints(&benchMap{path: b.warehouse}, site.stairs+2*site.ferries, 5)
	for line := range strings.Lines(string(b.readFile(sampled))) {
		var p l1sp.Point
		_, err := fmt.Sscan(line, &p.X, &p.Y)
		b.check(err)
		points = append(points, p)
	}
	if b.err != nil {
		return ""
	}
	rows := []string{"name,from_x,from_y,from_storey,to_x,to_y,to_storey,cost"}
	for storey := range site.storeys - 1 {
		for _, p := range points[:site.stairs] {
			rows = append(rows, fmt.Sprintf("link%d,%v,%v,%d,%[2]v,%[3]v,%[5]d,", len(rows), p.X, p.Y, storey, storey+1))
		}
	}
	for ends := points[site.stairs:]; len(ends) > 0; ends = ends[2:] {
		from, to := ends[0], ends[1]
		cost := (math.Abs(from.X-to.X) + math.Abs(from.Y-to.Y)) / 2
		rows = append(rows, fmt.Sprintf("link%d,%v,%v,0,%v,%v,0,%v", len(rows), from.X, from.Y, to.X, to.Y, cost))
	}
	return b.linesFile(rows)
}

// sampledIn returns a file of so many lines from `l1sp sample` on an index.
func (b *bench) sampledIn(ix *index, n int, flags ...string) string {
	return b.outputFile(append(ix.command("sample", "-n", fmt.Sprint(n)), flags...))
}

func (b *bench) storeys() {
	pairs := b.sized(1_000_000)
	table("Storeys", fmt.Sprintf("Copies of the warehouse with eight stairs, and %s pairs from `sample` on one thread. %s "+
		"Closing is what `--closed` adds to a run of one pair.", count(pairs), sideBySideMethod),
		"Building", "A pair", "On one floor", "Ratio", "`build`", "Closing / `build`")
	b.row(tenStoreys.String(), func() []string {
		ix, floor := b.buildingOf(tenStoreys), &benchMap{path: b.warehouse}
		costs := b.sideBySide(b.runs, ix.oneThread("query", b.sampledIn(ix, pairs)), b.ours(floor).oneThread("query", b.samplePairs(floor, pairs)))
		one := b.sampledIn(ix, 1)
		closing := b.sideBySide(startRuns*b.runs, ix.oneThread("query", one), ix.oneThread("query", one, "--closed", "name=link1"))
		share := "0 (at most 0.1)"
		if added := closing[1].Seconds - closing[0].Seconds; added > 0 {
			share = b.atMost(over(added, ix.build.Seconds), 0.1)
		}
		return []string{
			duration(costs[0].Seconds / float64(pairs)), duration(costs[1].Seconds / float64(pairs)),
			b.atMost(over(costs[0].Seconds, costs[1].Seconds), 15), duration(ix.build.Seconds), share,
		}
	})
	b.storeysAtLimits()
}

func (b *bench) storeysAtLimits() {
	pairs := b.sized(50)
	table("Limits of buildings", fmt.Sprintf("A tenth of the limits, and the limits. A run is of %s pairs from `sample` on one thread. "+
		"Links within one storey join random points, at half of what those are apart.", count(pairs)),
		"Building", "`build`", "Its memory", "One pair", "A pair in a run", "Its memory")
	for _, share := range []int{10, 1} {
		storeys, links := max(b.sized(l1sp.MaxStoreys/share), 2), b.sized(l1sp.MaxLinks/share)
		stairs := links / (storeys - 1)
		for _, site := range []building{{storeys, stairs, links - stairs*(storeys-1)}, {storeys: 1, ferries: links}} {
			b.row(site.String(), func() []string {
				ix := b.buildingOf(site)
				one, run := b.compare(ix.oneThread("query", b.sampledIn(ix, 1)), ix.oneThread("query", b.sampledIn(ix, pairs)))
				return []string{
					duration(ix.build.Seconds), megabytes(ix.build.PeakBytes),
					duration(one.Seconds), duration(run.Seconds / float64(pairs)), megabytes(run.PeakBytes),
				}
			})
		}
	}
}

// buildingJobs are those on which the accelerators of the link graph gain.
func (b *bench) buildingJobs() []job {
	pairs, side := b.sized(300_000), b.side(1500)
	return []job{
		{buildingJob, onTable, count(pairs) + " pairs", tenStoreys.String(), func() command {
			ix := b.buildingOf(tenStoreys)
			return ix.oneThread("query", b.sampledIn(ix, pairs))
		}},
		{buildingJob, onTable, fmt.Sprintf("`matrix`, %s by %[1]s", count(side)), tenStoreys.String(), func() command {
			ix := b.buildingOf(tenStoreys)
			return ix.oneThread("matrix", b.sampledIn(ix, side, "--points"))
		}},
	}
}
