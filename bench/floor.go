package main

import (
	"encoding/json"
	"io"
	"os"
	"runtime"

	"l1sp"
	"l1sp/internal/batch"
	"l1sp/internal/geom"
)

// floorCommand makes this program run the tool's own query loop with no search.
// Its arguments are a file of pairs and, as JSON, the Info of an index, which
// decides how many digits are printed.
const floorCommand = "floor"

// floor returns the cost of reading the pairs and printing answers like those of ix.
func (b *bench) floor(ix *index, pairs string) cost {
	opened, err := l1sp.Open(ix.path)
	if !b.check(err) {
		return cost{}
	}
	defer opened.Close()
	info, err := json.Marshal(opened.Info())
	b.check(err)
	return b.measure(b.self(floorCommand, pairs, string(info)))
}

func runFloor(args []string) error {
	pairs, infoJSON := args[0], args[1]
	var info l1sp.Info
	if err := json.Unmarshal([]byte(infoJSON), &info); err != nil {
		return err
	}
	runtime.GOMAXPROCS(1)
	job := batch.Job{Out: os.Stdout, Numbers: batch.NumbersFor(info), Threads: 1, Log: batch.NewLog(os.Stderr)}
	input := batch.Input{Name: pairs, Open: func() (io.ReadCloser, error) { return os.Open(pairs) }}
	_, err := job.Query([]batch.Input{input}, emptyPlane{}, batch.QueryOptions{})
	return err
}

// emptyPlane answers as if there were no obstacles, which gives numbers about as
// long to print as the true ones.
type emptyPlane struct{}

func (emptyPlane) Distances(pairs []l1sp.Pair, out []float64) error {
	for i, p := range pairs {
		out[i] = geom.Point(p.S).L1(geom.Point(p.T))
	}
	return nil
}

func (emptyPlane) Paths(pairs []l1sp.Pair, _ l1sp.PathStyle, found func(int, []l1sp.Point, float64) error) error {
	var path [2]l1sp.Point
	for i, p := range pairs {
		path = [2]l1sp.Point{p.S, p.T}
		if err := found(i, path[:], geom.Point(p.S).L1(geom.Point(p.T))); err != nil {
			return err
		}
	}
	return nil
}

func (emptyPlane) AppendPassOvers(dst []l1sp.PassOver) []l1sp.PassOver { return dst }
