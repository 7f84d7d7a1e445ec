//go:build !purego

package labels

import "l1sp/internal/engine/labels/hubs"

// findPrefixesAVX2 is findPrefixesPortably. Each hub of the label must have an element in listedIn.
//
//go:noescape
func findPrefixesAVX2(sizes *[numCells]uint8, label hubs.Label, listedIn []cellSet)
