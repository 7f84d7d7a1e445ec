package main

import (
	"fmt"
	"image/png"
	"os"
	"slices"

	"l1sp/internal/testkit/mapgen"
)

// withTrees returns the map that shows the trees engine without its table.
func (b *bench) withTrees() []*benchMap {
	maps := named(b.maps, "iron-harvest")
	for i, m := range maps {
		maps[i] = m.with("--engine", "trees")
	}
	return maps
}

func (b *bench) builds() {
	table("Builds", "Whole processes on all threads. No build may take a quarter longer than the release's, nor its index be half as large again.",
		"Map", "Engine", "Release", "l1sp", "Times as fast", "Peak memory", "Index", "/ the release's")
	trees := b.withTrees()
	b.rows(slices.Concat(b.pick(slices.Concat(speedNames, []string{"touching-holes6"})...), trees), func(m *benchMap) []string {
		target := 1 / 1.25
		if m.name == "touching-holes6" || m.name == "Cauldron" || slices.Contains(trees, m) {
			target = 3
		}
		old, ours := b.timedBuild(b.release, m), b.timedBuild(b.tool, m)
		return []string{
			ours.info.Engine, duration(old.build.Seconds), duration(ours.build.Seconds),
			b.atLeast(over(old.build.Seconds, ours.build.Seconds), target),
			megabytes(ours.build.PeakBytes), megabytes(ours.info.Bytes), b.atMost(over(ours.info.Bytes, old.info.Bytes), 1.5),
		}
	})
}

// diagonalBoxes returns a map on which a tree over the whole mesh costs the most.
func (b *bench) diagonalBoxes(boxes int) *benchMap {
	return b.generated(fmt.Sprint(boxes, " boxes on a diagonal"), mapgen.Diagonal(boxes), "--engine", "trees")
}

func (b *bench) diagonal() {
	table("Growth of the trees", "Builds with `--engine trees`, on all threads. Cubic growth would be 8 times for twice the boxes.",
		"Map", "Release", "l1sp", "Times as fast", "Half the boxes", "Growth")
	boxes := b.sized(128)
	b.rows([]*benchMap{b.diagonalBoxes(boxes)}, func(m *benchMap) []string {
		half := b.timedBuild(b.tool, b.diagonalBoxes(boxes/2)).build.Seconds
		ours := b.timedBuild(b.tool, m).build.Seconds
		old := b.timedBuild(b.release, m).build.Seconds
		return []string{duration(old), duration(ours), b.atLeast(over(old, ours), 8), duration(half), b.atMost(over(ours, half), 6.5)}
	})
}

func (b *bench) picture() {
	table("A robot's picture", "A generated occupancy picture with ragged walls, built with default flags.",
		"Picture", "Engine", "Build", "Peak memory, GB", "Index")
	side, specks := b.side(4000), b.sized(5000)
	b.row(fmt.Sprintf("%s by %[1]s, %s specks", count(side), count(specks)), func() []string {
		path := b.newFile(".png", func(f *os.File) error { return png.Encode(f, mapgen.Occupancy(1, side, specks)) })
		ix := b.timedBuild(b.tool, &benchMap{path: path})
		return []string{ix.info.Engine, duration(ix.build.Seconds), b.atMost(ix.build.PeakBytes/1e9, 2), megabytes(ix.info.Bytes)}
	})
}
