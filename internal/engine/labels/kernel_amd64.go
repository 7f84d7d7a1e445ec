//go:build !purego

package labels

import "l1sp/internal/engine/labels/hubs"

// frontsAVX2 is findFronts. Each hub of the label must have an element in served.
//
//go:noescape
func frontsAVX2(fronts *[numWards]uint8, label hubs.Label, served []wardSet)
