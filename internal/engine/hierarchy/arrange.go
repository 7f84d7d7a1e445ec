package hierarchy

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/parallel"
)

// A Point is the position of a node. No edge is shorter than the L1 distance
// between its ends.
type Point struct{ X, Y int64 }

// To returns the L1 distance between two points.
func (p Point) To(q Point) int64 {
	return max(p.X-q.X, q.X-p.X) + max(p.Y-q.Y, q.Y-p.Y)
}

// A pin is a node at its position.
type pin struct {
	Point
	node graph.NodeID
}

// Arrange orders nodes, which lie at points[node], so that those near each other in the list
// are near on the map.
func Arrange(nodes []graph.NodeID, points []Point, threads int) {
	pins := make([]pin, len(nodes))
	for i, v := range nodes {
		pins[i] = pin{points[v], v}
	}
	const share = 1 << 14 // pins for one thread at a time
	arrange(pins, share, 0, threads)
	for i, p := range pins {
		nodes[i] = p.node
	}
}

// arrange is Arrange by cutting the map in two again and again, as a k-d tree does.
// It also returns the sectors: rectangles of at most size pins, of which sector
// i holds pins[first[i]:first[i+1]]. Each seed puts the cuts in other places.
func arrange(pins []pin, size int, seed uint64, threads int) (first []int) {
	first = []int{0, len(pins)}
	for {
		cuts := make([]int, len(first)-1)
		parallel.For(threads, len(cuts), func(_, i int) {
			if part := pins[first[i]:first[i+1]]; len(part) > size {
				cuts[i] = first[i] + cut(part, seed)
			}
		})
		cuts = slices.DeleteFunc(cuts, func(at int) bool { return at == 0 })
		if len(cuts) == 0 {
			break
		}
		first = append(first, cuts...)
		slices.Sort(first)
	}
	parallel.For(threads, len(first)-1, func(_, i int) { cutFinely(pins[first[i]:first[i+1]]) })
	return first
}

func cutFinely(pins []pin) {
	const fine = 4
	if len(pins) > fine {
		at := cut(pins, 0)
		cutFinely(pins[:at])
		cutFinely(pins[at:])
	}
}

// cut parts two or more pins by a line across their longer side, and returns how many
// come before it: at least one, and not all.
func cut(pins []pin, seed uint64) int {
	const maxSample = 63
	var xs, ys [maxSample]int64
	n := min(len(pins), 3+len(pins)/32, maxSample)
	for i := range n {
		p := pins[(2*i+1)*len(pins)/(2*n)]
		xs[i], ys[i] = p.X, p.Y
	}
	sample := xs[:n]
	byY := slices.Max(ys[:n])-slices.Min(ys[:n]) > slices.Max(sample)-slices.Min(sample)
	if byY {
		sample = ys[:n]
	}
	slices.Sort(sample)
	rank := n / 2
	if seed != 0 { // anywhere in the middle third
		rank = n/3 + int((seed+uint64(len(pins)))*0x9e3779b97f4a7c15>>33)%(n/3+1)
	}
	line, before := sample[rank], 0
	for i, p := range pins {
		value := p.X
		if byY {
			value = p.Y
		}
		// Every pin is swapped, and kept or not by counting: a branch would be a coin toss.
		pins[i], pins[before] = pins[before], p
		before += int(uint64(value-line) >> 63)
	}
	// Where most pins lie on the line, any even cut will do.
	if min(before, len(pins)-before) <= len(pins)/16 {
		return len(pins) / 2
	}
	return before
}
