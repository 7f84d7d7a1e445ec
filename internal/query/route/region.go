package route

import (
	"cmp"

	"l1sp/internal/groups"
	"l1sp/internal/space"
)

// A region is a space.Region made ready for paths: its tree of trapezoids, cut into chains.
//
// A chain goes on into the child that faces it and has most trapezoids behind it; along
// a corridor it goes on into the corridor's next trapezoid, if that faces it. A path that
// changes chains therefore either has to turn, or has passed over a larger branch, which
// happens O(log n) times.
//
//	+---+---+-------+---+---+
//	| 0 : 0 :   0   : 0 : 0 |     Trapezoids, by the number of their chain.
//	+---+   +---+---+---+   |     Chain 1 is the smaller of two branches,
//	    |   : 1 |###| 2 :   |     and chain 2 turns back.
//	    +---+---+###+---+---+
type region struct {
	first space.TrapID
	// chains are numbered so that each comes after the one from which it branches.
	chains []chain
	// members places each trapezoid, from first, in its chain.
	members []member
	// walls lists, from the bottom, the walls on each side of each trapezoid's outer
	// chord. Its keys are those of wallsKey.
	walls groups.Set[space.WallID]
}

type chain struct {
	// tree is that of hourglassMaker.fill.
	tree []hourglass
	// parent is that of the chain's first trapezoid.
	parent space.TrapID
}

type member struct{ chain, position int32 }

func (r *region) member(t space.TrapID) member { return r.members[t-r.first] }

func (r *region) wallsKey(chord space.TrapID, side space.Side) int {
	return 2*int(chord-r.first) + int(side)
}

// newRegion takes time near linear in the number of the region's trapezoids.
func (a *Atlas) newRegion(id int) *region {
	first, end := a.space.Regions[id].First, a.space.End(space.RegionID(id))
	r := &region{first: first, members: make([]member, end-first)}
	next := a.successors(space.RegionID(id))

	chains := 0
	for _, successor := range next {
		if successor < 0 {
			chains++
		}
	}
	r.chains = make([]chain, 0, chains)
	hourglasses := a.hourglassArena.take(2*len(next)-chains, &a.short)
	maker := a.makers.Get().(*hourglassMaker)
	defer a.makers.Put(maker)
	var traps []space.TrapID
	for head := first; head < end; head++ {
		parent := a.space.Parent[head]
		if parent >= 0 && next[parent-first] == head {
			continue
		}
		traps = traps[:0]
		for t := head; t >= 0; t = next[t-first] {
			r.members[t-first] = member{chain: int32(len(r.chains)), position: int32(len(traps))}
			traps = append(traps, t)
		}
		tree := hourglasses[:treeSize(len(traps))]
		hourglasses = hourglasses[len(tree):]
		maker.fill(tree, traps)
		r.chains = append(r.chains, chain{tree, parent})
	}

	r.walls = groups.New(2*len(next), func(add func(int, space.WallID)) {
		for t := first; t < end; t++ {
			add(r.wallsKey(t, a.space.Side(t.Outer())), t.Outer())
			if parent := a.space.Parent[t]; parent >= 0 {
				add(r.wallsKey(parent, a.space.Side(t.Inner())), t.Inner())
			}
		}
	})
	r.walls.Sort(a.compareWalls)
	return r
}

// compareWalls orders the walls on one side of a chord from the bottom.
func (a *Atlas) compareWalls(v, w space.WallID) int {
	first, second := &a.space.Walls[v], &a.space.Walls[w]
	return cmp.Or(cmp.Compare(first.Hi, second.Hi), cmp.Compare(first.Lo, second.Lo), cmp.Compare(v, w))
}

// successors returns, for each trapezoid of a region, the next one of its chain, or -1.
func (a *Atlas) successors(id space.RegionID) []space.TrapID {
	s := a.space
	first, end := s.Regions[id].First, s.End(id)
	afterSpine := first + space.TrapID(s.Regions[id].Spine)
	next := make([]space.TrapID, end-first)
	behind := make([]int32, end-first) // the number of descendants
	for i := range next {
		next[i] = -1
	}
	// Children come after their parents, so their counts are complete by now.
	for t := end - 1; t > first; t-- {
		parent := s.Parent[t]
		behind[parent-first] += behind[t-first] + 1
		leavesSpine := parent < afterSpine && t >= afterSpine
		turnsBack := s.Side(parent.Outer()) == s.Side(t.Inner())
		if leavesSpine || turnsBack || !facing(&s.Walls[parent.Outer()], &s.Walls[t.Inner()]) {
			continue
		}
		if rival := next[parent-first]; rival < 0 || behind[t-first] >= behind[rival-first] {
			next[parent-first] = t
		}
	}
	return next
}

// commonAncestor returns the last trapezoid that the ways from the region's first
// trapezoid to a and to b share.
func (r *region) commonAncestor(a, b space.TrapID) space.TrapID {
	for {
		switch chainA, chainB := r.member(a).chain, r.member(b).chain; {
		case chainA > chainB:
			a = r.chains[chainA].parent
		case chainB > chainA:
			b = r.chains[chainB].parent
		default:
			return min(a, b)
		}
	}
}

// appendClimb appends the hourglasses that pass a trapezoid and its ancestors up to, but without,
// top. A top of -1 stands for the region's cut-line From.
func (r *region) appendClimb(hourglasses []directedHourglass, from, top space.TrapID) []directedHourglass {
	for from != top {
		at := r.member(from)
		c := &r.chains[at.chain]
		if top >= 0 && r.member(top).chain == at.chain {
			return appendPart(hourglasses, c.tree, int(r.member(top).position)+1, int(at.position)+1)
		}
		hourglasses = appendPart(hourglasses, c.tree, 0, int(at.position)+1)
		from = c.parent
	}
	return hourglasses
}

// appendPart appends the O(log n) hourglasses that pass, backward, a chain's trapezoids from the
// first-th up to, but without, the end-th. It reads none of their hourglasses.
func appendPart(hourglasses []directedHourglass, tree []hourglass, first, end int) []directedHourglass {
	for first < end {
		n := (len(tree) + 1) / 2
		if end-first == n {
			return append(hourglasses, directedHourglass{&tree[0], 1})
		}
		half := n / 2
		low, high := tree[1:1+treeSize(half)], tree[1+treeSize(half):]
		if first >= half {
			tree, first, end = high, first-half, end-half
			continue
		}
		hourglasses = appendPart(hourglasses, high, 0, end-half)
		tree, end = low, min(end, half)
	}
	return hourglasses
}

// appendDescent appends the hourglasses of appendClimb the other way round.
func (r *region) appendDescent(hourglasses []directedHourglass, top, to space.TrapID) []directedHourglass {
	start := len(hourglasses)
	hourglasses = r.appendClimb(hourglasses, to, top)
	reverse(hourglasses[start:])
	return hourglasses
}
