package overlay

import (
	"iter"
	"math"

	"l1sp/internal/graph"
	"l1sp/internal/overlay/floor"
)

// A search is the state of Dijkstra's algorithm over the ends of links.
//
// Each end has two labels, since a walk and a link must take turns: a walk that went on from where
// another stopped might pass between two obstacles that touch. Only arrivals by link are queued.
type search struct {
	way     floor.Way
	labels  []label // for each end
	touched []endID
	queue   graph.Heap
	// barred, unless nil, marks the ends at which the search must not arrive.
	barred []bool
}

type label struct {
	// walked is the least cost with a walk last, which started at walkedFrom.
	walked     float64
	walkedFrom endID
	// arrived is the least cost with a link last, which was taken at takenAt.
	arrived float64
	takenAt endID
	link    int32

	isTouched, isSettled bool
}

var unreached = label{walked: math.Inf(1), arrived: math.Inf(1)}

// begin starts a search that has reached nothing.
func (s *Solver) begin(way floor.Way) {
	q := &s.search
	if q.labels == nil {
		q.labels = make([]label, len(s.ends))
		fill(q.labels, unreached)
	}
	for _, end := range q.touched {
		q.labels[end] = unreached
	}
	q.way, q.touched, q.queue, q.barred = way, q.touched[:0], q.queue[:0], nil
}

func (q *search) touch(end endID) *label {
	l := &q.labels[end]
	if !l.isTouched {
		l.isTouched, q.touched = true, append(q.touched, end)
	}
	return l
}

// walkFromSource starts walks at a free spot that has a cost of its own.
func (s *Solver) walkFromSource(p Spot, cost float64) {
	l := s.levels[p.Storey]
	s.leaving = s.row(l.columns[s.search.way], p.Position(), s.leaving)
	s.walk(l, s.leaving, cost, noEnd)
}

// walk goes to each end of a level, given the costs of those walks.
func (s *Solver) walk(l *level, row []float64, cost float64, from endID) {
	labels := s.search.labels[l.first:][:len(row)]
	for i, leg := range row {
		if cost+leg < labels[i].walked {
			s.walkTo(l.first+endID(i), cost+leg, from)
		}
	}
}

// walkTo notes a cheaper walk to an end, and takes each link from there.
func (s *Solver) walkTo(end endID, cost float64, from endID) {
	q := &s.search
	here := q.touch(end)
	here.walked, here.walkedFrom = cost, from
	for _, a := range s.arcs[q.way][end] {
		arrived := cost + a.cost
		if there := &q.labels[a.to]; arrived >= there.arrived || there.isSettled || q.barred != nil && q.barred[a.to] {
			continue
		}
		there := q.touch(a.to)
		there.arrived, there.takenAt, there.link = arrived, end, a.link
		// The bits of floats that are not negative sort as they do.
		q.queue.Push(graph.Item{Key: int64(math.Float64bits(arrived)), Node: graph.NodeID(a.to)})
	}
}

// arrivals yields the ends at which a link arrives, with their costs, which rise up to a limit. It
// leaves out an end to which a walk is as cheap, since that walk can go on as well as a new one.
func (s *Solver) arrivals(limit float64) iter.Seq2[endID, float64] {
	return func(yield func(endID, float64) bool) {
		q := &s.search
		for len(q.queue) > 0 && s.fault == nil {
			end := endID(q.queue.Pop().Node)
			here, l := &q.labels[end], s.levels[s.ends[end].Storey]
			if here.isSettled {
				continue
			}
			here.isSettled = true
			if here.walked <= here.arrived && !s.isContact(l, end) {
				continue
			}
			if here.arrived > limit || !yield(end, here.arrived) {
				return
			}
			s.walk(l, s.rowOfEnd(l.columns[q.way], end), here.arrived, end)
		}
	}
}

func (s *Solver) isContact(l *level, end endID) bool {
	contacts, err := l.contacts()
	s.fail(err)
	return err == nil && contacts[end-l.first]
}

// byLinks returns the least cost of a way that takes a link, and the last end on it, if that cost
// is below best. Otherwise it returns best and noEnd. It is given the costs of the walks from the
// start to the ends on its level, and from the ends on the target's level to the target.
func (s *Solver) byLinks(from, to *level, leaving, arriving []float64, best float64) (cost float64, last endID) {
	lastLeg := math.Inf(1)
	for _, leg := range arriving {
		if leg < lastLeg {
			lastLeg = leg
		}
	}
	last = noEnd
	if !(lastLeg < best) {
		return best, last
	}
	s.begin(floor.Outward)
	s.walk(from, leaving, 0, noEnd)
	for end, arrived := range s.arrivals(best) {
		if s.ends[end].Storey == to.storey && arrived+arriving[end-to.first] < best {
			best, last = arrived+arriving[end-to.first], end
		}
		if arrived+lastLeg >= best {
			break
		}
	}
	return best, last
}
