package table

import (
	"math"
	"unsafe"

	"l1sp/internal/geom"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// The two loops here take most of a query's time. Each has a portable form and a twin in
// AVX2 assembly, chosen at run time, with equal results.

// vectors says that the assembly may run. Tests turn it off to reach the portable twins.
var vectors = vector.HasAVX2

// locate sets the points of a batch to those of the pairs, and the ids to those of their
// cells' faces. A point within the margin of its cell's border gets -1, and locate reports
// whether there is one. A coordinate that is NaN or out of range becomes the largest.
func (f *faces) locate(b *batch, pairs []geom.Pair) (nearBorder bool) {
	points := b.points[:2*len(pairs)]
	if vectors && len(pairs) > 0 {
		return locateAVX2(f, b, &pairs[0], len(pairs))
	}
	round := func(v, largest float64) int64 {
		if !(v >= 0 && v <= largest) {
			v = largest
		}
		return space.Round(v)
	}
	shift := f.shift & 63
	withinCell := int64(1)<<shift - 1
	for i := range points {
		p := pairs[i/2].S
		if i%2 == 1 {
			p = pairs[i/2].T
		}
		x := round((p.X-f.origin.X)*f.scale, f.max.X)
		y := round((p.Y-f.origin.Y)*f.scale, f.max.Y)
		points[i] = space.Point{X: x, Y: y}
		b.ids[i] = f.cells[x>>shift*f.rows+y>>shift]
		if (x+f.margin)&withinCell <= 2*f.margin || (y+f.margin)&withinCell <= 2*f.margin {
			b.ids[i] = -1
			nearBorder = true
		}
	}
	return nearBorder
}

// Tables of more numbers than this miss the second-level cache, and gain from being fetched ahead.
const largeTable = 1 << 18

// measure sets the lengths of a batch's first pairs to the least through their sixteen pairs
// of gateways, and out to the same in the given unit. It returns the unusual pairs.
func (s *searcher[T]) measure(f *faces, b *batch, out []float64, unit float64) []int32 {
	numbers := s.half.Numbers
	lengths := b.lengths[:len(out)]
	// Two bytes hold every map with faces whose paths are under 32,768 cells long.
	if vectors && len(out) > 0 && vector.Width[T]() == 2 {
		narrow := (*uint16)(unsafe.Pointer(&numbers[0]))
		return b.unusual[:measureAVX2(f, b, narrow, int64(s.shift), len(numbers) > largeTable, &out[0], len(out), unit)]
	}
	// The reads stand in a loop of their own, so that their cache misses overlap.
	nodes := s.mesh.byPlace
	for i := range lengths {
		from, to := &f.list[b.ids[2*i]], &f.list[b.ids[2*i+1]]
		for k, place := range from.places {
			p, offsets := &nodes[place], (*[4]int32)(b.offsets[i][4*k:])
			offsets[0] = offsetOf(p, &nodes[to.places[0]])
			offsets[1] = offsetOf(p, &nodes[to.places[1]])
			offsets[2] = offsetOf(p, &nodes[to.places[2]])
			offsets[3] = offsetOf(p, &nodes[to.places[3]])
		}
	}
	shift := s.shift & 63
	list := b.unusual[:0]
	for i := range lengths {
		from, to := &f.list[b.ids[2*i]], &f.list[b.ids[2*i+1]]
		last := to.costsFrom(b.points[2*i+1], f.shift)
		best := int64(math.MaxInt64)
		for k, first := range from.costsFrom(b.points[2*i], f.shift) {
			offsets := (*[4]int32)(b.offsets[i][4*k:])
			best = min(best, first+min(
				int64(numbers[offsets[0]])<<shift+last[0], int64(numbers[offsets[1]])<<shift+last[1],
				int64(numbers[offsets[2]])<<shift+last[2], int64(numbers[offsets[3]])<<shift+last[3]))
		}
		lengths[i] = best
		out[i] = float64(best) * unit
		if unusual(from, to) {
			list = append(list, int32(i))
		}
	}
	return list
}
