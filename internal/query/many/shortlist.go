package many

import (
	"cmp"
	"slices"

	"l1sp/internal/graph"
)

// A hit is a site at a distance.
type hit struct {
	dist int64
	site int32
}

// compare orders hits by distance, then by site.
func (h hit) compare(other hit) int {
	return cmp.Or(cmp.Compare(h.dist, other.dist), cmp.Compare(h.site, other.site))
}

// A shortlist keeps the best hits offered, in order, each site once. Its capacity
// is how many.
type shortlist []hit

// bound returns the distance beyond which no hit can enter.
func (l shortlist) bound() int64 {
	if len(l) < cap(l) {
		return graph.Far / 2
	}
	return l[len(l)-1].dist
}

// offer adds a hit if it is among the best, and reports whether it did.
func (l *shortlist) offer(h hit) bool {
	hits := *l
	if h.dist > hits.bound() {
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
		if hits[i].compare(h) <= 0 {
			return false
		}
	}
	for ; i > 0 && hits[i-1].compare(h) > 0; i-- {
		hits[i] = hits[i-1]
	}
	hits[i], *l = h, hits
	return true
}
