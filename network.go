package l1sp

import (
	"context"
	"math"

	"l1sp/internal/parallel"
	"l1sp/internal/solve/network"
)

// MaxPins is the most pins of a network.
const MaxPins = network.MaxPins

// NetworkOptions are the choices of Network. The zero value is a good default.
type NetworkOptions struct {
	// Threads is the number of goroutines to use; 0 is one for each processor. The network
	// does not depend on it.
	Threads int
}

// A Network joins some pins, and may branch anywhere.
type Network struct {
	// Length is +Inf, and there are no lines, if a pin is cut off.
	Length float64
	// Lines run from pin or branch point to pin or branch point, in the style Axis. There are
	// none if all pins are one point.
	Lines [][]Point
	// Optimal says that no network is shorter. That is proved for up to ten distinct pins that
	// are free, where all walls follow the axes, and for two anywhere.
	Optimal bool
	// CutOff lists the positions of the pins outside the largest group that is joined.
	CutOff []int
	// PassedOver lists those that passed over a nearer part of free space. See PassOver.
	PassedOver []int
}

// A SpotNetwork is a Network in a building.
type SpotNetwork struct {
	Length             float64
	Lines              [][]Spot
	Optimal            bool
	CutOff, PassedOver []int
}

// Network finds a short network that joins the pins: a rectilinear Steiner tree among the
// obstacles, never longer than a spanning tree. It has no direction, and so passes over one-way
// rules. If a pin is not free, the error is that of CheckSite. Network stops soon after ctx ends.
//
// Under snapping all pins move into one part of free space, as the stops of a tour do. Of a pin's
// equally near points there, it takes the one that is nearest to its nearest other pin.
func (ix *Index) Network(ctx context.Context, pins []Point, opt NetworkOptions) (Network, error) {
	if ix != nil && len(ix.info.Storeys) > 1 {
		return Network{Length: math.NaN()}, misuse("the index has storeys, so each pin needs one; use Spots")
	}
	found, err := ix.Spots().Network(ctx, spotsOf(pins), opt)
	return Network{found.Length, appendConverted(nil, found.Lines, pointsOnMap), found.Optimal, found.CutOff, found.PassedOver}, err
}

// Network is Index.Network.
func (in Spots) Network(ctx context.Context, pins []Spot, opt NetworkOptions) (SpotNetwork, error) {
	failed := SpotNetwork{Length: math.NaN()}
	switch {
	case ctx == nil:
		return failed, misuse("the context is nil")
	case opt.Threads < 0:
		return failed, misuse("the number of threads is %d", opt.Threads)
	case len(pins) == 0 || len(pins) > MaxPins:
		return failed, misuse("there are %d pins, and a network has 1 to %d", len(pins), MaxPins)
	}
	site, err := in.ix.networkSite()
	if err != nil {
		return failed, err
	}
	placed, err := site.place(ctx, pins)
	if err != nil {
		return failed, err
	}
	found, err := network.Solve(ctx, site.Map, site, placed.distinct, parallel.Workers(opt.Threads))
	if err != nil {
		return failed, err
	}
	n := SpotNetwork{Length: found.Length, Optimal: found.Optimal && site.canProve && !placed.hasMoved, PassedOver: placed.passedOver}
	if n.CutOff = placed.pinsAt(found.CutOff); len(n.CutOff) > 0 {
		return n, nil
	}
	for _, line := range found.Lines {
		spots, err := site.draw(line)
		if err != nil {
			return failed, err
		}
		n.Lines = append(n.Lines, spots)
	}
	if in.ix.options.CountSnap {
		site.addMoves(&n, pins, placed.places)
	}
	return n, nil
}
