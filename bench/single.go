package main

import (
	_ "embed"
	"fmt"
	"path/filepath"
	"slices"
)

//go:embed testdata/single/main.go
var loopProgram []byte

// singleCallGain is how many times as fast as in the release 269571d a call of Index.Distance is to be.
const singleCallGain = 2.5

func (b *bench) singleCalls() {
	n := b.sized(500_000)
	table("Single calls", fmt.Sprintf("The time for a call of `Index.Distance`, in a loop from each of %s points from `l1sp sample` to the next, "+
		"on an index that was built with `--cells` and has just been opened. One program is compiled against both sources, "+
		"and each has its own index. A second loop finds the index unpacked.", count(n)),
		"Map", "Release", "l1sp", "Gain", "Second loop, release", "l1sp", "Gain")
	var releaseTool, releaseLoop, ourLoop string
	b.rows(b.grids("brc202d", "Aurora"), func(m *benchMap) []string {
		if ourLoop == "" {
			program := b.writeFile(".go", loopProgram)
			releaseTool = b.compile(b.releaseSource, "./cmd/l1sp")
			releaseLoop, ourLoop = b.compile(b.releaseSource, program), b.compile(b.source, program)
		}
		stepping := m.with("--cells")
		points := b.samplePoints(stepping, n, 1)
		var old, ours loopTimes
		for range b.runs {
			b.timeLoops(&old, releaseLoop, b.index(releaseTool, stepping, false).path, points)
			b.timeLoops(&ours, ourLoop, b.ours(stepping).path, points)
		}
		if old.sum != ours.sum {
			b.check(fmt.Errorf("our distances add up to %v, and the release's to %v", ours.sum, old.sum))
		}
		return []string{
			duration(old.first), duration(ours.first), b.atLeast(over(old.first, ours.first), singleCallGain),
			duration(old.second), duration(ours.second), ratio(old.second, ours.second),
		}
	})
}

// grids is pick for grids alone.
func (b *bench) grids(names ...string) []*benchMap {
	return slices.DeleteFunc(b.pick(names...), func(m *benchMap) bool { return !m.isGrid() })
}

// compile returns the program of a package or a file, compiled within the module of a folder.
func (b *bench) compile(folder, source string) string {
	program := filepath.Join(b.scratch, digest([]byte(folder+source))+".exe")
	b.output("go", "build", "-C", folder, "-buildvcs=false", "-o", program, source)
	return program
}

// loopTimes holds the least seconds for a call in each of the program's loops, and the sum of its distances.
type loopTimes struct{ first, second, sum float64 }

func (b *bench) timeLoops(least *loopTimes, c ...string) {
	var run loopTimes
	if _, err := fmt.Sscan(b.output(c...), &run.first, &run.second, &run.sum); !b.check(err) {
		return
	}
	if least.first > 0 {
		run.first, run.second = min(run.first, least.first), min(run.second, least.second)
	}
	*least = run
}
