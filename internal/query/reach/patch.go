package reach

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A start is a point from which paths run straight on, with the cost of getting there.
type start struct {
	at   geom.Point
	cost float64
	// site is the one from which the paths come. It is 0 unless catchments are asked for.
	site int
}

func (s start) costTo(p geom.Point) float64 { return s.cost + s.at.L1(p) }

// beats reports whether another start is needless beside this one. That of an earlier site is
// needed as long as it ties.
func (s start) beats(other start, tie float64) bool {
	if other.site < s.site {
		return s.costTo(other.at)+tie < other.cost
	}
	return s.costTo(other.at) <= other.cost
}

// A patch is a convex part of free space, counter-clockwise, in which the distance
// to the nearest site is the least cost from any of its starts.
//
// A patch is flat if all its starts lie at corners of its bounding box. The cost
// from each is then linear, and the points within a given cost are cut off by one
// straight line:
//
//	a-------+        a---+---+
//	|       |        |  /    |
//	|       |        | /     +
//	|       |        +      /|
//	+-------b        +-----+-b
type patch struct {
	ring   geom.Ring
	starts []start
	// tie is by how much the costs from two sites may differ and count as equal.
	tie float64
}

// flatten cuts the patch until its parts are flat, and hands each to visit. It
// first shows each part to settled, which returns true to be spared its parts.
// The starts are overwritten.
func (p patch) flatten(settled func(patch) bool, visit func(patch)) {
	if len(p.ring) < 3 {
		return
	}
	box := geom.BoxOf(p.ring)
	p.starts = startsWithin(box, p.starts, p.tie)
	if settled(p) {
		return
	}
	line, ok := splitLine(box, p.starts)
	if !ok {
		visit(p)
		return
	}
	low, high := line.split(p.ring)
	patch{low, slices.Clone(p.starts), p.tie}.flatten(settled, visit)
	patch{high, p.starts, p.tie}.flatten(settled, visit)
}

// distance returns that of a point of the patch.
func (p patch) distance(to geom.Point) float64 {
	least := math.Inf(1)
	for _, s := range p.starts {
		least = min(least, s.costTo(to))
	}
	return least
}

// bounds returns distances between which those of all the patch's points lie.
func (p patch) bounds() (least, most float64) {
	least, most = math.Inf(1), math.Inf(1)
	for _, s := range p.starts {
		farthest := s.cost
		for _, corner := range p.ring {
			farthest = max(farthest, s.costTo(corner))
		}
		least, most = min(least, s.cost), min(most, farthest)
	}
	return least, most
}

// startsWithin moves the starts to the nearest points of a box, which changes no
// cost within it, and drops those that a neighbour in their row or column reaches
// as cheaply.
func startsWithin(box geom.Box, starts []start, tie float64) []start {
	for i, s := range starts {
		at := box.Clamp(s.at)
		starts[i] = start{at, s.costTo(at), s.site}
	}
	if len(starts) < 2 {
		return starts
	}
	slices.SortFunc(starts, func(a, b start) int {
		return cmp.Or(cmp.Compare(a.at.X, b.at.X), cmp.Compare(a.at.Y, b.at.Y))
	})
	starts = dropBeaten(starts, tie)
	slices.SortFunc(starts, func(a, b start) int {
		return cmp.Or(cmp.Compare(a.at.Y, b.at.Y), cmp.Compare(a.at.X, b.at.X))
	})
	return dropBeaten(starts, tie)
}

// dropBeaten drops the starts that a neighbour in the list reaches as cheaply.
func dropBeaten(starts []start, tie float64) []start {
	kept := starts[:0]
	for _, s := range starts {
		if n := len(kept); n > 0 && kept[n-1].beats(s, tie) {
			continue
		}
		for n := len(kept); n > 0 && s.beats(kept[n-1], tie); n-- {
			kept = kept[:n-1]
		}
		kept = append(kept, s)
	}
	return kept
}

// divide hands convex rings that together make up the patch to near, if their
// points are within the limit, and to far if not.
func (p patch) divide(limit float64, near, far func(geom.Ring)) {
	settled := func(part patch) bool {
		switch least, most := part.bounds(); {
		case most <= limit:
			near(part.ring)
		case least >= limit:
			far(part.ring)
		default:
			return false
		}
		return true
	}
	p.flatten(settled, func(flat patch) {
		rest := flat.ring
		for _, s := range flat.starts {
			var within geom.Ring
			within, rest = split(rest, func(q geom.Point) float64 { return s.costTo(q) - limit }, nil)
			if len(within) >= 3 {
				near(within)
			}
		}
		if len(rest) >= 3 {
			far(rest)
		}
	})
}
