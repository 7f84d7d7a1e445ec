package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// HC2L, Hierarchical Cut 2-Hop Labelling, is the fastest exact peer on grids.
// Its program "index" turns a graph into labels, and "query" times a million
// random pairs on them.

// A peerIndex is HC2L's index of the largest part of a grid.
type peerIndex struct {
	path  string
	cells []cell // cells[i] is node i+1
	build cost   // perhaps from an earlier run
}

// checkedPairs is how many of HC2L's distances are held against ours.
const checkedPairs = 100_000

// leadOnArrays is how many times as fast as HC2L l1sp must be with .npy on both sides.
const leadOnArrays = 5

func (b *bench) besideHC2L() {
	grids := b.grids(gridNames...)
	table("Distances beside HC2L", "The time for a uniform pair of free cells, on one thread. HC2L's is its bare search, on the graph of the largest connected part. "+
		"Ours is the whole process, with loading, reading and printing: between the centres of all free cells, and under `--cells` within that part. It is given text, and then the same pairs as `.npy` with `--format npy`, where the goal is a lead of 10. "+
		"The last column counts the pairs on which HC2L's labels and `--cells` were found to agree.",
		"Map", "HC2L", "l1sp", "Lead", "l1sp / floor", "`--cells`", "Lead", "`.npy`", "Lead", "`.npy`, `--cells`", "Lead", "Agreed")
	b.rows(grids, func(m *benchMap) []string {
		peer := b.peerIndex(m)
		theirs := b.peerSearch(peer)
		pairs, n := b.fullBatch(m)
		centres := b.measure(b.ours(m).oneThread("query", pairs)).Seconds
		floor := b.floor(b.ours(m), pairs).Seconds
		stepping := b.ours(m.with("--cells"))
		cells := b.measure(stepping.oneThread("query", b.randomPairs(spell("%d %d", peer.cells), n))).Seconds
		centreArray := b.timeArray(b.ours(m), b.randomArray(freeCells(b.readFile(m.path)), 0.5, n))
		cellArray := b.timeArray(stepping, b.randomArray(peer.cells, 0, n))
		return []string{
			duration(theirs), duration(centres / float64(n)), ratio(theirs*float64(n), centres), ratio(centres, floor),
			duration(cells / float64(n)), ratio(theirs*float64(n), cells),
			duration(centreArray / float64(n)), b.atLeast(over(theirs*float64(n), centreArray), leadOnArrays),
			duration(cellArray / float64(n)), ratio(theirs*float64(n), cellArray), count(b.agree(peer, stepping)),
		}
	})

	table("Builds beside HC2L", "Times are those of all threads together. HC2L's is from the run that built its index, if `-keep` has kept that.",
		"Map", "HC2L", "l1sp", "HC2L / l1sp", "HC2L's index", "Ours", "HC2L / l1sp")
	b.rows(grids, func(m *benchMap) []string {
		peer, ours := b.peerIndex(m), b.timedBuild(m)
		size := b.fileSize(peer.path)
		theirs, mine := peer.build.ProcessorSeconds, ours.build.ProcessorSeconds
		return []string{duration(theirs), duration(mine), ratio(theirs, mine), megabytes(size), megabytes(ours.info.Bytes), ratio(size, ours.info.Bytes)}
	})
}

// timeArray returns the seconds that one thread takes from an array of pairs to one of distances, and removes the large file.
func (b *bench) timeArray(ix *index, pairs string) float64 {
	defer os.Remove(pairs)
	return b.measure(ix.oneThread("query", pairs, "--format", "npy")).Seconds
}

// peerIndex has HC2L index a grid, unless that is kept. The file of its cost is
// written last, and so marks a whole index.
func (b *bench) peerIndex(m *benchMap) peerIndex {
	program := filepath.Join(b.hc2l, "index")
	cells := largestPart(freeCells(b.readFile(m.path)))
	peer := peerIndex{path: b.keptPath(program, m), cells: cells}
	if kept, err := os.ReadFile(peer.path + ".json"); err == nil {
		b.check(json.Unmarshal(kept, &peer.build))
		return peer
	}
	if b.err != nil {
		return peer
	}
	if file, err := os.Create(peer.path); b.check(err) {
		peer.build = b.once(command{program}, bytes.NewReader(cellGraph(cells)), file)
		b.check(file.Close())
	}
	if text, err := json.Marshal(peer.build); b.check(err) {
		b.check(os.WriteFile(peer.path+".json", text, 0o644))
	}
	return peer
}

