package core

import (
	"slices"

	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/space"
)

// check vouches for a core that was read from a file.
func (c *Core) check() error {
	switch {
	case c.Space.Junctions > len(c.X):
		return index.Invalid("a region")
	case !slices.IsSorted(c.X) || !index.AllWithin(c.X, 0, space.MaxSteps+1):
		return index.Invalid("a junction")
	case !c.checkLayer(&c.G) || !c.checkLinks():
		return index.Invalid("the graph G")
	case !c.checkCorridors():
		return index.Invalid("a corridor")
	}
	return nil
}

// OpenLayer reads a section that holds a layer with all the nodes of G, and more.
func (c *Core) OpenLayer(f *index.File, name string) (*Layer, error) {
	l := new(Layer)
	if err := f.Decode(name, l.Code); err != nil {
		return nil, err
	}
	if !c.checkLayer(l) {
		return nil, index.Invalid("section " + name)
	}
	if _, ok := c.G.Within(l); !ok {
		return nil, index.Invalid("section " + name)
	}
	return l, nil
}

// beyond reports whether junction k exists and lies strictly on that side of j.
func (c *Core) beyond(j, k space.JunctionID, side space.Side) bool {
	return index.Within(k, 0, index.Count(c.X)) && c.X[k] != c.X[j] && (c.X[k] > c.X[j]) == (side == space.Right)
}

func (c *Core) checkLayer(l *Layer) bool {
	slots := len(l.Y) + len(c.X)
	if !index.Offsets(l.FirstNode, len(c.X), len(l.Y)) || len(l.Onward[space.Left]) != slots || len(l.Onward[space.Right]) != slots {
		return false
	}
	for j := range space.JunctionID(len(c.X)) {
		if !space.Rising(l.Nodes(j)) {
			return false
		}
		for side, onward := range l.Onward {
			for _, k := range onward[int(l.FirstNode[j])+int(j):][:len(l.Nodes(j))+1] {
				if k != -1 && !c.beyond(j, k, space.Side(side)) {
					return false
				}
			}
		}
	}
	return true
}

func (c *Core) checkLinks() bool {
	junction := c.G.Junctions()
	for side, links := range c.Links {
		if len(links) != len(junction) || !index.AllWithin(links, -1, index.Count(junction)) {
			return false
		}
		for v, u := range links {
			if u >= 0 && !c.beyond(junction[v], junction[u], space.Side(side)) {
				return false
			}
		}
	}
	return true
}

func (c *Core) checkCorridors() bool {
	isCorridor := func(k Crossing) bool { return index.Within(k.Region(), -1, index.Count(c.Space.Regions)) }
	isNode := func(v graph.NodeID) bool { return index.Within(v, 0, index.Count(c.G.Y)) }
	for _, b := range c.Bands {
		left, right := b.Ends[space.Left], b.Ends[space.Right]
		if !index.Within(left, 0, index.Count(c.X)) || !c.beyond(left, right, space.Right) || !isCorridor(b.Crossing) {
			return false
		}
	}
	return !slices.ContainsFunc(c.Canals, func(k Canal) bool {
		return !isNode(k.A) || !isNode(k.B) || !index.Within(k.Weight, 1, graph.Far/2) || !isCorridor(k.Crossing)
	})
}
