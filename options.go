package l1sp

import (
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/query"
)

// A Method is a way in which the trees engine finds the best pair of gateways, the
// graph nodes through which paths leave two points. All give the same answers.
type Method uint8

// The methods.
const (
	// Fastest takes what is fastest on the index.
	Fastest = Method(engine.Auto)
	// DivideAndConquer is the method of Haitao Wang's paper.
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
	// Stats turns on the counting for Index.Stats.
	Stats bool

	// Closed shuts the links and areas whose properties match a filter, such as "kind=lift",
	// "name=a,b" or "kind!=stairs". It has one filter on each line. A key that nothing has is
	// ErrMisuse, and Index.Closures tells what is shut.
	Closed string
	// Outward makes Nearest, Reach and Farthest measure from the site, and not towards it.
	Outward bool
}

// With returns a view of the index that answers under other options. It shares the
// index's memory, and needs no Close of its own.
func (ix *Index) With(opt QueryOptions) (*Index, error) {
	if _, err := ix.open(); err != nil {
		return nil, err
	}
	if !(opt.Snap >= 0) {
		return nil, misuse("the distance to snap within is %v", opt.Snap)
	}
	if opt.Method > Scan {
		return nil, misuse("there is no method %d", opt.Method)
	}
	view := &Index{contents: ix.contents, info: ix.info}
	view.options = query.Options{Snap: min(opt.Snap, 8*geom.MaxCoordinate), Method: engine.Method(opt.Method), Stats: opt.Stats}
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
}

// Stats returns the totals so far. They are zero unless QueryOptions.Stats is set.
func (ix *Index) Stats() Stats {
	if ix == nil {
		return Stats{}
	}
	ix.statsLock.Lock()
	defer ix.statsLock.Unlock()
	return Stats(ix.stats)
}
