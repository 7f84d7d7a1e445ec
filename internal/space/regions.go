package space

import (
	"slices"

	"l1sp/internal/graph"

	"l1sp/internal/space/repair"
)

// A divider sorts the trapezoids of a layout into corridors and pockets (Wang,
// section 4.1, where pockets are bays).
type divider struct {
	*layout
	// chords has an arc for each wall of a chord, tagged with the wall's trapezoid.
	chords *graph.Graph
	pocket []bool // by trapezoid
	taken  []bool // by trapezoid: it has its place in the plane
	// junction numbers the chords that are junctions, and is -1 for the others.
	junction []JunctionID

	space Space
	outer []repair.ChordID // the chord of each placed trapezoid's outer wall
}

// Divide moves trapezoids onto integer coordinates and groups them into regions. It also
// returns the x of each junction, and the number of holes.
func Divide(cut *repair.Decomposition) (s *Space, junctionX []int64, holes int) {
	l := round(cut)
	edges := make([]graph.Edge, len(l.walls)/2)
	for t := range edges {
		edges[t] = graph.Edge{A: graph.NodeID(l.chord[2*t]), B: graph.NodeID(l.chord[2*t+1]), Tag: int32(t)}
	}
	d := &divider{
		layout: l, chords: graph.New(len(l.ChordX), edges), pocket: make([]bool, len(edges)), taken: make([]bool, len(edges)),
		space: Space{Origin: l.origin, Scale: l.scale},
	}
	isJunction, parts := d.findJunctions(d.peelPockets())
	d.junction = slices.Repeat([]JunctionID{-1}, len(l.ChordX))
	for c, x := range l.ChordX {
		if isJunction[c] {
			d.junction[c], junctionX = JunctionID(len(junctionX)), append(junctionX, x)
		}
	}
	for c := range graph.NodeID(len(l.ChordX)) {
		for _, arc := range d.chords.Arcs(c) {
			if isJunction[c] && !d.taken[arc.Tag] {
				d.addRegion(c, arc)
			}
		}
	}
	return &d.space, junctionX, len(edges) - len(l.ChordX) + parts
}

// peelPockets removes chords of degree 1 until none is left, and returns the
// degrees that remain, or -1 for a removed chord. Of a part without holes one chord
// of degree 0 remains, in its middle.
func (d *divider) peelPockets() []int32 {
	degree := make([]int32, d.chords.Len())
	var leaves []graph.NodeID
	for c := range graph.NodeID(len(degree)) {
		if degree[c] = int32(len(d.chords.Arcs(c))); degree[c] == 1 {
			leaves = append(leaves, c)
		}
	}
	for i := 0; i < len(leaves); i++ {
		c := leaves[i]
		for _, arc := range d.chords.Arcs(c) {
			if !d.pocket[arc.Tag] {
				d.pocket[arc.Tag], degree[c] = true, -1
				if degree[arc.Head]--; degree[arc.Head] == 1 {
					leaves = append(leaves, arc.Head)
				}
			}
		}
	}
	return degree
}

// findJunctions marks the chords where three corridors or more meet, and one chord
// in each part of free space that has no such chord. It also counts the parts.
func (d *divider) findJunctions(degree []int32) (isJunction []bool, parts int) {
	isJunction = make([]bool, len(degree))
	seen := make([]bool, len(degree))
	var stack []graph.NodeID
	for first := range graph.NodeID(len(degree)) {
		if seen[first] || degree[first] < 0 {
			continue
		}
		parts++
		found := false
		for seen[first], stack = true, append(stack, first); len(stack) > 0; {
			c := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if degree[c] >= 3 {
				isJunction[c], found = true, true
			}
			for _, arc := range d.chords.Arcs(c) {
				if !d.pocket[arc.Tag] && !seen[arc.Head] {
					seen[arc.Head], stack = true, append(stack, arc.Head)
				}
			}
		}
		isJunction[first] = isJunction[first] || !found
	}
	return isJunction, parts
}

// addRegion places the region that starts at a junction with the given arc.
func (d *divider) addRegion(from graph.NodeID, arc graph.Arc) {
	region := Region{First: TrapID(len(d.outer)), From: d.junction[from], To: d.junction[from]}
	last := d.place(arc, -1)
	if !d.pocket[arc.Tag] {
		for d.junction[arc.Head] < 0 {
			onward := d.chords.Arcs(arc.Head)
			arc = onward[slices.IndexFunc(onward, func(a graph.Arc) bool { return !d.pocket[a.Tag] && !d.taken[a.Tag] })]
			last = d.place(arc, last)
		}
		region.Spine, region.To = int32(last-region.First)+1, d.junction[arc.Head]
	}
	d.space.Regions = append(d.space.Regions, region)
	for t := region.First; t <= last; t++ {
		d.addPockets(t)
	}
}

// addPockets places all that hangs from a trapezoid's outer chord, depth first, so
// that neighbours in the plane are mostly neighbours in memory.
func (d *divider) addPockets(root TrapID) {
	type branch struct {
		parent TrapID
		arcs   []graph.Arc
	}
	if d.junction[d.outer[root]] >= 0 {
		return
	}
	for stack := []branch{{root, d.chords.Arcs(graph.NodeID(d.outer[root]))}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if len(top.arcs) == 0 {
			stack = stack[:len(stack)-1]
			continue
		}
		arc := top.arcs[0]
		if top.arcs = top.arcs[1:]; !d.taken[arc.Tag] {
			stack = append(stack, branch{d.place(arc, top.parent), d.chords.Arcs(arc.Head)})
		}
	}
}

// place appends the trapezoid of an arc, with its outer wall at the arc's head.
func (d *divider) place(arc graph.Arc, parent TrapID) TrapID {
	outer := 2 * arc.Tag
	if d.chord[outer] != repair.ChordID(arc.Head) {
		outer++
	}
	d.taken[arc.Tag] = true
	d.space.Walls = append(d.space.Walls, d.walls[outer^1], d.walls[outer])
	d.space.Parent, d.outer = append(d.space.Parent, parent), append(d.outer, d.chord[outer])
	return TrapID(len(d.outer) - 1)
}
