package areas

import (
	"math"
	"sort"

	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
)

// An end is a located point with its gateways in one way.
type end struct {
	// given is the point. On the open plane it may lie beyond the pieces, and its places on their box.
	given    vec
	overhang vec
	// places is empty for a point that is not free.
	places   []place
	gateways []gateway
}

func (e *end) box() geom.Box {
	box := geom.NoBox()
	for _, at := range e.places {
		box = box.With(at.at.point())
	}
	return box
}

func (n *network) locate(e *end, v vec)  { e.places = n.appendPlaces(e.places, v) }
func (n *network) isOuter(at place) bool { return n.pieces[at.piece].outer }
func (n *network) isContact(e *end) bool { return n.areApart(e.places) }

// addGateway adds a gateway, or lowers the cost of one at the same node.
func (e *end) addGateway(g gateway) {
	if math.IsInf(g.cost, 1) {
		return
	}
	for i := range e.gateways {
		if old := &e.gateways[i]; old.node == g.node {
			if g.cost < old.cost {
				*old = g
			}
			return
		}
	}
	e.gateways = append(e.gateways, g)
}

// gatewayAt returns the cheapest gateway at a node, which must be one.
func (e *end) gatewayAt(node nodeID) gateway {
	best := gateway{cost: inf}
	for _, g := range e.gateways {
		if g.node == node && g.cost < best.cost {
			best = g
		}
	}
	return best
}

// eachTurn visits the turns of the four rays of each place of a point, as far as a way leads. t is
// the memory for them.
func (l *layout) eachTurn(e *end, way floor.Way, t *turn, visit func(place int, heading side)) {
	for i, from := range e.places {
		for heading := range sides {
			r := l.newRay(heading, way)
			r.follow(from, true, func(t *turn) bool {
				if t.costs[way] == inf {
					return false
				}
				visit(i, heading)
				return true
			}, t)
		}
	}
}

// findGateways gives a point the nodes next to the turns of its rays.
func (n *network) findGateways(e *end, way floor.Way, t *turn) {
	if at := e.places; len(at) == 1 && n.corners[at[0].piece][0] != noNode {
		p := &n.pieces[at[0].piece]
		for _, node := range n.corners[at[0].piece] {
			if cost := p.spread(at[0].at, n.points[node], way); cost < inf {
				e.gateways = append(e.gateways, gateway{cost: cost, node: node, piece: at[0].piece})
			}
		}
		return
	}
	n.eachTurn(e, way, t, func(place int, heading side) {
		marks := n.marks.Of(sideKey(t.piece, t.side))
		across := t.at[t.side.across()]
		// A node that the ray misses only by rounding counts whichever way it lies.
		add := func(i int, mayStep bool) {
			if i < 0 || i >= len(marks) || !mayStep && math.Abs(marks[i].at-across) > n.tolerance {
				return
			}
			node := marks[i].node
			cost := t.costs[way] + n.pieces[t.piece].spread(t.at, n.points[node], way)
			e.addGateway(gateway{cost: cost, node: node, piece: t.piece, place: int32(place), heading: heading})
		}
		above := sort.Search(len(marks), func(i int) bool { return marks[i].at >= across })
		if above == len(marks) || marks[above].at > across {
			add(above-1, t.steps[0] || t.slides)
		}
		add(above, t.steps[1] || t.slides)
	})
}
