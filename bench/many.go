package main

import "fmt"

// matrix shows what matrix and nearest gain by sharing each point's work.
func (b *bench) matrix() { b.leadOverQuery(b.pick("Aurora", "kotka")) }

func (b *bench) leadOverQuery(maps []*benchMap) {
	side, sites, askers := b.side(2000), b.sized(10_000), b.sized(100_000)
	table("`matrix` and `nearest` against `query`", fmt.Sprintf("Whole processes on one thread, on points from `l1sp sample`. "+
		"The matrix is %s by %[1]s. `nearest` has %s sites and %s points. A pair's time is %s.", count(side), count(sites), count(askers), onePairMore),
		"Map", "A pair", "An entry", "Pair / entry", "A point of `nearest`", "Point / pair")
	b.rows(maps, func(m *benchMap) []string {
		ix := b.ours(m)
		pair, _ := b.marginal(ix, b.samplePairs(m, b.sized(150_000)))
		entry := b.measure(ix.oneThread("matrix", b.samplePoints(m, side, 2), b.samplePoints(m, side, 3))).Seconds / float64(side*side)
		point := b.measure(ix.oneThread("nearest", b.samplePoints(m, sites, 2), b.samplePoints(m, askers, 3))).Seconds / float64(askers)
		return []string{duration(pair), duration(entry), b.atLeast(over(pair, entry), 1), duration(point), ratio(point, pair)}
	})
}

func (b *bench) targets() {
	few, many := b.sized(500_000), b.sized(1_500_000)
	table("Memory for targets and sites", fmt.Sprintf("The growth in peak memory from %s to %s points, in bytes for each, with one source.", count(few), count(many)),
		"Map", "A target of `matrix`", "A site of `nearest`")
	b.rows(b.pick("kotka"), func(m *benchMap) []string {
		ix := b.ours(m)
		one, short, long := b.samplePoints(m, 1, 2), b.samplePoints(m, few, 3), b.samplePoints(m, many, 3)
		growth := func(small, large command) string {
			bytes := b.once(large, nil, nil).PeakBytes - b.once(small, nil, nil).PeakBytes
			return b.atMost(over(bytes, float64(many-few)), 300)
		}
		return []string{
			growth(ix.command("matrix", one, short), ix.command("matrix", one, long)),
			growth(ix.command("nearest", short, one), ix.command("nearest", long, one)),
		}
	})
}
