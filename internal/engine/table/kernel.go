package table

import (
	"math"
	"unsafe"

	"l1sp/internal/accel"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// The two loops here take most of a query's time. Each has a portable form and a twin in
// AVX2 assembly, chosen at run time, with equal results.

// faceKernel says that the assembly may run. Tests turn it off to reach the portable twins.
var faceKernel = vector.HasAVX2 && accel.Enabled(accel.FaceKernel)

// locate sets the points of a batch, and the ids to those of their cells' faces. A point that is
// nowhere or within the margin of a square's border gets -1, and locate reports whether there is one.
func (f *faces) locate(b *batch, points []space.Point) (nearBorder bool) {
	if faceKernel && len(points) > 0 {
		return locateAVX2(f, b, &points[0], len(points)/2)
	}
	copy(b.points[:], points)
	ids, shift, rows, margin := b.ids[:len(points)], f.shift&63, f.rows, f.margin
	withinCell := int64(1)<<shift - 1
	for i, p := range points {
		if p.X < 0 || (p.X+margin)&withinCell <= 2*margin || (p.Y+margin)&withinCell <= 2*margin {
			ids[i], nearBorder = -1, true
			continue
		}
		ids[i] = f.cells[p.X>>shift*rows+p.Y>>shift]
	}
	return nearBorder
}

// cachedBytes is the size of a whole table up to which the half that is read stays in the
// second-level cache. A larger one gains from being fetched ahead, and from arc flags.
const cachedBytes = 1 << 20

// measure sets the lengths of a batch's first n pairs to the least through their sixteen pairs
// of gateways. It returns the unusual pairs.
func (s *faceSearcher[T]) measure(f *faces, b *batch, n int) []int32 {
	numbers := s.numbers
	lengths := b.lengths[:n]
	unused := int32(len(numbers) - 1)
	// Two bytes hold every map with faces whose paths are under 32,768 cells long.
	if faceKernel && n > 0 && vector.Width[T]() == 2 {
		narrow := (*uint16)(unsafe.Pointer(&numbers[0]))
		large := f.hasFlags || 4*len(numbers) > cachedBytes
		return b.unusual[:measureAVX2(f, b, narrow, int64(s.distances.Shift), unused, large, n)]
	}
	nodes := s.mesh().byPosition
	for i := range lengths {
		from, to := &f.list[b.ids[2*i]], &f.list[b.ids[2*i+1]]
		for l, position := range to.positions {
			q := &nodes[position]
			skipQ := vector.Bit(to.flags[l]&from.groups == 0)
			for k, position := range from.positions {
				skip := skipQ | vector.Bit(from.flags[k]&to.groups == 0)
				b.offsets[i][4*k+l] = max(offsetOf(&nodes[position], q), int32(skip)*unused)
			}
		}
	}
	// The reads stand in a loop of their own, so that their cache misses overlap.
	shift := s.distances.Shift & 63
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
		if unusual(from, to) {
			list = append(list, int32(i))
		}
	}
	return list
}
