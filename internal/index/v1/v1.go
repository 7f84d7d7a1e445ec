// Package v1 reads an index of format version 1, as the sections of the current version.
//
// After the header, version 1 has seven sections without names, in this order:
//
//	info       the map's description
//	plane      the trapezoids and regions
//	slabs      the search tree over them
//	core       the core and its graphs, then the small parts of both engines
//	distances  the blocks of the trees engine's table
//	trees      the blocks of what it keeps of each tree
//	labels     the blocks of the labels engine
//
// The first four are one block of numbers each. The other engine's have no blocks.
package v1

import (
	"l1sp/internal/index"
)

// The sections, by their position in the file.
const (
	info = iota
	plane
	slabs
	core
	distances
	trees
	labels
)

var names = [...]string{"info", "plane", "slabs", "core", "distances", "trees", "labels"}

// Read returns the file in a source of version 1.
func Read(s *index.Source) (*index.File, error) {
	f := &index.File{Stored: index.Layout{Version: 1, Size: s.Size()}}
	var old [len(names)]index.Section
	scanner := s.Scanner()
	for i, name := range names {
		var err error
		if old[i], err = scanner.Section(name); err != nil {
			return nil, err
		}
		f.Stored.Add(old[i])
	}
	if err := scanner.End(); err != nil {
		return nil, err
	}
	if err := old[info].Decode(func(c *index.Codec) { readInfo(c, &f.Info) }); err != nil {
		return nil, err
	}
	var parts coreParts
	if err := old[core].Decode(parts.read); err != nil {
		return nil, err
	}
	renamed := func(name string, position int) index.Section {
		return index.Section{Name: name, Blocks: old[position].Blocks}
	}
	f.Sections = []index.Section{
		renamed("trapezoids", plane), renamed("slabs", slabs),
		index.Plain("corridors", parts.corridors), index.Plain("graph", parts.g), index.Plain("links", parts.links),
	}
	if f.Info.Engine == "labels" {
		f.Sections = append(f.Sections, index.Plain("labels/sizes", parts.labelSizes), renamed("labels/hubs", labels))
		return f, f.Info.Check()
	}
	f.Sections = append(f.Sections, index.Plain("trees/graph", parts.g1), renamed("trees/records", trees))
	holder := "trees"
	if parts.hasTable {
		holder = "table"
		f.Sections = append(f.Sections, index.Plain("table/mesh", parts.mesh), index.Plain("table/places", parts.places))
	}
	f.Sections = append(f.Sections, index.Plain(holder+"/unit", parts.unit), renamed(holder+"/distances", distances))
	return f, f.Info.Check()
}

func readInfo(c *index.Codec, in *index.Info) {
	var engine int
	index.Number(c, &engine)
	in.Engine = map[int]string{0: "trees", 1: "labels"}[engine]
	index.Number(c, &in.Vertices)
	index.Number(c, &in.Holes)
	f := &in.Frame
	c.Floats(&in.Tolerance, &f.Origin.X, &f.Origin.Y, &f.Scale.X, &f.Scale.Y, &f.Cos, &f.Sin)
	c.Floats(&in.Bounds.Min.X, &in.Bounds.Min.Y, &in.Bounds.Max.X, &in.Bounds.Max.Y)
	c.Bools(&in.Open, &in.Within, &in.LonLat)
	c.Floats(&in.Clearance.X, &in.Rotate, &in.ProjectionError)
	f.LonLat = in.LonLat
	in.Clearance.Y = in.Clearance.X
}

// coreParts is the section "core", cut where the current version starts a new section.
type coreParts struct {
	corridors, g, g1, mesh, links []byte
	hasTable                      bool
	places, unit, labelSizes      []byte
}

func (p *coreParts) read(c *index.Codec) {
	// cut passes over so many single numbers, then over slices whose rows have the given
	// numbers of columns, and returns their bytes.
	cut := func(numbers int, columns ...int) []byte {
		start := c.Rest()
		c.Skip(int64(numbers))
		for _, n := range columns {
			rows := c.Next()
			for range n {
				c.Skip(1) // the column's shift
				c.Skip(rows)
			}
		}
		return start[:len(start)-len(c.Rest())]
	}
	p.corridors = cut(0, 1, 5, 4) // cut-lines, bands and canals
	p.g = cut(0, 1, 1, 1, 1)
	p.g1 = cut(0, 1, 1, 1, 1)
	p.mesh = cut(0, 1, 1, 1, 1)
	p.links = cut(0, 1, 1)
	c.Bools(&p.hasTable)
	p.places = cut(0, 1)
	p.unit = cut(2)
	p.labelSizes = cut(1, 1, 1)
}
