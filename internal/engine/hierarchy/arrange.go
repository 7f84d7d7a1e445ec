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

// A placedNode is a node at its position.
type placedNode struct {
	Point
	node graph.NodeID
}

// Arrange orders nodes, which lie at points[node], so that those near each other in the list
// are near on the map.
func Arrange(nodes []graph.NodeID, points []Point, threads int) {
	placed := make([]placedNode, len(nodes))
	for i, v := range nodes {
		placed[i] = placedNode{points[v], v}
	}
	const share = 1 << 14 // nodes for one thread at a time
	arrange(placed, share, 0, threads)
	for i, p := range placed {
		nodes[i] = p.node
	}
}

// arrange is Arrange by cutting the map in two again and again, as a k-d tree does.
// It also returns the cells: rectangles of at most size nodes, of which cell
// i holds placed[first[i]:first[i+1]]. Each seed puts the cuts in other places.
func arrange(placed []placedNode, size int, seed uint64, threads int) (first []int) {
	first = []int{0, len(placed)}
	for {
		cuts := make([]int, len(first)-1)
		parallel.For(threads, len(cuts), func(_, i int) {
			if part := placed[first[i]:first[i+1]]; len(part) > size {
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
	parallel.For(threads, len(first)-1, func(_, i int) { cutFinely(placed[first[i]:first[i+1]]) })
	return first
}

func cutFinely(placed []placedNode) {
	const fine = 4
	if len(placed) > fine {
		at := cut(placed, 0)
		cutFinely(placed[:at])
		cutFinely(placed[at:])
	}
}

// cut parts two or more nodes by a line across their longer side, and returns how many
// come before it: at least one, and not all.
func cut(placed []placedNode, seed uint64) int {
	const maxSample = 63
	var xs, ys [maxSample]int64
	n := min(len(placed), 3+len(placed)/32, maxSample)
	for i := range n {
		p := placed[(2*i+1)*len(placed)/(2*n)]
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
		rank = n/3 + int((seed+uint64(len(placed)))*0x9e3779b97f4a7c15>>33)%(n/3+1)
	}
	line, before := sample[rank], 0
	for i, p := range placed {
		value := p.X
		if byY {
			value = p.Y
		}
		// Every node is swapped, and kept or not by counting: a branch would be a coin toss.
		placed[i], placed[before] = placed[before], p
		before += int(uint64(value-line) >> 63)
	}
	// Where most nodes lie on the line, any even cut will do.
	if min(before, len(placed)-before) <= len(placed)/16 {
		return len(placed) / 2
	}
	return before
}
