package space

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"l1sp/internal/index"
	"l1sp/internal/parallel"
)

// A segmentTree is one over x, which finds the trapezoids near a point in O(log² n)
// however unevenly they lie. A node covers the slab from x[lo] to x[hi]. Unless hi = lo+1,
// its two children meet at x[(lo+hi)/2]. It lists, from the bottom, the trapezoids that span
// its slab but not its parent's. Nodes are numbered from the left:
//
//	|           3           |
//	|     1     |     5     |
//	|  0  |  2  |  4  |  6  |
//	x[0]  x[1]  x[2]  x[3]  x[4]
type segmentTree struct {
	x []int64 // of all walls, rising
	// blocks holds the lists of nodesInBlock nodes each.
	blocks       []slabLists
	nodesInBlock int
	loader       index.Loader
}

const slabNodesInBlock = 1024

// slabLists are the lists of some nodes. The i-th is traps[first[i]:first[i+1]].
type slabLists struct {
	first []int32
	traps []TrapID
}

func (l *slabLists) code(c *index.Codec) {
	index.Array(c, &l.first)
	index.Array(c, &l.traps)
}

// slabNode returns the number of the node that covers x[lo] to x[hi].
func slabNode(lo, hi int) int {
	if hi == lo+1 {
		return 2 * lo
	}
	return (lo+hi)/2*2 - 1
}

func (s *segmentTree) nodes() int { return 2*len(s.x) - 3 }

// nodesOf returns how many nodes a block has.
func (s *segmentTree) nodesOf(block int) int {
	return min(s.nodesInBlock, s.nodes()-block*s.nodesInBlock)
}

// list returns the trapezoids of the node that covers x[lo] to x[hi].
func (s *segmentTree) list(lo, hi int) []TrapID {
	node := slabNode(lo, hi)
	block, i := node/s.nodesInBlock, node%s.nodesInBlock
	if !s.loader.Complete() {
		s.loader.Only(block)
	}
	lists := &s.blocks[block]
	return lists.traps[lists.first[i]:lists.first[i+1]]
}

// open prepares to unpack the blocks of a section as they are needed. x is already read.
func (s *segmentTree) open(section index.Section, traps int) error {
	s.nodesInBlock = slabNodesInBlock
	if len(s.x) < 2 || !Rising(s.x) || len(section.Blocks) != (s.nodes()+s.nodesInBlock-1)/s.nodesInBlock {
		return index.Invalid("the search tree")
	}
	s.blocks = make([]slabLists, len(section.Blocks))
	s.loader.Init(len(s.blocks), nil, func(block int) error {
		err := section.DecodeBlock(block, s.blocks[block].code)
		if err == nil {
			err = s.check(block, traps)
		}
		if err != nil {
			s.blocks[block] = slabLists{first: make([]int32, s.nodesOf(block)+1)}
		}
		return err
	})
	return nil
}

// readWhole reads the section of version 1, whose one block is then still to be checked.
func (s *segmentTree) readWhole(section index.Section) error {
	s.blocks, s.nodesInBlock = make([]slabLists, 1), math.MaxInt
	err := section.Decode(func(c *index.Codec) {
		index.Array(c, &s.x)
		s.blocks[0].code(c)
	})
	if err != nil {
		return err
	}
	if len(s.x) < 2 || !Rising(s.x) {
		return index.Invalid("the search tree")
	}
	return nil
}

func (s *segmentTree) check(block, traps int) error {
	lists := &s.blocks[block]
	if !index.Offsets(lists.first, s.nodesOf(block), len(lists.traps)) || !index.AllWithin(lists.traps, 0, int64(traps)) {
		return index.Invalid("the search tree")
	}
	return nil
}

