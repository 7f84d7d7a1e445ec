//go:build !amd64 || purego

package vector

import "unsafe"

// Without assembly, the functions below are never called.
var vectors = false

func minPlusAVX2(*int64, unsafe.Pointer, uintptr, int, int64, int64) {}
func lengthsAVX2(*float64, *int64, int, float64, float64, int64)     {}
