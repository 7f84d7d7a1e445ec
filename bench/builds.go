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
	table("Builds", "Whole processes on all threads.", "Map", "Engine", "Build", "Peak memory", "Index")
	b.rows(slices.Concat(b.pick(slices.Concat(speedNames, []string{"touching-holes6"})...), b.withTrees()), func(m *benchMap) []string {
		ix := b.timedBuild(m)
		return []string{ix.info.Engine, duration(ix.build.Seconds), megabytes(ix.build.PeakBytes), megabytes(ix.info.Bytes)}
	})
}

// diagonalBoxes returns a map on which a tree over the whole mesh costs the most.
func (b *bench) diagonalBoxes(boxes int) *benchMap {
	return b.generated(fmt.Sprint(boxes, " boxes on a diagonal"), mapgen.Diagonal(boxes), "--engine", "trees")
}

func (b *bench) diagonal() {
	table("Growth of the trees", "Builds with `--engine trees`, on all threads. Cubic growth would be 8 times for twice the boxes.",
		"Map", "Build", "Half the boxes", "Growth")
	boxes := b.sized(128)
	b.rows([]*benchMap{b.diagonalBoxes(boxes)}, func(m *benchMap) []string {
		half := b.timedBuild(b.diagonalBoxes(boxes / 2)).build.Seconds
		ours := b.timedBuild(m).build.Seconds
		return []string{duration(ours), duration(half), b.atMost(over(ours, half), 6.5)}
	})
}

func (b *bench) picture() {
	table("A robot's picture", "A generated occupancy picture with ragged walls, built with default flags.",
		"Picture", "Engine", "Build", "Peak memory, GB", "Index")
	side, specks := b.side(4000), b.sized(5000)
	b.row(fmt.Sprintf("%s by %[1]s, %s specks", count(side), count(specks)), func() []string {
		path := b.newFile(".png", func(f *os.File) error { return png.Encode(f, mapgen.Occupancy(1, side, specks)) })
		ix := b.timedBuild(&benchMap{path: path})
		return []string{ix.info.Engine, duration(ix.build.Seconds), b.atMost(ix.build.PeakBytes/1e9, 2), megabytes(ix.info.Bytes)}
	})
}
