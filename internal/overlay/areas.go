package overlay

import (
	"context"
	"errors"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/floor"
)

// MaxAreas is the most areas of a building.
const MaxAreas = 5000

var errNoAreas = errors.New("areas are not yet supported")

func buildAreas(context.Context, geom.Domain, []floor.Area, build.Options) (*index.File, build.Report, []string, error) {
	return nil, build.Report{}, nil, errNoAreas
}

func openAreas(*index.File, accel.IDs) (floor.Floor, error) { return nil, errNoAreas }
