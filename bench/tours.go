package main

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"l1sp/internal/testkit/mapgen"
)

func (b *bench) tours() {
	table("Tours", "Whole processes on one thread. The best tour of a town's crossings takes one street length for each.",
		"Work", "`tour`", "`matrix` on the stops", "`tour` / `matrix`", "Longer than the best, %")
	side := b.side(32) &^ 1 // with an odd side, no tour is that short
	b.row(fmt.Sprintf("%s crossings in random order", count(side*side)), func() []string { return b.longTour(side) })
	orders := b.sized(10_000)
	b.row(fmt.Sprintf("%s orders of %d stops in the warehouse", count(orders), stopsInOrder), func() []string {
		return []string{duration(b.shortTours(orders).Seconds), missing, missing, missing}
	})
}

func (b *bench) longTour(side int) []string {
	town, crossings := mapgen.StreetGrid(side)
	var lines []string
	for _, i := range rand.New(rand.NewPCG(1, 0)).Perm(len(crossings)) {
		lines = append(lines, fmt.Sprint(crossings[i].X, crossings[i].Y))
	}
	ix, stops := b.ours(b.generated("", town)), b.linesFile(lines)
	tour, matrix := b.compare(ix.oneThread("tour", stops), ix.oneThread("matrix", stops))
	answer, _, _ := strings.Cut(b.output(ix.command("tour", stops)...), "\t")
	length, err := strconv.ParseFloat(answer, 64)
	b.check(err)
	excess := 100 * (length/float64(len(crossings)*mapgen.StreetPitch) - 1)
	quality := "0 (at most 1)"
	if excess != 0 {
		quality = b.atMost(excess, 1)
	}
	return []string{duration(tour.Seconds), duration(matrix.Seconds), b.atMost(over(tour.Seconds, matrix.Seconds), 100), quality}
}

const stopsInOrder = 10

func (b *bench) shortTours(orders int) cost {
	warehouse := &benchMap{path: b.warehouse}
	rows := []string{"order x y"}
	for point := range strings.Lines(string(b.readFile(b.samplePoints(warehouse, orders*stopsInOrder, 1)))) {
		rows = append(rows, fmt.Sprint((len(rows)-1)/stopsInOrder, " ", strings.TrimSpace(point)))
	}
	return b.measure(b.ours(warehouse).oneThread("tour", b.linesFile(rows), "--by", "order"))
}
