package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"
)

// Topping+ is the fastest peer found for paths on grids. It moves in eight directions, so only times compare.
// The example topping_plus of MinusKelvin/mkpath writes its index beside a map, under the map's name with
// a suffix. On a scenario file it then prints each path, and last the time for all.

const toppingSuffix = ".top+"

func (b *bench) besideTopping() {
	n := b.sized(200_000)
	table("Paths beside Topping+", fmt.Sprintf("The time for a path between %s uniform pairs of cells of the largest connected part, on one thread. "+
		"Topping+'s is by its own clock, with printing but without loading. Ours is the whole process, between the cells' centres "+
		"and under `--cells`. The goal is a lead of 5.", count(n)),
		"Map", "Topping+", "l1sp, `taut`", "Lead", "`--cells`", "Lead", "Index, Topping+", "l1sp")
	b.rows(b.grids(gridNames...), func(m *benchMap) []string {
		indexed := b.toppingMap(m)
		cells := largestPart(freeCells(b.readFile(m.path)))
		theirs := b.toppingSearch(b.scenario(indexed, cells, n))
		centres, stepping := b.compare(
			pathQuery(b.ours(m), b.randomPairs(spell("%d.5 %d.5", cells), n), "taut"),
			pathQuery(b.ours(m.with("--cells")), b.randomPairs(spell("%d %d", cells), n), "axis"))
		return []string{
			duration(theirs / float64(n)), duration(centres.Seconds / float64(n)), ratio(theirs, centres.Seconds),
			duration(stepping.Seconds / float64(n)), ratio(theirs, stepping.Seconds),
			megabytes(b.fileSize(indexed + toppingSuffix)), megabytes(b.ours(m).info.Bytes),
		}
	})
}

func (b *bench) toppingProgram() string {
	return filepath.Join(b.mkpath, "target", "release", "examples", "topping_plus")
}

// toppingMap returns a copy of a map with Topping+'s index beside it, which is made unless it is kept.
// The copy gets its name last, and so marks a whole index.
func (b *bench) toppingMap(m *benchMap) string {
	kept, err := filepath.Abs(b.keptPath(b.toppingProgram(), m) + ".map")
	if _, missing := os.Stat(kept); !b.check(err) || !errors.Is(missing, fs.ErrNotExist) {
		return kept
	}
	unfinished := kept + ".new"
	b.check(os.WriteFile(unfinished, b.readFile(m.path), 0o644))
	if b.once(command{b.toppingProgram(), "--generate", unfinished}, nil, nil); b.err == nil {
		b.check(os.Rename(unfinished+toppingSuffix, kept+toppingSuffix))
		b.check(os.Rename(unfinished, kept))
	}
	return kept
}

// scenario returns a Moving AI scenario file for a map, with the pairs that randomPairs makes of its cells.
// Topping+ reads neither the map's size nor the lengths.
func (b *bench) scenario(mapPath string, cells []cell, n int) string {
	text := []byte("version 1\n")
	for s, t := range randomPicks(cells, n) {
		text = fmt.Appendf(text, "0 %s 0 0 %d %d %d %d 0\n", mapPath, s.column, s.row, t.column, t.row)
	}
	return b.writeFile(".scen", text)
}

var toppingTiming = regexp.MustCompile(`Search: (\S+)`)

// toppingSearch returns the seconds that Topping+ takes for a scenario, by its own clock.
func (b *bench) toppingSearch(scenario string) (seconds float64) {
	for run := range b.runs {
		report := b.once(command{b.toppingProgram(), scenario}, nil, nil).Stderr
		found := toppingTiming.FindStringSubmatch(report)
		if found == nil {
			b.check(fmt.Errorf("Topping+ printed no time: %q", report)) //nolint:staticcheck // a name
			return 0
		}
		if spent, err := time.ParseDuration(found[1]); b.check(err) && (run == 0 || spent.Seconds() < seconds) {
			seconds = spent.Seconds()
		}
	}
	return seconds
}
