package areas

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/graph"
	"l1sp/internal/groups"
	"l1sp/internal/overlay/floor"
)

type nodeID = graph.NodeID

const noNode nodeID = -1

// An arc leads to a node.
type arc struct {
	cost float64
	head nodeID
	// piece is the one in which the arc starts, or noPiece if it passes no inner piece.
	piece pieceID
}

type tailArc struct {
	arc
	tail nodeID
}

// A draft is a graph before the arcs of the outer index are added.
type draft struct {
	points []vec
	arcs   []tailArc
	// portals are the nodes that the outer index joins.
	portals []nodeID
}

// take hands over the draft, and keeps only its points.
func (d *draft) take() draft {
	all := *d
	d.arcs, d.portals = nil, nil
	return all
}

// A digraph is a directed graph whose nodes are points.
type digraph struct {
	points []vec
	// arcs lists those from each node for floor.Outward, and those to it, reversed, for floor.Inward.
	arcs [2]groups.Set[arc]
	// leastRate times |dx| + |dy| is a lower bound for the cost between two points.
	leastRate float64
}

// newDigraph keeps the cheapest of parallel arcs.
func newDigraph(points []vec, all []tailArc, leastRate float64) *digraph {
	byTail := groups.New(len(points), func(add func(int, arc)) {
		for _, a := range all {
			add(int(a.tail), a.arc)
		}
	})
	byTail.Sort(func(a, b arc) int {
		return cmp.Or(cmp.Compare(a.head, b.head), cmp.Compare(a.cost, b.cost), cmp.Compare(a.piece, b.piece))
	})
	each := func(visit func(tail nodeID, a arc)) {
		for tail := range points {
			last := noNode
			for _, a := range byTail.Of(tail) {
				if a.head != last {
					visit(nodeID(tail), a)
				}
				last = a.head
			}
		}
	}
	g := &digraph{points: points, leastRate: leastRate}
	g.arcs[floor.Outward] = groups.New(len(points), func(add func(int, arc)) {
		each(func(tail nodeID, a arc) { add(int(tail), a) })
	})
	g.arcs[floor.Inward] = groups.New(len(points), func(add func(int, arc)) {
		each(func(tail nodeID, a arc) { add(int(a.head), arc{a.cost, tail, a.piece}) })
	})
	return g
}

// arcBetween returns the arc from one node to another, which must exist.
func (g *digraph) arcBetween(tail, head nodeID) arc {
	arcs := g.arcs[floor.Outward].Of(int(tail))
	return arcs[slices.IndexFunc(arcs, func(a arc) bool { return a.head == head })]
}

// A gateway is a node by which ways from a point enter the graph, or ways to it leave.
type gateway struct {
	cost float64
	node nodeID
	// The way starts at the point's place with this position, follows its ray towards heading as
	// far as a piece, and there runs straight to the node. With noPiece, the outer index has it.
	piece   pieceID
	place   int32
	heading side
}

// A search is one goroutine's memory for Dijkstra's algorithm on a digraph.
type search struct {
	*digraph
	costs   []float64
	parents []nodeID
	touched []nodeID
	heap    graph.Heap
	// exits holds the cost from each gateway of the target, and +Inf for other nodes.
	exits []float64
}

func newSearch(g *digraph) *search {
	n := len(g.points)
	return &search{digraph: g, costs: slices.Repeat([]float64{inf}, n), parents: make([]nodeID, n), exits: slices.Repeat([]float64{inf}, n)}
}

// reach notes a way to a node if it is the cheapest so far, and reports whether it is.
func (s *search) reach(node, parent nodeID, cost float64) bool {
	if cost >= s.costs[node] {
		return false
	}
	if s.costs[node] == inf {
		s.touched = append(s.touched, node)
	}
	s.costs[node], s.parents[node] = cost, parent
	return true
}

// queue adds a node to the heap. The bits of floats from 0 up have the order of their values.
func (s *search) queue(node nodeID, key float64) {
	s.heap.Push(graph.Item{Key: int64(math.Float64bits(key)), Node: node})
}

func (s *search) next() (node nodeID, key float64) {
	item := s.heap.Pop()
	return item.Node, math.Float64frombits(uint64(item.Key))
}

func (s *search) reset() {
	for _, node := range s.touched {
		s.costs[node] = inf
	}
	s.touched, s.heap = s.touched[:0], s.heap[:0]
}

// spread sets the costs between some gateways and all nodes, as far as a limit.
func (s *search) spread(from []gateway, way floor.Way, limit float64) {
	s.reset()
	for _, g := range from {
		if g.cost <= limit && s.reach(g.node, noNode, g.cost) {
			s.queue(g.node, g.cost)
		}
	}
	for len(s.heap) > 0 {
		node, cost := s.next()
		if cost > s.costs[node] {
			continue
		}
		for _, a := range s.arcs[way].Of(int(node)) {
			if further := cost + a.cost; further <= limit && s.reach(a.head, node, further) {
				s.queue(a.head, further)
			}
		}
	}
}

// bound returns a lower bound for the cost from a node to any point of a box.
func (g *digraph) bound(target geom.Box) func(nodeID) float64 {
	return func(node nodeID) float64 {
		p := g.points[node]
		return math.Floor(g.leastRate * p.l1(vec{clamp(p[0], target.Min.X, target.Max.X), clamp(p[1], target.Min.Y, target.Max.Y)}))
	}
}

// between returns the least cost below known from the gateways of one point to those of another,
// and the last node of that way. Without one it returns known and noNode. It is A* (Hart, Nilsson
// and Raphael, 1968), and rest bounds the cost from a node to the target from below.
func (s *search) between(from, to []gateway, rest func(nodeID) float64, known float64) (cost float64, last nodeID) {
	s.reset()
	for _, g := range to {
		s.exits[g.node] = min(s.exits[g.node], g.cost)
	}
	cost, last = known, noNode
	relax := func(node, parent nodeID, sofar float64) {
		if !s.reach(node, parent, sofar) {
			return
		}
		if total := sofar + s.exits[node]; total < cost {
			cost, last = total, node
		}
		if key := sofar + rest(node); key < cost {
			s.queue(node, key)
		}
	}
	for _, g := range from {
		relax(g.node, noNode, g.cost)
	}
	for len(s.heap) > 0 && len(to) > 0 {
		node, key := s.next()
		if key >= cost {
			break
		}
		if sofar := s.costs[node]; key <= sofar+rest(node) {
			for _, a := range s.arcs[floor.Outward].Of(int(node)) {
				relax(a.head, node, sofar+a.cost)
			}
		}
	}
	for _, g := range to {
		s.exits[g.node] = inf
	}
	return cost, last
}

// walkTo returns the nodes of the way that the last search has found to a node.
func (s *search) walkTo(last nodeID) (walk []nodeID) {
	for node := last; node != noNode; node = s.parents[node] {
		walk = append(walk, node)
	}
	slices.Reverse(walk)
	return walk
}

// exitCost returns the least cost that the last search has found to a point with these gateways.
func (s *search) exitCost(to []gateway) float64 {
	least := inf
	for _, g := range to {
		least = min(least, s.costs[g.node]+g.cost)
	}
	return least
}
