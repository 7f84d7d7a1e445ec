package main

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"

	"l1sp/internal/format/npy"
)

func (b *bench) readFile(path string) []byte {
	content, err := os.ReadFile(path)
	b.check(err)
	return content
}

func (b *bench) fileSize(path string) float64 {
	info, err := os.Stat(path)
	if !b.check(err) {
		return 0
	}
	return float64(info.Size())
}

// newFile returns the path of a new scratch file that fill has written.
func (b *bench) newFile(extension string, fill func(*os.File) error) string {
	file, err := os.CreateTemp(b.scratch, "*"+extension)
	if !b.check(err) {
		return ""
	}
	// Sync keeps the writing back of the file out of the measurements.
	b.check(errors.Join(fill(file), file.Sync(), file.Close()))
	return file.Name()
}

func (b *bench) writeFile(extension string, content []byte) string {
	return b.newFile(extension, func(f *os.File) error {
		_, err := f.Write(content)
		return err
	})
}

// outputFile returns the path of a new file that holds a command's output.
func (b *bench) outputFile(c command) string {
	return b.newFile(".txt", func(f *os.File) error {
		b.once(c, nil, f)
		return nil
	})
}

func (b *bench) linesFile(lines []string) string {
	return b.writeFile(".txt", []byte(strings.Join(lines, "\n")+"\n"))
}

// randomPairs returns a file of n pairs of the points. The seed is fixed, so a
// shorter file is the start of a longer one.
func (b *bench) randomPairs(points []string, n int) string {
	if len(points) == 0 {
		b.check(errors.New("the map has no free point"))
		return ""
	}
	var text []byte
	for s, t := range randomPicks(points, n) {
		text = append(append(text, s...), ' ')
		text = append(append(text, t...), '\n')
	}
	return b.writeFile(".txt", text)
}

// randomPicks yields the pairs of randomPairs, and none if there are no points.
func randomPicks[P any](points []P, n int) iter.Seq2[P, P] {
	return func(yield func(s, t P) bool) {
		rng := rand.New(rand.NewPCG(1, 0))
		for i := 0; i < n && len(points) > 0; i++ {
			if !yield(points[rng.IntN(len(points))], points[rng.IntN(len(points))]) {
				return
			}
		}
	}
}

// randomArray is randomPairs for a .npy file of float64, whose points are cells plus an offset.
func (b *bench) randomArray(cells []cell, offset float64, n int) string {
	content := npy.AppendHeader(nil, npy.Shape{int64(n), 4})
	for s, t := range randomPicks(cells, n) {
		content = npy.AppendFloats(content, []float64{
			float64(s.column) + offset, float64(s.row) + offset, float64(t.column) + offset, float64(t.row) + offset,
		})
	}
	return b.writeFile(".npy", content)
}

type pairKey struct {
	path    string
	n       int
	centres bool
}

func (b *bench) sharedPairs(key pairKey, write func() string) string {
	if b.pairFiles[key] == "" {
		if path := write(); b.err == nil {
			b.pairFiles[key] = path
		}
	}
	return b.pairFiles[key]
}

// samplePairs returns a file of n pairs from `l1sp sample`.
func (b *bench) samplePairs(m *benchMap, n int) string {
	return b.sharedPairs(pairKey{path: m.path, n: n}, func() string {
		return b.outputFile(b.ours(m).command("sample", "-n", strconv.Itoa(n)))
	})
}

// samplePoints returns a file of n points from `l1sp sample`.
func (b *bench) samplePoints(m *benchMap, n, seed int) string {
	return b.outputFile(b.ours(m).command("sample", "--points", "-n", strconv.Itoa(n), "--seed", strconv.Itoa(seed)))
}

// fullBatch returns the pairs on which distances are timed, and their number.
func (b *bench) fullBatch(m *benchMap) (path string, n int) {
	n = b.sized(1_000_000)
	if m.isGrid() {
		n = b.sized(5_000_000)
	}
	return b.uniformPairs(m, n), n
}

// uniformPairs returns a file of n pairs: of cell centres on a grid, and else from `l1sp sample`.
func (b *bench) uniformPairs(m *benchMap, n int) string {
	if !m.isGrid() {
		return b.samplePairs(m, n)
	}
	return b.sharedPairs(pairKey{m.path, n, true}, func() string {
		return b.randomPairs(spell("%d.5 %d.5", freeCells(b.readFile(m.path))), n)
	})
}

// A cell is a square of a grid map.
type cell struct{ column, row int }

// freeCells returns the free cells of a Moving AI map, row by row.
func freeCells(text []byte) []cell {
	words := strings.Fields(string(text))
	var cells []cell
	for row, symbols := range words[slices.Index(words, "map")+1:] {
		for column, symbol := range symbols {
			if strings.ContainsRune(".GS", symbol) {
				cells = append(cells, cell{column, row})
			}
		}
	}
	return cells
}

// spell formats the column and the row of each cell.
func spell(format string, cells []cell) []string {
	points := make([]string, len(cells))
	for i, c := range cells {
		points[i] = fmt.Sprintf(format, c.column, c.row)
	}
	return points
}
