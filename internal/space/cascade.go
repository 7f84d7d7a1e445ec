package space

import (
	"slices"
	"sync"
	"sync/atomic"

	"l1sp/internal/accel"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
)

// A cascade is a node of the segment tree under fractional cascading (Chazelle and Guibas, 1986),
// with which a point is located in O(log n). Its list is the node's own, merged with *samples*:
// every fourth item of its parent's cascade. Those span its slab too, so all have one order.
//
//	parent   a b c D e f g H i
//	child      1 2 D 3     H 4      a point between D and H is among e, f and g in the parent
//
// A search goes down by x alone, halves the list at the bottom, and on the way back up finds its
// place in each list by two comparisons. All lists together are at most twice the tree's.
//
// A node is made when a search first reaches it, from its parent's.
type cascade struct {
	// items ends with one that has no trapezoid.
	items    []cascadeItem
	own      []TrapID // the tree's list
	children [2]atomic.Pointer[cascade]
	// extents stands for all nodes below one that is narrower than the tolerance.
	extents extents
}

type cascadeItem struct {
	trap          TrapID
	samplesBefore int32
}

const (
	sampleStride = 4
	// A node of up to fewSlabs leaves has three levels below it, which halve their own lists.
	fewSlabs = 8
	// cascadeBytesPerTrap estimates the memory of all nodes.
	cascadeBytesPerTrap = 100
)

// prepareCascade says when the cascade is made. Its nodes read all trapezoids above and below a
// point, so a few points on a packed index do without.
func (s *Space) prepareCascade() {
	const trapsPerSearch = 4
	s.cascade = accel.AddPreprocessing(s.Accelerators, len(s.Parent)/trapsPerSearch, func() *cascade {
		return s.newCascade(s.wholeSlab(), nil)
	})
	s.preprocess = sync.OnceFunc(func() {
		// Err tells of a failure.
		if s.Unpack() == nil && s.jumpLoader.All() == nil {
			s.makeCascade(func(left, right int64) bool { return true })
		}
	})
	accel.OnPrepare(s.Accelerators, func() {
		if b := s.bucketsWhenRepaid.Now(); b != nil {
			s.makeCascade(b.crowdedBetween())
		} else {
			s.Preprocess()
		}
	})
}

// Preprocess makes all that the plain way needs to locate any point, and to find any direct way.
func (s *Space) Preprocess() { s.preprocess() }

// makeCascade makes the nodes whose slabs are wanted. If they do not fit in memory, searches
// make those that they reach.
func (s *Space) makeCascade(wanted func(left, right int64) bool) {
	if memory.Check(cascadeBytesPerTrap*int64(len(s.Parent))) != nil {
		return
	}
	var makeBelow func(node *cascade, at slab)
	makeBelow = func(node *cascade, at slab) {
		if node.endsAt(at) {
			return
		}
		for side, half := range at.halves() {
			if wanted(s.segmentTree.x[half.lo], s.segmentTree.x[half.hi]) {
				makeBelow(s.childOf(node, Side(side), half), half)
			}
		}
	}
	makeBelow(s.cascade.Now(), s.wholeSlab())
}

// crowdedBetween returns a test of whether a crowded bucket is in or beside the columns from one x to another.
func (b *buckets) crowdedBetween() func(left, right int64) bool {
	var columns []int64
	for column := range b.columns {
		if slices.Contains(b.words[column*b.rows:][:b.rows], crowded) {
			columns = append(columns, column)
		}
	}
	return func(left, right int64) bool {
		i, _ := slices.BinarySearch(columns, left>>b.xShift-1)
		return i < len(columns) && columns[i] <= right>>b.xShift+1
	}
}

func (s *Space) wholeSlab() slab { return slab{0, len(s.segmentTree.x) - 1} }

// halves returns the slabs of a node's children, by side.
func (at slab) halves() [2]slab {
	middle := (at.lo + at.hi) / 2
	return [2]slab{{at.lo, middle}, {middle, at.hi}}
}

// endsAt reports whether the node, whose slab is given, has no children.
func (c *cascade) endsAt(at slab) bool { return at.hi-at.lo <= fewSlabs || c.extents != nil }

// childOf returns a node's child on one side, whose slab is given.
func (s *Space) childOf(parent *cascade, side Side, at slab) *cascade {
	child := &parent.children[side]
	if child.Load() == nil {
		child.CompareAndSwap(nil, s.newCascade(at, parent.items[:len(parent.items)-1]))
	}
	return child.Load()
}

