// This program calls Index.Distance from each point of a file to the next, in two loops. It prints the seconds
// for a call in each, and the sum of the finite distances. It must compile against every release.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"

	"l1sp"
)

func main() {
	runtime.GOMAXPROCS(1)
	points := readPoints(os.Args[2])
	ix, err := l1sp.Open(os.Args[1])
	must(err)
	first, sum := loop(ix, points)
	later, _ := loop(ix, points)
	fmt.Println(first, later, sum)
}

func loop(ix *l1sp.Index, points []l1sp.Point) (secondsEach, sum float64) {
	start := time.Now()
	for i := 1; i < len(points); i++ {
		distance, err := ix.Distance(points[i-1], points[i])
		must(err)
		if !math.IsInf(distance, 1) {
			sum += distance
		}
	}
	return time.Since(start).Seconds() / float64(len(points)-1), sum
}

func readPoints(path string) (points []l1sp.Point) {
	text, err := os.ReadFile(path)
	must(err)
	for line := range strings.Lines(string(text)) {
		x, y, _ := strings.Cut(strings.TrimSpace(line), " ")
		points = append(points, l1sp.Point{X: number(x), Y: number(y)})
	}
	return points
}

func number(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	must(err)
	return v
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
