package l1sp

import (
	"cmp"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/index"
	"l1sp/internal/locate"
	"l1sp/internal/overlay"
	"l1sp/internal/overlay/floor"
)

// A buildingView is what a view of an index holds if that is a building's.
type buildingView struct {
	plan *overlay.Plan
	// closed is the graph under the view's closures, or nil if it has none.
	closed   *overlay.Graph
	warnings []string
	outward  bool
	queriers sync.Pool // of *Querier
}

// openBuilding returns the graph in a building's file, and the file of its first floor.
func openBuilding(file *index.File) (*overlay.Graph, *index.File, error) {
	off, err := accel.TurnedOff()
	if err != nil {
		return nil, nil, misuse("%v", err)
	}
	plan, err := overlay.ReadPlan(file)
	if err != nil {
		return nil, nil, err
	}
	graph, err := overlay.Open(file, plan, off)
	if err != nil {
		return nil, nil, err
	}
	firstFloor, err := overlay.FloorOf(file, 0)
	return graph, firstFloor, err
}

func (ix *Index) isBuilding() bool { return ix != nil && ix.building != nil }

func (ix *Index) hasStorey(storey int) bool {
	return storey == 0 || ix != nil && storey > 0 && storey < len(ix.info.Storeys)
}

// wayFromSites returns the way in which costs count, seen from a site.
func (v *buildingView) wayFromSites() floor.Way {
	if v.outward {
		return floor.Outward
	}
	return floor.Inward
}

func (ix *Index) querierOfBuilding() (*Querier, error) {
	c, err := ix.open()
	if err != nil {
		return nil, err
	}
	if q, ok := ix.building.queriers.Get().(*Querier); ok {
		q.passOvers = q.passOvers[:0]
		return q, nil
	}
	opt := ix.options
	solver := cmp.Or(ix.building.closed, c.graph).Solver(overlay.Options{
		Options:  floor.Options{Method: opt.Method, Stats: opt.Stats},
		Snapping: locate.Snapping{Limit: opt.Snap, SiteLimit: opt.SnapSites, ToMain: opt.SnapToMain, Counted: opt.CountSnap},
	})
	return &Querier{ix: ix, inBuilding: solver}, nil
}

// inBuilding lends a solver of a building to some work. A fault of the index comes before the work's error.
func (ix *Index) inBuilding(work func(*overlay.Solver) error) error {
	q, err := ix.querierOfBuilding()
	if err != nil {
		return err
	}
	defer q.release()
	err = work(q.inBuilding)
	return cmp.Or(ix.account(q.inBuilding), err)
}

func (ix *Index) factsOfBuilding() (facts []Fact, err error) {
	err = ix.inBuilding(func(s *overlay.Solver) error {
		s.OpenFloors()
		for _, f := range s.Facts() {
			facts = append(facts, Fact(f))
		}
		return nil
	})
	return facts, err
}
