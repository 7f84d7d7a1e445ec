package main

import (
	"fmt"
	"strings"

	"l1sp/internal/testkit/mapgen"
)

func pathQuery(ix *index, pairs, style string) command {
	return ix.oneThread("query", pairs, "--path", "--path-style", style)
}

func (b *bench) paths() {
	n := b.sized(50_000)
	table("Paths", fmt.Sprintf("The time for a path, from whole processes on one thread over %s pairs from `l1sp sample`.", count(n)),
		"Map", "`taut`", "`axis`")
	b.rows(b.pick("Aurora", "kotka", "oceans-10m"), func(m *benchMap) []string {
		ix, pairs := b.ours(m), b.samplePairs(m, n)
		taut, axis := b.compare(pathQuery(ix, pairs, "taut"), pathQuery(ix, pairs, "axis"))
		return []string{duration(taut.Seconds / float64(n)), duration(axis.Seconds / float64(n))}
	})
}

func (b *bench) saw() {
	few, many := 1000, max(b.sized(100_000), 1000)
	table("A path beside a saw", "A path of one segment, along a hall 1,000 long whose lower wall is a saw. The time is "+onePairMore+".",
		"Style", count(few)+" vertices", count(many), "Growth")
	var lines []string
	for i := range b.sized(150_000) {
		y := 2 + float64(i%700)/100
		lines = append(lines, fmt.Sprintf("1 %.2f 999 %.2f", y, y))
	}
	pairs := b.linesFile(lines)
	smooth, rough := b.generated("", mapgen.SawHall(few)), b.generated("", mapgen.SawHall(many))
	for style := range strings.FieldsSeq("taut axis") {
		b.row("`"+style+"`", func() []string {
			short, _ := b.marginal(b.ours(smooth), pairs, "--path", "--path-style", style)
			long, _ := b.marginal(b.ours(rough), pairs, "--path", "--path-style", style)
			return []string{duration(short), duration(long), b.atMost(over(long, short), 3)}
		})
	}
}

func (b *bench) bends() {
	n := b.sized(10_000)
	table("Fewest bends", fmt.Sprintf("The time for a path, from whole processes on one thread over %s pairs from `l1sp sample`.", count(n)),
		"Map", "`axis`", "`fewest-bends`", "Ratio")
	b.rows(b.pick("brc202d", "Aurora"), func(m *benchMap) []string {
		pairs := b.samplePairs(m, n)
		axis, fewest := b.compare(pathQuery(b.ours(m), pairs, "axis"), pathQuery(b.ours(m), pairs, "fewest-bends"))
		return []string{duration(axis.Seconds / float64(n)), duration(fewest.Seconds / float64(n)), ratio(fewest.Seconds, axis.Seconds)}
	})
	b.bendsInATown()
}

// townBendsGain is how many times as fast as in the release 269571d fewest-bends is to be in a town.
const townBendsGain = 5

func (b *bench) bendsInATown() {
	n := b.sized(1000)
	table("Fewest bends in a town", fmt.Sprintf("The same over %s pairs, where countless ways tie. The release needs `-release`.", count(n)),
		"Map", "`axis`", "`fewest-bends`", "Release", "Gain")
	b.rows(b.pick("kotka"), func(m *benchMap) []string {
		pairs := b.samplePairs(m, n)
		commands := []command{pathQuery(b.ours(m), pairs, "axis"), pathQuery(b.ours(m), pairs, "fewest-bends")}
		if b.release != "" {
			commands = append(commands, pathQuery(b.released(m), pairs, "fewest-bends"))
		}
		costs := append(b.fastest(b.runs, commands...), cost{})
		axis, fewest, old := costs[0].Seconds/float64(n), costs[1].Seconds/float64(n), costs[2].Seconds/float64(n)
		return []string{duration(axis), duration(fewest), duration(old), b.atLeast(over(old, fewest), townBendsGain)}
	})
}
