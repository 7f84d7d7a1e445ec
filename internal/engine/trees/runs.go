package trees

import (
	"cmp"
	"slices"
	"sort"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// A node's run in a heading is how far any shortest path from it to the root goes
// straight that way. The four runs stand in for the paper's last edge (Wang, section
// 3.1): where paths tie, the edge of one tree may miss a boundary that another crosses.
//
// G1 has no node where such a path turns, but it has a path of the same length round
// the other two sides of a free rectangle. For the heading south:
//
//	v *-----------* u       If the arc from v to u is on a shortest path, v can run
//	  :           |         down as far as u can, but not below the rectangle under
//	  :  free     |         the arc.
//	  +...........* - - >
//	  ///////     |         If the arc from v down to a node is on a shortest path,
//	                        v can run on as far as that node can.
//
// So each run follows from those of two neighbours by a vector.RaiseStep. A path that has
// stepped east never needs to step west within the rectangle, and two sweeps over the
// nodes, one for each side, settle all runs of a heading in the same order for every root.

// A runPlanner lists those steps. They act on one line for each node of G1, by position,
// and then on the lines of a record.
type runPlanner struct {
	*drawing
	core      *core.Core
	positions []graph.NodeID
	cutLine   []space.CutLineID // of the nodes of G1
	ranks     ranks
}

// steps returns the steps of a heading. Their sets are the arcs of the drawing, and after
// those one of all lanes. They leave the run of a node of G in the line firstOut plus its position.
func (p *runPlanner) steps(heading core.Heading, inG1 []graph.NodeID, firstOut int32) []vector.RaiseStep {
	var steps []vector.RaiseStep
	for _, sideways := range []core.Heading{(heading + 1) % 4, (heading + 3) % 4} {
		for _, v := range p.farthestFirst(heading, sideways) {
			if arc, u := p.straightArc(v, heading); arc >= 0 {
				gain := p.ranks.between(heading, p.point(v), p.point(u))
				steps = append(steps, p.step(u, v, arc, gain, maxRun))
			}
			if arc, u := p.straightArc(v, sideways); arc >= 0 {
				if depth := p.ranks.between(heading, p.point(v), p.freeBeside(v, u, heading)); depth > 0 {
					steps = append(steps, p.step(u, v, arc, 0, depth))
				}
			}
		}
	}
	for node, v := range inG1 {
		line := int32(p.positions[v])
		limit := p.longestAsked(graph.NodeID(node), p.point(v), heading)
		steps = append(steps, vector.RaiseStep{From: line, To: firstOut + line, Set: int32(p.arcs()), Limit: limit})
	}
	return steps
}

func (p *runPlanner) step(from, to graph.NodeID, arc int32, gain, limit uint16) vector.RaiseStep {
	return vector.RaiseStep{From: int32(p.positions[from]), To: int32(p.positions[to]), Set: arc, Gain: gain, Limit: limit}
}

func (p *runPlanner) point(v graph.NodeID) point {
	return point{p.core.X[p.cutLine[v]], p.g1.Y[v]}
}

// farthestFirst lists the nodes such that each comes after its neighbours in two headings.
// Nodes are numbered by cut-line from the west, and along each cut-line from the south.
func (p *runPlanner) farthestFirst(a, b core.Heading) []graph.NodeID {
	across, along := 1, 1
	if a == core.East || b == core.East {
		across = -1
	}
	if a == core.North || b == core.North {
		along = -1
	}
	nodes := make([]graph.NodeID, len(p.cutLine))
	for v := range nodes {
		nodes[v] = graph.NodeID(v)
	}
	slices.SortFunc(nodes, func(v, u graph.NodeID) int {
		return cmp.Or(across*cmp.Compare(p.cutLine[v], p.cutLine[u]), along*cmp.Compare(v, u))
	})
	return nodes
}

// freeBeside returns the point to which v can move in a heading, if its whole edge to
// u must move along through free space.
func (p *runPlanner) freeBeside(v, u graph.NodeID, heading core.Heading) point {
	end := p.point(v)
	if heading == core.East || heading == core.West {
		side := sideOf(heading)
		bottom := min(p.g1.Y[v], p.g1.Y[u])
		top := max(p.g1.Y[v], p.g1.Y[u])
		for b := p.bandAt(p.cutLine[v], side, top); b != nil && b.Lo <= bottom; b = p.bandAt(b.Ends[side], side, top) {
			end.x = p.core.X[b.Ends[side]]
		}
		return end
	}
	bottom, top := int64(0), graph.Far
	for j := p.cutLine[min(v, u)]; j != p.cutLine[max(v, u)]; {
		b := p.bandAt(j, space.Right, end.y)
		bottom = max(bottom, b.Lo)
		top = min(top, b.Hi)
		j = b.Ends[space.Right]
	}
	if heading == core.North {
		return point{end.x, top}
	}
	return point{end.x, bottom}
}

// bandAt returns the band on one side of a cut-line that holds a height, or nil.
func (p *runPlanner) bandAt(j space.CutLineID, side space.Side, y int64) *core.Band {
	bands := p.core.BandsAt()[side].Of(int(j))
	i := sort.Search(len(bands), func(i int) bool { return bands[i].Hi >= y })
	if i == len(bands) || bands[i].Lo > y {
		return nil
	}
	return bands[i]
}

// longestAsked returns the longest run of a node of G that a search can ask about. A
// point with that gateway is nearer than the next node along the cut-line, and than the
// next higher cut-line. Runs that are cut off there are more alike, and pack better.
func (p *runPlanner) longestAsked(node graph.NodeID, at point, heading core.Heading) uint16 {
	cutLine := p.core.CutLineOf()
	next := node - 1
	switch heading {
	case core.North:
		next = node + 1
	case core.East, core.West:
		next = p.core.Links[sideOf(heading)][node]
	}
	if next < 0 || int(next) == len(cutLine) {
		return maxRun
	}
	return p.ranks.between(heading, at, point{p.core.X[cutLine[next]], p.core.G.Y[next]})
}

// sideOf returns the side that lies east or west.
func sideOf(heading core.Heading) space.Side {
	if heading == core.East {
		return space.Right
	}
	return space.Left
}