// newCascade returns the node of a slab, given its parent's items.
func (s *Space) newCascade(at slab, inherited []cascadeItem) *cascade {
	left, right := s.segmentTree.x[at.lo], s.segmentTree.x[at.hi]
	height := func(t TrapID) float64 {
		floor, ceiling := s.heightsOf(t, float64(left+right)/2)
		return floor + ceiling
	}
	node := &cascade{own: s.segmentTree.list(at.lo, at.hi)}
	own, samples := node.own, int32(len(inherited)/sampleStride)
	items := make([]cascadeItem, 0, len(own)+int(samples)+1)
	for i := range samples {
		sample := inherited[(i+1)*sampleStride-1].trap
		if len(own) > 0 {
			for limit := height(sample); len(own) > 0 && height(own[0]) < limit; own = own[1:] {
				items = append(items, cascadeItem{own[0], i})
			}
		}
		items = append(items, cascadeItem{sample, i})
	}
	for _, t := range own {
		items = append(items, cascadeItem{t, samples})
	}
	node.items = append(items, cascadeItem{-1, samples})
	if at.hi-at.lo > fewSlabs && float64(right-left) <= s.tolerance {
		node.extents = s.newExtents(at)
	}
	return node
}

// heightsOf returns the floor and the ceiling of a trapezoid at x.
func (s *Space) heightsOf(t TrapID, x float64) (floor, ceiling float64) {
	s.Need(t)
	left, right := s.Sides(t)
	return Heights(left, right, x)
}

// searchTree tries the trapezoids that may be within the tolerance, without the buckets.
func (l *Locator) searchTree() {
	if l.Plain || l.bucketsWhenRepaid == nil {
		l.Preprocess()
	}
	// Once the buckets are made, all trapezoids are unpacked, and few points come this way.
	root := l.cascade.For(1)
	if root == nil && l.bucketsWhenRepaid.Settled() {
		root = l.cascade.Now()
	}
	switch whole := l.wholeSlab(); {
	case root == nil:
		l.descend(whole)
	case l.reaches(whole):
		l.positions = l.positions[:0]
		l.descendCascade(root, nil, whole)
		// These come last, since no search waits for them.
		for _, at := range l.positions {
			l.tryAround(at.traps, at.below)
		}
	}
}

// A listPosition is a node's own list, and how many of its trapezoids lie below the point.
type listPosition struct {
	traps []TrapID
	below int
}

// descendCascade is descend for a node within the tolerance, but leaves the node's own list in
// l.positions to be tried. It returns how many of the node's samples lie below the point.
func (l *Locator) descendCascade(node, parent *cascade, at slab) (samplesBelow int) {
	first, end := 0, len(node.items)-1
	switch {
	case node.extents != nil:
		l.tryExtents(node.extents)
	case node.endsAt(at):
		l.descendHalves(at)
	default:
		// The nearer child compares at the same x as this node.
		halves, near := at.halves(), l.nearerHalf(at)
		l.Steps++
		first = sampleStride * l.descendCascade(l.childOf(node, near, halves[near]), node, halves[near])
		end = min(end, first+sampleStride-1)
		if far := 1 - near; l.reaches(halves[far]) {
			l.Steps++
			l.descendCascade(l.childOf(node, far, halves[far]), node, halves[far])
		}
	}
	l.expectSearch(node, parent, first, end)
	for x := l.nearestX(at); first < end; {
		if middle := (first + end) / 2; l.compare(node.items[middle].trap, x) < 0 {
			first = middle + 1
		} else {
			end = middle
		}
	}
	l.Steps++
	samplesBelow = int(node.items[first].samplesBefore)
	if below := first - samplesBelow; len(node.own) > 0 {
		l.positions = append(l.positions, listPosition{node.own, below})
		prefetch.Value(&l.Walls[node.own[max(below-1, 0)].Inner()].Hi)
		prefetch.Value(&l.Walls[node.own[min(below, len(node.own)-1)].Inner()].Hi)
	}
	return samplesBelow
}

// expectSearch starts fetching what a search among some of a node's items reads, and what comes after it.
func (l *Locator) expectSearch(node, parent *cascade, first, end int) {
	samples := int(node.items[first].samplesBefore)
	for _, item := range node.items[first:min(end, first+sampleStride)] {
		prefetch.Value(&l.Walls[item.trap.Inner()].Hi)
	}
	if own := first - samples; own < len(node.own) {
		prefetch.Value(&node.own[own])
	}
	if parent != nil {
		prefetch.Value(&parent.items[sampleStride*samples])
	}
}
