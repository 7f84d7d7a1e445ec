package table

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/vector"
)

// A searcher answers from the table. Each of a pair's points has two entries, and each
// entry two gateways, so every pair costs the same sixteen reads with no branch.
type searcher[T vector.Unsigned] struct {
	core     *core.Core
	mesh     *mesh
	half     *tiles.Table[T]
	shift    uint8
	stats    *engine.Stats
	gateways []entryGateways
}

// between returns the least distance through the gateways of two entries.
func (s *searcher[T]) between(a, b *entryGateways) int64 {
	numbers, shift := s.half.Numbers, s.shift&63
	viaBelow := min(
		int64(numbers[offsetOf(&a.nodes[0], &b.nodes[0])])<<shift+b.cost[0],
		int64(numbers[offsetOf(&a.nodes[0], &b.nodes[1])])<<shift+b.cost[1])
	viaAbove := min(
		int64(numbers[offsetOf(&a.nodes[1], &b.nodes[0])])<<shift+b.cost[0],
		int64(numbers[offsetOf(&a.nodes[1], &b.nodes[1])])<<shift+b.cost[1])
	return min(a.cost[0]+viaBelow, a.cost[1]+viaAbove)
}

// need makes the numbers valid that between reads.
func (s *searcher[T]) need(a, b *entryGateways) {
	for _, p := range a.nodes {
		for _, q := range b.nodes {
			s.half.Need(int(max(p.position, q.position)))
		}
	}
}

// Distances works stage by stage: in a short loop without hard branches, the
// processor has the cache misses of several pairs under way at once.
func (s *searcher[T]) Distances(ends []core.End, out []int64) {
	// A pair has four entries: two of its first point, then two of its second.
	s.gateways = slices.Grow(s.gateways[:0], 2*len(ends))[:2*len(ends)]
	gateways, steps := s.gateways, 0
	for i := range ends {
		steps += s.mesh.findGateways(&gateways[2*i], &ends[i][0])
		steps += s.mesh.findGateways(&gateways[2*i+1], &ends[i][1])
	}
	for i := 0; i < len(out) && !s.half.Complete(); i++ {
		a := gateways[4*i : 4*i+4]
		for k := range 4 {
			s.need(&a[k/2], &a[2+k%2])
		}
	}
	for i := range out {
		a := gateways[4*i : 4*i+4]
		out[i] = min(s.between(&a[0], &a[2]), s.between(&a[0], &a[3]), s.between(&a[1], &a[2]), s.between(&a[1], &a[3]))
	}
	for i := range out {
		a := gateways[4*i : 4*i+4]
		for k := range 4 {
			if a[k/2].sightLine == a[2+k%2].sightLine {
				out[i] = min(out[i], s.core.Straight(&ends[2*i][k/2], &ends[2*i+1][k%2]))
			}
		}
	}
	s.stats.Step(steps)
	countPairs(s.stats, len(out))
}

// countPairs adds n pairs to the stats.
func countPairs(stats *engine.Stats, n int) { stats.Count(4*n, 4*n, 16*n) }
