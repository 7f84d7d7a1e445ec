package l1sp

import (
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/overlay"
	"l1sp/internal/query"
)

// A Method is a way in which the trees engine finds the best pair of gateways, the
// graph nodes through which paths leave two points. All give the same answers.
type Method uint8

// The methods.
const (
	// Fastest takes what is fastest on the index.
	Fastest = Method(engine.Auto)
	// DivideAndConquer is the query of Haitao Wang's paper, with no short cut.
	DivideAndConquer = Method(engine.DC)
	// Scan tries every pair of gateways.
	Scan = Method(engine.Scan)
)

// QueryOptions change how an index answers. The zero value is the default.
type QueryOptions struct {
	// Snap lets a blocked point move by up to this distance, to the nearest point of
	// a part of free space. Of the moves after which a path joins the two points, the
	// least in total counts, and of equals the one with the shortest answer.
	Snap   float64
	Method Method
	// Stats turns on the counting for Index.Stats. Pairs are then answered one at a time, which is slower.
	Stats bool

	// Closed shuts the links and areas whose properties match a filter, such as "kind=lift",
	// "name=a,b" or "kind!=stairs". It has one filter on each line. A key that nothing has is
	// ErrMisuse, and Index.Closures tells what is shut.
	Closed string
	// Outward makes Nearest, Reach, Catchments and Farthest measure from the site, and not towards it.
	Outward bool
	// SnapSites, unless 0, takes the place of Snap for sites, the stops of a tour, and the
	// targets of a matrix or a pair. Without Snap, only those move.
	SnapSites float64
	// SnapTo says into which parts of free space a blocked point may move.
	SnapTo SnapTarget
	// CountSnap counts the moves in every length, and makes a path start and end at the points
	// as given. A move is then at most 30 times the map's extent.
	CountSnap bool
}

// A SnapTarget is the parts of free space into which a blocked point may move.
type SnapTarget uint8

// The targets.
const (
	// SnapToAny allows every part.
	SnapToAny SnapTarget = iota
	// SnapToMain allows only the largest, by area. On the open plane that is the one round all obstacles.
	SnapToMain
)

// With returns a view of the index that answers under other options. It shares the
// index's memory, and needs no Close of its own.
func (ix *Index) With(opt QueryOptions) (*Index, error) {
	if _, err := ix.open(); err != nil {
		return nil, err
	}
	if !(opt.Snap >= 0 && opt.SnapSites >= 0) {
		return nil, misuse("the distance to snap within is %v, and for sites %v", opt.Snap, opt.SnapSites)
	}
	if opt.SnapTo > SnapToMain {
		return nil, misuse("there is no target %d to snap to", opt.SnapTo)
	}
	if opt.Method > Scan {
		return nil, misuse("there is no method %d", opt.Method)
	}
	view := &Index{contents: ix.contents, info: ix.info}
	view.options = query.Options{
		Method: engine.Method(opt.Method), Stats: opt.Stats,
		Snap: min(opt.Snap, 8*geom.MaxCoordinate), SnapSites: min(opt.SnapSites, 8*geom.MaxCoordinate),
		SnapToMain: opt.SnapTo == SnapToMain, CountSnap: opt.CountSnap,
	}
	if ix.isBuilding() {
		view.building = &buildingView{plan: ix.building.plan, outward: opt.Outward}
		if err := view.closeInBuilding(opt.Closed); err != nil {
			return nil, err
		}
		return view, nil
	}
	if _, _, err := closuresOf(new(overlay.Plan), opt.Closed); err != nil {
		return nil, err
	}
	s, err := view.borrowPacked()
	if err != nil {
		return nil, err
	}
	if err := view.giveBack(s); err != nil {
		return nil, err
	}
	return view, nil
}

// Stats are totals over the searches of one view of an index.
type Stats struct {
	// Method names the search that ran, such as "dc", "scan", "table" or "labels".
	Method string
	// GatewaysS and GatewaysT count the gateways of starts and of targets.
	GatewaysS, GatewaysT int64
	// Probes counts the numbers read from tables or labels.
	Probes int64
	// Divisions counts the times that the divide and conquer split a staircase of gateways.
	Divisions int64
	// MaxSteps is the most steps that any one pair took. A step is a probe, or a comparison
	// made or a pointer followed on the way from a point to its gateways.
	MaxSteps int64
}

// Stats returns the totals so far. They are zero unless QueryOptions.Stats is set.
func (ix *Index) Stats() Stats {
	if ix == nil {
		return Stats{}
	}
	ix.statsLock.Lock()
	defer ix.statsLock.Unlock()
	total := &ix.stats
	return Stats{
		Method: total.Method, GatewaysS: total.GatewaysS, GatewaysT: total.GatewaysT,
		Probes: total.Probes, Divisions: total.Divisions, MaxSteps: total.MaxSteps,
	}
}
