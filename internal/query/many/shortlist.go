package many

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// A hit is a site at a distance.
type hit struct {
	dist int64
	site int32
}

// A shortlist keeps the best hits offered, in order, each site once.
type shortlist struct {
	// The capacity of hits is how many.
	hits []hit
	// Distances that differ by no more than tie count as equal, and the lower number then wins.
	tie int64
}

// beats reports whether one hit comes before another.
func (l *shortlist) beats(a, b hit) bool {
	if a.site != b.site && space.Abs(a.dist-b.dist) <= l.tie {
		return a.site < b.site
	}
	return a.dist < b.dist
}

// bound returns the distance beyond which no hit can enter, nor one that comes after it on another list.
func (l *shortlist) bound() int64 {
	if len(l.hits) < cap(l.hits) {
		return graph.Far / 2
	}
	return l.hits[len(l.hits)-1].dist + 2*l.tie
}

// offer adds a hit if it is among the best, and reports whether it did.
func (l *shortlist) offer(h hit) bool {
	hits := l.hits
	if h.dist > l.bound() {
		return false
	}
	i := slices.IndexFunc(hits, func(old hit) bool { return old.site == h.site })
	switch {
	case i < 0 && len(hits) < cap(hits):
		i, hits = len(hits), append(hits, h)
	case i < 0:
		i = len(hits) - 1
		fallthrough
	default:
		if !l.beats(h, hits[i]) {
			return false
		}
	}
	for ; i > 0 && l.beats(h, hits[i-1]); i-- {
		hits[i] = hits[i-1]
	}
	hits[i], l.hits = h, hits
	return true
}
