//go:build !amd64 || purego

package labels

import "l1sp/internal/engine/labels/hubs"

// Where there is no assembly, vector.HasAVX2 is false and these are never called.

func findPrefixesAVX2(*[numCells]uint8, hubs.Label, []cellSet) {}
