//go:build !amd64 || purego

package vector

import "unsafe"

// HasAVX2 is false where there is no assembly. The functions below are then never called.
var HasAVX2 = false

func minPlusAVX2(*int64, unsafe.Pointer, int, int, int64, int64)     {}
func lowerGroupsAVX2(*LengthGroup, *int32, *LengthGroup, int, int64) {}
func gatewaysAVX2(*int64, *ColumnLengths, *fourGateways, int)        {}
func relaxAVX2(unsafe.Pointer, int, *Arc, int)                       {}
func tightAVX2(*LaneSet, unsafe.Pointer, int, *Arc, int, uint64)     {}
func raiseAVX2(*Line[uint16], *LaneSet, *RaiseStep, int)             {}
func interleaveAVX2(*uint64, unsafe.Pointer, int, int)               {}
