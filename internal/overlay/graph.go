package overlay

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/locate"
	"l1sp/internal/overlay/floor"
)

// ErrOnlyStorey is the reason why a spot on another storey than 0 is not free, where none has a name.
var ErrOnlyStorey = fmt.Errorf("%w: the map has only storey 0", locate.ErrBlocked)

// An endID is a position in Graph.ends.
type endID int32

// noEnd stands for the source of a search, where an end might.
const noEnd endID = -1

// An arc is a link in one direction, seen from one of its ends.
type arc struct {
	to   endID
	link int32
	cost float64
}

// A Graph is a building under some closures. Any number of goroutines may share it, each with a
// Solver of its own.
type Graph struct {
	*Plan
	Closed Closures
	info   *index.Info
	levels []*level // for each storey
	// ends are the different ends of all links, storey by storey.
	ends     []Spot
	mostEnds int // on one storey
	// arcs has, for each way, the open arcs of each end: those that leave it, or lead to it.
	arcs [2][][]arc

	off          accel.IDs
	accelerators *accel.Set
	table        *accel.Accelerator[linkTable]
	bounds       *accel.Accelerator[walkBounds]
	// errNoStorey is the reason why a spot on no storey is not free.
	errNoStorey error
}

// A level is a floor with the ends that lie on it.
type level struct {
	floor.Floor
	storey int
	first  endID
	ends   []geom.Point
	// columns has, for each way, the ends as the targets of rows.
	columns [2]*columns
	// contacts marks the ends that are such.
	contacts func() ([]bool, error)
}

func newGraph(plan *Plan, info *index.Info, floors []floor.Floor, off accel.IDs) *Graph {
	g := &Graph{Plan: plan, Closed: plan.NoClosures(), info: info, off: off, accelerators: accel.NewSet(off)}
	for _, l := range plan.Links {
		g.ends = append(g.ends, l.From, l.To)
	}
	slices.SortFunc(g.ends, compareSpots)
	g.ends = slices.Compact(g.ends)
	next := 0
	for storey, f := range floors {
		first := endID(next)
		var ends []geom.Point
		for ; next < len(g.ends) && g.ends[next].Storey == storey; next++ {
			ends = append(ends, g.ends[next].Position())
		}
		g.levels = append(g.levels, g.newLevel(f, storey, first, ends))
		g.mostEnds = max(g.mostEnds, len(ends))
	}
	g.addBounds()
	g.errNoStorey = fmt.Errorf("%w: it is on none of the storeys %s", locate.ErrBlocked, ListNames(plan.Names()))
	if len(plan.Names()) == 0 {
		g.errNoStorey = ErrOnlyStorey
	}
	g.addArcs()
	return g
}

func compareSpots(a, b Spot) int {
	return cmp.Or(cmp.Compare(a.Storey, b.Storey), cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y))
}

func (g *Graph) newLevel(f floor.Floor, storey int, first endID, ends []geom.Point) *level {
	l := &level{Floor: f, storey: storey, first: first, ends: ends}
	l.columns[floor.Outward] = newColumns(l, ends, floor.Outward, g.accelerators)
	l.columns[floor.Inward] = l.columns[floor.Outward]
	if g.hasOneWayArea(storey) {
		l.columns[floor.Inward] = newColumns(l, ends, floor.Inward, g.accelerators)
	}
	l.contacts = sync.OnceValues(func() ([]bool, error) {
		solver, err := f.Solver(floor.Options{})
		if err != nil {
			return nil, err
		}
		contacts := make([]bool, len(ends))
		for i, p := range ends {
			contacts[i] = solver.IsContact(p)
		}
		return contacts, solver.Err()
	})
	return l
}

func (p *Plan) hasOneWayArea(storey int) bool {
	return slices.ContainsFunc(p.Storeys[storey].Areas, func(a Area) bool { return a.OneWay != floor.AnyWay })
}

// addArcs makes the arcs of the open links, and what depends on them.
func (g *Graph) addArcs() {
	g.arcs = [2][][]arc{make([][]arc, len(g.ends)), make([][]arc, len(g.ends))}
	add := func(from, to Spot, link int) {
		tail, head, cost := g.endAt(from), g.endAt(to), g.Links[link].Cost
		g.arcs[floor.Outward][tail] = append(g.arcs[floor.Outward][tail], arc{head, int32(link), cost})
		g.arcs[floor.Inward][head] = append(g.arcs[floor.Inward][head], arc{tail, int32(link), cost})
	}
	for i, l := range g.Links {
		if g.Closed.Links[i] {
			continue
		}
		add(l.From, l.To, i)
		if !l.OneWay {
			add(l.To, l.From, i)
		}
	}
	g.addTable()
}

func (g *Graph) endAt(s Spot) endID {
	i, _ := slices.BinarySearchFunc(g.ends, s, compareSpots)
	return endID(i)
}

// Closing returns the graph under other closures. It must be called on one that has none. The
// two share all floors on which no area closes.
func (g *Graph) Closing(closed Closures) (*Graph, error) {
	view := *g
	view.Closed, view.levels, view.accelerators = closed, slices.Clone(g.levels), g.accelerators.Local()
	for storey, l := range g.levels {
		if !slices.Contains(closed.Areas[storey], true) {
			continue
		}
		f, err := l.Closing(closed.Areas[storey])
		if err != nil {
			return nil, err
		}
		view.levels[storey] = view.newLevel(f, storey, l.first, l.ends)
	}
	view.addArcs()
	return &view, nil
}

// IsDirected reports whether a cost may differ from that of the way back.
func (g *Graph) IsDirected() bool {
	for i, l := range g.Links {
		if l.OneWay && !g.Closed.Links[i] {
			return true
		}
	}
	return slices.ContainsFunc(g.levels, func(l *level) bool { return g.hasOneWayArea(l.storey) })
}

// Prepare unpacks all floors, and makes every accelerator that is on.
func (g *Graph) Prepare(ctx context.Context) error {
	for _, l := range g.levels {
		if err := l.Prepare(ctx); err != nil {
			return err
		}
		for _, c := range l.columns {
			if err := c.prepare(); err != nil {
				return err
			}
			// A view's own set of accelerators lacks those of the levels that it shares.
			c.kept.For(len(l.ends))
		}
		if _, err := l.contacts(); err != nil {
			return err
		}
	}
	return g.accelerators.Prepare(ctx)
}

// Accelerators returns those of the link graph that have been made so far.
func (g *Graph) Accelerators() accel.IDs { return g.accelerators.Ran() }

// Outline returns the walls of a storey.
func (g *Graph) Outline(storey int) ([]geom.Ring, error) { return g.levels[storey].Outline() }

// Facts returns those of the only floor, or else the floors' counts, summed.
func (g *Graph) Facts() []engine.Fact {
	if len(g.levels) == 1 {
		return g.levels[0].Facts()
	}
	var sums []engine.Fact
	for _, l := range g.levels {
		for _, fact := range l.Facts() {
			if fact != engine.Counted(fact.Key, fact.Name, int(fact.Value)) {
				continue
			}
			i := slices.IndexFunc(sums, func(sum engine.Fact) bool { return sum.Key == fact.Key })
			if i < 0 {
				sums = append(sums, fact)
				continue
			}
			sums[i] = engine.Counted(fact.Key, fact.Name, int(sums[i].Value+fact.Value))
		}
	}
	return sums
}
