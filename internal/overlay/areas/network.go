package areas

import (
	"cmp"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/groups"
	"l1sp/internal/memory"
	"l1sp/internal/overlay/floor"
)

// A mark is a node on a side of a piece.
type mark struct {
	at   float64
	node nodeID
}

// A network is the graph that holds a cheapest way between any two corners of a layout. Its nodes
// are those corners and the turns of their rays. Its arcs run round each piece and along the rays.
type network struct {
	*layout
	draft
	// marks lists those of each side by rising coordinate, under sideKey.
	marks groups.Set[mark]
	// corners holds the four nodes of each piece that has no others and is dull on all sides, as an
	// aisle is. They are the gateways of all its points. Other pieces have noNode.
	corners [][4]nodeID
}

type networkMaker struct {
	*layout
	draft
	nodes map[place]nodeID // by the first piece of the fan
	marks []sideMark
	buf   []pieceID
}

type sideMark struct {
	mark
	key int
}

func newNetwork(l *layout) (*network, error) {
	m := &networkMaker{layout: l, nodes: map[place]nodeID{}}
	if err := m.addRays(); err != nil {
		return nil, err
	}
	n := &network{layout: l}
	n.marks = groups.New(len(l.pieces)*int(sides), func(add func(int, mark)) {
		for _, k := range m.marks {
			add(k.key, k.mark)
		}
	})
	n.marks.Sort(func(a, b mark) int { return cmp.Compare(a.at, b.at) })
	for id := range pieceID(len(l.pieces)) {
		m.addBorder(id, &n.marks)
		n.corners = append(n.corners, n.onlyCorners(id))
	}
	n.draft = m.draft
	return n, nil
}

func (n *network) onlyCorners(id pieceID) [4]nodeID {
	for s := range sides {
		if p := &n.pieces[id]; p.outer || !p.dull[s] || len(n.marks.Of(sideKey(id, s))) != 2 {
			return [4]nodeID{noNode}
		}
	}
	left, right := n.marks.Of(sideKey(id, west)), n.marks.Of(sideKey(id, east))
	return [4]nodeID{left[0].node, left[1].node, right[0].node, right[1].node}
}

// node returns the node at a point on the border of a piece, and adds it if it is new.
func (m *networkMaker) node(at place) nodeID {
	m.buf = m.fan(m.buf, at.piece, at.at)
	key := place{at.at, slices.Min(m.buf)}
	if id, known := m.nodes[key]; known {
		return id
	}
	id := nodeID(len(m.points))
	m.nodes[key], m.points = id, append(m.points, at.at)
	for _, in := range m.buf {
		m.eachSideAt(in, at.at, func(s side) { m.marks = append(m.marks, sideMark{mark{at.at[s.across()], id}, sideKey(in, s)}) })
	}
	if slices.ContainsFunc(m.buf, func(in pieceID) bool { return m.pieces[in].outer }) {
		m.portals = append(m.portals, id)
	}
	return id
}

// addRays adds the corners that lie on inner pieces, and the rays of all corners.
func (m *networkMaker) addRays() error {
	inner := geom.NoBox()
	var corners []place // one for each node so far
	for id := range m.pieces {
		p := &m.pieces[id]
		if p.outer {
			continue
		}
		inner = inner.Union(p.box())
		add := func(corner vec) {
			if at := (place{corner, pieceID(id)}); int(m.node(at)) == len(corners) {
				corners = append(corners, at)
			}
		}
		for _, corner := range p.corners() {
			add(corner)
		}
		for _, s := range [...]side{west, east} {
			for _, way := range m.passages.Of(sideKey(pieceID(id), s)) {
				if m.pieces[way.piece].outer {
					add(vec{p.x[s], way.lo})
					add(vec{p.x[s], way.hi})
				}
			}
		}
	}
	const checkEvery, bytesPerNode = 1 << 12, 300
	for i, corner := range corners {
		m.addRaysOf(corner, nodeID(i))
		if i%checkEvery == checkEvery-1 {
			if err := memory.Check(int64(len(m.points)) * bytesPerNode); err != nil {
				return err
			}
		}
	}
	for id := range m.pieces {
		for _, corner := range m.pieces[id].corners() {
			at := place{corner, pieceID(id)}
			if m.pieces[id].outer && inner.Min.Y < corner[1] && corner[1] < inner.Max.Y && !m.touchesInner(at) {
				m.addRaysOf(at, noNode)
			}
		}
	}
	return nil
}