// buildSegmentTree returns the segment tree over a space.
func buildSegmentTree(ctx context.Context, threads int, space *Space) (*segmentTree, error) {
	s := &segmentTree{x: columnsOf(space), nodesInBlock: slabNodesInBlock}
	// The walls of each trapezoid, as positions in x.
	columns := make([][2]int32, len(space.Parent))
	err := parallel.ForContext(ctx, threads, space.Blocks(), func(_, block int) error {
		for t := space.firstTrap[block]; t < space.firstTrap[block+1]; t++ {
			left, right := space.Sides(t)
			l, _ := slices.BinarySearch(s.x, left.X)
			r, _ := slices.BinarySearch(s.x, right.X)
			columns[t] = [2]int32{int32(l), int32(r)}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}

	// next first counts each node's trapezoids, and then tells where its next one goes.
	next := make([]int32, s.nodes())
	for _, c := range columns {
		eachSlab(0, len(s.x)-1, int(c[0]), int(c[1]), func(node int) { next[node]++ })
	}
	for counts := range slices.Chunk(next, slabNodesInBlock) {
		lists := slabLists{first: make([]int32, len(counts)+1)}
		for i, count := range counts {
			if count > math.MaxInt32-lists.first[i] {
				return nil, fmt.Errorf("%w: too many trapezoids lie above each other", ErrTooLarge)
			}
			counts[i] = lists.first[i]
			lists.first[i+1] = lists.first[i] + count
		}
		lists.traps = make([]TrapID, lists.first[len(counts)])
		s.blocks = append(s.blocks, lists)
	}
	for t, c := range columns {
		eachSlab(0, len(s.x)-1, int(c[0]), int(c[1]), func(node int) {
			s.blocks[node/slabNodesInBlock].traps[next[node]] = TrapID(t)
			next[node]++
		})
	}
	return s, s.sort(ctx, threads, space)
}

// columnsOf returns the x of a space's walls, each once, rising.
func columnsOf(space *Space) []int64 {
	// A trapezoid's inner wall is level with its parent's outer one, if it has a parent.
	x := make([]int64, 0, len(space.Parent)+len(space.Regions))
	for t, parent := range space.Parent {
		x = append(x, space.Walls[TrapID(t).Outer()].X)
		if parent < 0 {
			x = append(x, space.Walls[TrapID(t).Inner()].X)
		}
	}
	slices.Sort(x)
	return slices.Clone(slices.Compact(x))
}

// eachSlab visits the nodes, from the one that covers lo to hi downwards, that list a
// trapezoid which spans left to right.
func eachSlab(lo, hi, left, right int, visit func(node int)) {
	for left > lo || right < hi {
		switch middle := (lo + hi) / 2; {
		case right <= middle:
			hi = middle
		case left >= middle:
			lo = middle
		default:
			eachSlab(lo, middle, left, right, visit)
			lo = middle
		}
	}
	visit(slabNode(lo, hi))
}

// A slab is a node of the tree, by the positions in x between which it lies.
type slab struct{ lo, hi int }

// sort orders each list as a vertical line through its slab meets the trapezoids.
func (s *segmentTree) sort(ctx context.Context, threads int, space *Space) error {
	// Each large slab is a task alone, and each small one together with all below it.
	const small = slabNodesInBlock / 2
	var tasks []slab
	var split func(slab)
	split = func(at slab) {
		tasks = append(tasks, at)
		if middle := (at.lo + at.hi) / 2; at.hi-at.lo > small {
			split(slab{at.lo, middle})
			split(slab{middle, at.hi})
		}
	}
	split(slab{0, len(s.x) - 1})
	sorters := parallel.NewScratch(threads, func() *slabSorter { return &slabSorter{segmentTree: s, space: space} })
	return parallel.ForContext(ctx, threads, len(tasks), func(worker, i int) error {
		sorters.Of(worker).sort(tasks[i], tasks[i].hi-tasks[i].lo <= small)
		return nil
	})
}

// A slabSorter is one goroutine's memory for sorting lists.
type slabSorter struct {
	segmentTree *segmentTree
	space       *Space
	order       []trapAtHeight
}

type trapAtHeight struct {
	height float64
	trap   TrapID
}

func (s *slabSorter) sort(at slab, withAllBelow bool) {
	traps := s.segmentTree.list(at.lo, at.hi)
	x := float64(s.segmentTree.x[at.lo]+s.segmentTree.x[at.hi]) / 2
	s.order = s.order[:0]
	for _, t := range traps {
		left, right := s.space.Sides(t)
		floor, ceiling := Heights(left, right, x)
		s.order = append(s.order, trapAtHeight{floor + ceiling, t})
	}
	slices.SortFunc(s.order, func(a, b trapAtHeight) int {
		switch {
		case a.height < b.height:
			return -1
		case a.height > b.height:
			return 1
		}
		return cmp.Compare(a.trap, b.trap)
	})
	for i := range traps {
		traps[i] = s.order[i].trap
	}
	if middle := (at.lo + at.hi) / 2; withAllBelow && at.hi > at.lo+1 {
		s.sort(slab{at.lo, middle}, true)
		s.sort(slab{middle, at.hi}, true)
	}
}
