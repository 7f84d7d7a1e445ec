// This program belongs to another module. It builds, saves and opens an index
// of each engine, and asks it from eight goroutines.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"sync"

	"l1sp"
)

// shelves stand in a row along y = 0, each 1 wide and reaching 5 to either side.
const shelves = 12

func main() {
	m := l1sp.Map{Obstacles: true}
	for i := range shelves {
		x := float64(3 * i)
		m.Polygons = append(m.Polygons, l1sp.Polygon{{{X: x, Y: -5}, {X: x + 1, Y: -5}, {X: x + 1, Y: 5}, {X: x, Y: 5}}})
	}
	for _, engine := range []string{"", "labels"} {
		built, err := l1sp.Build(context.Background(), m, l1sp.BuildOptions{Engine: engine})
		must(err)
		must(built.Save("shelves.idx"))
		must(built.Close())

		ix, err := l1sp.Open("shelves.idx")
		must(err)
		var askers sync.WaitGroup
		for i := range 8 {
			askers.Go(func() { ask(ix, float64(i)/2) })
		}
		askers.Wait()
		must(ix.Close())
		fmt.Println(ix.Info().Engine, "ok")
	}
}

// ask holds the way from the left of the row to each aisle, at height y, against
// what it must be: across, and up to the shelves' end and back.
func ask(ix *l1sp.Index, y float64) {
	start := l1sp.Point{X: -1, Y: y}
	for i := range shelves {
		aisle := l1sp.Point{X: float64(3*i + 2), Y: y}
		want := aisle.X - start.X + 2*(5-y)
		distance, err := ix.Distance(start, aisle)
		must(err)
		_, length, err := ix.Path(start, aisle, l1sp.Axis)
		must(err)
		matrix, err := ix.Matrix([]l1sp.Point{start}, []l1sp.Point{aisle})
		must(err)
		for _, got := range []float64{distance, length, matrix[0][0]} {
			if !(math.Abs(got-want) < 1e-6) {
				log.Fatalf("to %v: got %v, want %v", aisle, got, want)
			}
		}
	}
	if _, err := ix.Distance(start, l1sp.Point{X: 0.5, Y: y}); !errors.Is(err, l1sp.ErrBlocked) {
		log.Fatalf("into a shelf: got %v, want ErrBlocked", err)
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