// largestPart returns the cells of the largest part of a grid that steps join.
// HC2L is made for connected graphs: among many small parts, its build takes
// all the memory that there is.
func largestPart(free []cell) (largest []cell) {
	unseen := make(map[cell]bool, len(free))
	for _, c := range free {
		unseen[c] = true
	}
	for _, start := range free {
		if !unseen[start] {
			continue
		}
		delete(unseen, start)
		part := []cell{start}
		for i := 0; i < len(part); i++ {
			for _, next := range part[i].neighbours() {
				if unseen[next] {
					delete(unseen, next)
					part = append(part, next)
				}
			}
		}
		if len(part) > len(largest) {
			largest = part
		}
	}
	slices.SortFunc(largest, func(a, b cell) int { return cmp.Or(a.row-b.row, a.column-b.column) })
	return largest
}

func (c cell) neighbours() [4]cell {
	return [4]cell{{c.column - 1, c.row}, {c.column + 1, c.row}, {c.column, c.row - 1}, {c.column, c.row + 1}}
}

// cellGraph returns the graph of steps between the cells, in the form of the
// 9th DIMACS challenge.
func cellGraph(cells []cell) []byte {
	node := make(map[cell]int, len(cells))
	for i, c := range cells {
		node[c] = i + 1
	}
	var arcs []byte
	for _, c := range cells {
		for _, next := range c.neighbours() {
			if node[next] > 0 {
				arcs = fmt.Appendf(arcs, "a %d %d 1\n", node[c], node[next])
			}
		}
	}
	return fmt.Appendf(nil, "p sp %d %d\n%s", len(cells), bytes.Count(arcs, []byte("\n")), arcs)
}

var peerTiming = regexp.MustCompile(`ran (\d+) random queries in ([\d.e+-]+)s`)

// peerSearch returns the seconds of HC2L's search for a pair, by its own clock.
func (b *bench) peerSearch(peer peerIndex) (seconds float64) {
	for run := range b.runs {
		file, err := os.Open(peer.path)
		if !b.check(err) {
			return 0
		}
		var report strings.Builder
		b.once(command{filepath.Join(b.hc2l, "query")}, file, &report)
		file.Close()
		found := peerTiming.FindStringSubmatch(report.String())
		if found == nil {
			b.check(fmt.Errorf("HC2L's query printed no time: %q", &report))
			return 0
		}
		pairs, err1 := strconv.ParseFloat(found[1], 64)
		total, err2 := strconv.ParseFloat(found[2], 64)
		if b.check(errors.Join(err1, err2)) && (run == 0 || total/pairs < seconds) {
			seconds = total / pairs
		}
	}
	return seconds
}

// agree holds our distances under --cells against those in HC2L's labels, and
// returns the number of pairs. Any difference is an error.
func (b *bench) agree(peer peerIndex, stepping *index) int {
	labels, err := readPeerLabels(b.readFile(peer.path))
	if !b.check(err) {
		return 0
	}
	rng := rand.New(rand.NewPCG(2, 0))
	points := spell("%d %d", peer.cells)
	var pairs, want []string
	for i := range b.sized(checkedPairs) {
		s, t := rng.IntN(len(points)), rng.IntN(len(points))
		if i%4 == 0 {
			t = min(s+rng.IntN(20), len(points)-1) // close together
		}
		pairs, want = append(pairs, points[s]+" "+points[t]), append(want, labels.distance(s+1, t+1))
	}
	got := strings.Fields(b.output(stepping.command("query", b.linesFile(pairs))...))
	if len(got) != len(want) {
		b.check(fmt.Errorf("%d answers for %d pairs", len(got), len(want)))
		return 0
	}
	for i := range want {
		if got[i] != want[i] {
			b.check(fmt.Errorf("for the cells %s we give %s, and HC2L %s", pairs[i], got[i], want[i]))
		}
	}
	return len(want)
}
