package repair

import (
	"context"

	"l1sp/internal/geom"
)

// Space is the former name of Decomposition.
type Space = Decomposition

// Decompose is Cut without a context, and with Options.Clearance for Options.Reach.
func Decompose(d geom.Domain, opt Options) (*Decomposition, Report, error) {
	if opt.Clearance != 0 {
		opt.Reach = geom.Point{X: opt.Clearance, Y: opt.Clearance}
	}
	return Cut(context.Background(), d, opt)
}
