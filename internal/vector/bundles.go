package vector

import "unsafe"

// BundleSize is the number of lengths in a cache line.
const BundleSize = 8

// A Bundle holds lengths to targets that lie near each other. They are between 0 and Far.
type Bundle [BundleSize]int64

// LowerBundles lowers each length of dst[at[i]] to that of src[i] plus add, which is between
// 0 and Far. The positions must exist.
func LowerBundles(dst []Bundle, at []int32, src []Bundle, add int64) {
	at = at[:len(src)]
	if rowKernel && len(src) > 0 {
		lowerBundlesAVX2(&dst[0], &at[0], &src[0], len(src), add)
		return
	}
	for i := range src {
		to, from := &dst[at[i]], &src[i]
		for k := range to {
			to[k] = min(to[k], from[k]+add)
		}
	}
}

// Flatten returns the lengths of the bundles in one row, without a copy.
func Flatten(bundles []Bundle) []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(unsafe.SliceData(bundles))), BundleSize*len(bundles))
}
