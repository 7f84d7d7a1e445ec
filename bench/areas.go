package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"l1sp"
)

func (b *bench) areas() {
	pairs := b.sized(1_000_000)
	table("One-way aisles", fmt.Sprintf("Whole processes on one thread, over %s pairs. Closing is what ten closed aisles add to a run of one pair.", count(pairs)),
		"Warehouse", "Without rules", "With rules", "With / without", "Build", "Closing / build")
	b.row("100 aisles in two blocks", func() []string { return b.oneWayAisles(pairs) })

	further := b.sized(200)
	table("Many areas", fmt.Sprintf("Whole processes. A first pair makes the graph. The next %s run on one thread.", count(further)),
		"Map", "Areas", "Build", "Peak memory", "First pair", "Each further pair", "Peak memory")
	for _, n := range []int{b.sized(l1sp.MaxAreas / 10), b.sized(l1sp.MaxAreas)} {
		const aisles = 100
		blocks := max(n/aisles, 1)
		b.row("one-way aisles", func() []string {
			return b.manyAreas(b.aisles(aisles, blocks).with(areaFlags...), aisles*blocks, further)
		})
		b.row("slow and fast boxes in one hall", func() []string { return b.manyAreas(b.scatteredAreas(n), n, further) })
	}
}

var areaFlags = []string{"--area", "kind=area"}

func boxWKT(left, bottom, right, top float64) string {
	return fmt.Sprintf(`"POLYGON ((%[1]v %[2]v, %[3]v %[2]v, %[3]v %[4]v, %[1]v %[4]v, %[1]v %[2]v))"`, left, bottom, right, top)
}

// aisles returns a warehouse whose aisles are one-way in turn, once areaFlags make them areas.
func (b *bench) aisles(aisles, blocks int) *benchMap {
	const pitch, rack, length, crossing = 5, 2, 40, 4
	rows := []string{"kind,name,oneway,WKT", "floor,,," + boxWKT(0, 0, float64(pitch*aisles+rack), float64(blocks*(length+crossing)+crossing))}
	for block := range blocks {
		y := float64(crossing + block*(length+crossing))
		for i := range aisles + 1 {
			x := float64(pitch * i)
			rows = append(rows, "rack,,,"+boxWKT(x, y, x+rack, y+length))
			if i < aisles {
				rows = append(rows, fmt.Sprintf("area,%d-%d,%s,%s", block, i, [...]string{"north", "south"}[i%2], boxWKT(x+rack, y, x+pitch, y+length)))
			}
		}
	}
	return &benchMap{path: b.writeFile(".csv", []byte(strings.Join(rows, "\n"))), flags: []string{"--block", "kind=rack"}}
}

// scatteredAreas returns the hardest kind of map: no wall stops a ray, and no two areas share a coordinate.
func (b *bench) scatteredAreas(n int) *benchMap {
	rng := rand.New(rand.NewPCG(1, 0))
	rows := []string{"kind,factor,WKT", "floor,," + boxWKT(0, 0, 1000, 1000)}
	for i := range n {
		x, y := 990*rng.Float64(), 990*rng.Float64()
		rows = append(rows, fmt.Sprintf("area,%v,%s", [...]float64{0.5, 2, 3}[i%3], boxWKT(x, y, x+2+8*rng.Float64(), y+2+8*rng.Float64())))
	}
	return &benchMap{path: b.writeFile(".csv", []byte(strings.Join(rows, "\n"))), flags: areaFlags}
}

func (b *bench) oneWayAisles(n int) []string {
	m := b.aisles(100, 2)
	plain, ruled, pairs := b.ours(m), b.timedBuild(m.with(areaFlags...)), b.samplePairs(m, n)
	without, with := b.compare(plain.oneThread("query", pairs), ruled.oneThread("query", pairs))

	var names []string
	for i := range 10 {
		names = append(names, fmt.Sprint("0-", 9*i+1))
	}
	one := ruled.oneThread("query", b.linesFile([]string{"1 1 400 90"}))
	runs := b.fastest(startRuns*b.runs, one, append(one[:len(one):len(one)], "--closed", "name="+strings.Join(names, ",")))
	closing := "0 (at most 0.1)"
	if added := runs[1].Seconds - runs[0].Seconds; added > 0 {
		closing = b.atMost(over(added, ruled.build.Seconds), 0.1)
	}
	return []string{
		duration(without.Seconds), duration(with.Seconds), b.atMost(over(with.Seconds, without.Seconds), 25), duration(ruled.build.Seconds), closing,
	}
}

func (b *bench) manyAreas(m *benchMap, areas, further int) []string {
	ix := b.timedBuild(m)
	first, all := b.compare(ix.oneThread("query", b.samplePairs(m, 1)), ix.oneThread("query", b.samplePairs(m, 1+further)))
	return []string{
		count(areas), duration(ix.build.Seconds), megabytes(ix.build.PeakBytes),
		duration(first.Seconds), duration(max(all.Seconds-first.Seconds, 0) / float64(further)), megabytes(all.PeakBytes),
	}
}

// areaJobs are those on which the accelerators of a floor with areas gain.
func (b *bench) areaJobs() []job {
	pairsOn := func(name string, m *benchMap, n int) job {
		return job{areaJob, onTable, count(n) + " pairs", name, func() command { return b.ours(m).oneThread("query", b.samplePairs(m, n)) }}
	}
	return []job{
		pairsOn("200 one-way aisles", b.aisles(100, 2).with(areaFlags...), b.sized(100_000)),
		pairsOn("slow and fast boxes in one hall", b.scatteredAreas(b.sized(1000)), b.sized(1000)),
	}
}