// addRaysOf adds the rays from a corner into the inside of each piece round it. A corner of outer
// pieces has no node, and its rays count from where they enter an inner piece.
func (m *networkMaker) addRaysOf(corner place, node nodeID) {
	var buf [8]pieceID
	for _, id := range m.fan(buf[:], corner.piece, corner.at) {
		m.eachSideAt(id, corner.at, func(s side) {
			if !m.runsAlongSide(id, s, corner.at[s.across()]) {
				m.addRay(place{corner.at, id}, node, s.opposite())
			}
		})
	}
}

// runsAlongSide reports whether a ray that enters a piece by side s never reaches its inside.
func (m *networkMaker) runsAlongSide(id pieceID, s side, across float64) bool {
	box := m.pieces[id].box()
	lo, hi := vecOf(box.Min)[s.across()], vecOf(box.Max)[s.across()]
	return across <= lo || across >= hi
}

func (m *networkMaker) addRay(from place, last nodeID, heading side) {
	r := m.newRay(heading, floor.Outward)
	r.offer(&m.pieces[from.piece], from.at[heading.along()])
	// Each stretch of the ray leaves the last node in this piece.
	leaves := from.piece
	r.follow(from, false, func(t *turn) bool {
		outer := m.pieces[t.piece].outer
		if outer && (t.slides || !m.touchesInner(t.place)) {
			return false
		}
		node := m.node(t.place)
		if last != noNode && node != last {
			m.addArcs(last, node, t.costs, leaves, t.piece)
		}
		if t.slides {
			m.join(t.piece, node, m.node(place{m.slideEnd(t), t.piece}))
		}
		last, leaves, t.costs = node, t.piece, [2]float64{}
		return true
	}, new(turn))
}

// touchesInner reports whether a point on the border of an outer piece lies on an inner one too.
func (m *networkMaker) touchesInner(at place) bool {
	m.buf = m.fan(m.buf, at.piece, at.at)
	return slices.ContainsFunc(m.buf, func(id pieceID) bool { return !m.pieces[id].outer })
}

// addArcs adds the arc from a to b and the one back, where they are allowed. They lie in the given
// pieces at a and at b.
func (m *networkMaker) addArcs(a, b nodeID, costs [2]float64, atA, atB pieceID) {
	if !math.IsInf(costs[0], 1) {
		m.arcs = append(m.arcs, tailArc{arc{costs[0], b, atA}, a})
	}
	if !math.IsInf(costs[1], 1) {
		m.arcs = append(m.arcs, tailArc{arc{costs[1], a, atB}, b})
	}
}

// join adds the straight ways between two nodes of a piece.
func (m *networkMaker) join(id pieceID, a, b nodeID) {
	if p := &m.pieces[id]; a != b {
		m.addArcs(a, b, [2]float64{p.move(m.points[a], m.points[b]), p.move(m.points[b], m.points[a])}, id, id)
	}
}

// addBorder adds the arcs round a piece.
func (m *networkMaker) addBorder(id pieceID, marks *groups.Set[mark]) {
	p := &m.pieces[id]
	if p.outer {
		return
	}
	for s := range sides {
		on := marks.Of(sideKey(id, s))
		for i := 1; i < len(on); i++ {
			m.join(id, on[i-1].node, on[i].node)
		}
	}
	left, right := marks.Of(sideKey(id, west)), marks.Of(sideKey(id, east))
	if !p.floor().isLevel() {
		m.join(id, left[0].node, right[0].node)
	}
	if !p.ceiling().isLevel() {
		m.join(id, left[len(left)-1].node, right[len(right)-1].node)
	}
}
