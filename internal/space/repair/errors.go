package repair

import (
	"errors"
	"fmt"
)

// The reasons for which Cut refuses a map. Its errors wrap these and add the
// numbers. They give a remedy unless that is to change one of the Options.
var (
	ErrNoArea = errors.New("the map has no free space: no polygon has any area outside its holes; " +
		"check the rings, and that each polygon's boundary comes first")
	ErrAllBlocked = errors.New("the map has no free space outside its blocked polygons")
	ErrNoOverlap  = errors.New("no free space lies inside the polygons to stay within")
	ErrNoRoom     = errors.New("no free space is left")
	ErrClearance  = errors.New("the clearance is out of range")
	ErrRotation   = errors.New("the rotation is not finite")
	ErrOutOfScale = errors.New("too small to resolve when the polygons to stay within or the clearance reach")
	ErrNotDegrees = errors.New("no longitudes and latitudes")
	ErrTooWide    = errors.New("too wide for a local projection")
	ErrNoCentre   = errors.New("the map has no polygon on which to centre the projection")
	ErrCrossings  = fmt.Errorf("edges cross or graze each other more often than the limit of %d; "+
		"dissolve overlapping polygons first, or split the map", MaxCrossings)
)
