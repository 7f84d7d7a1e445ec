package vector

import "unsafe"

// GroupSize is the number of lengths in a cache line.
const GroupSize = 8

// A LengthGroup holds lengths to targets that lie near each other. They are between 0 and Far.
type LengthGroup [GroupSize]int64

// LowerGroups lowers each length of dst[at[i]] to that of src[i] plus add, which is between
// 0 and Far. The positions must exist.
func LowerGroups(dst []LengthGroup, at []int32, src []LengthGroup, add int64) {
	at = at[:len(src)]
	if rowKernel && len(src) > 0 {
		lowerGroupsAVX2(&dst[0], &at[0], &src[0], len(src), add)
		return
	}
	for i := range src {
		to, from := &dst[at[i]], &src[i]
		for k := range to {
			to[k] = min(to[k], from[k]+add)
		}
	}
}

// Flatten returns the lengths of the groups in one row, without a copy.
func Flatten(groups []LengthGroup) []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(unsafe.SliceData(groups))), GroupSize*len(groups))
}
