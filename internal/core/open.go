package core

import (
	"cmp"
	"math"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
)

// packed holds the loaders of a core that was read from a file. Those of a core that was
// built have nothing to load.
type packed struct {
	blocks  cutLineBlocks
	section index.Section // of the nodes
	// nodes fills G.Y and G.Onward, by blocks of cut-lines.
	nodes index.Loader
	// edges fills Links by the same blocks, then Bands, and last Canals.
	edges index.Loader
	// rooms fills the rooms, by the blocks of the space.
	rooms index.Loader
	// unpacking unpacks all of them at once, and largePages serves the slots.
	unpacking, largePages *accel.Action
}

// Open returns the core that a file holds, on the file's space, unpacked and ready for queries.
func Open(f *index.File, accelerators *accel.Set) (*Core, error) {
	c, err := OpenLazily(f, accelerators)
	if err != nil {
		return nil, err
	}
	return c, c.Unpack()
}

// OpenLazily is Open, but leaves the blocks of a large core packed until they are needed.
// All arrays have their lengths at once, but until Unpack only X, Part and G.FirstNode may be
// read. The core's methods, and sight lines in its Slots, unpack what they need.
func OpenLazily(f *index.File, accelerators *accel.Set) (*Core, error) {
	c := &Core{Accelerators: accelerators, Large: f.Has(heightSection)}
	open := c.openBlocks
	if !f.Has(cutLineSection) {
		open = c.openWhole
	}
	var failures [3]error
	parallel.For(0, len(failures), func(_, i int) {
		switch i {
		case 0:
			failures[i] = open(f)
		case 1:
			c.Space, failures[i] = space.OpenLazily(f, "", accelerators)
		default:
			failures[i] = c.openHeights(f)
		}
	})
	if err := cmp.Or(failures[:]...); err != nil {
		return nil, err
	}
	if c.Space.CutLines > len(c.X) {
		return nil, index.Invalid("a region")
	}
	if !f.Has(cutLineSection) {
		if err := c.checkWhole(); err != nil {
			return nil, err
		}
		c.Part = c.parts()
		c.packed.blocks = cutBlocks(&c.G, slotsInBlock)
	}
	c.prepare()
	c.CutLineWalls = sync.OnceValues(func() (*CutLineWalls, error) { return c.openWalls(f) })
	if err := cmp.Or(c.prepareRooms(), c.prepareSlots()); err != nil {
		return nil, err
	}
	c.addUnpacking()
	// Damage to a small index is reported at once, which costs next to nothing.
	const few = 4
	if c.Blocks() <= few {
		return c, c.Unpack()
	}
	return c, nil
}

// Blocks returns the number of blocks that hold the space and G.
func (c *Core) Blocks() int { return c.Space.Blocks() + c.packed.blocks.count() }

// openWhole reads the sections of version 1.
func (c *Core) openWhole(f *index.File) error {
	corridors := func(codec *index.Codec) {
		index.Array(codec, &c.X)
		// The bands and the canals each have one more column, which names their regions.
		codeBands(codec, &c.Bands)
		codec.Skip(1 + index.Count(c.Bands))
		codeCanals(codec, &c.Canals)
		codec.Skip(1 + index.Count(c.Canals))
	}
	links := func(codec *index.Codec) { codeLinks(codec, &c.Links) }
	return cmp.Or(f.Decode(corridorSection, corridors), f.Decode(graphSection, c.G.Code), f.Decode(linkSection, links))
}

func (c *Core) openBlocks(f *index.File) error {
	var contents contents
	if err := f.Decode(cutLineSection, func(codec *index.Codec) { c.codeCutLines(codec, &contents) }); err != nil {
		return err
	}
	if err := c.checkContents(f, &contents); err != nil {
		return err
	}
	nodes := int(c.G.FirstNode[len(c.X)])
	var reserve index.Reserver
	c.G.Y = index.Reserve[int64](&reserve, nodes)
	for side := range 2 {
		c.G.Onward[side] = index.Reserve[space.CutLineID](&reserve, nodes+len(c.X))
		c.Links[side] = index.Reserve[graph.NodeID](&reserve, nodes)
	}
	c.Bands = index.Reserve[Band](&reserve, contents.bands)
	c.Canals = index.Reserve[Canal](&reserve, contents.canals)

	blocks := contents.blocks
	c.packed.blocks = blocks
	c.packed.section = f.Section(graphSection)
	c.packed.nodes.Init(blocks.count(), nil, func(block int) error { return c.loadNodes(c.G.cut(blocks.span(block)), block) })
	c.packed.edges.Init(blocks.count()+blocksOfBands(contents.bands)+1, nil, func(block int) error { return c.loadEdges(f, block) })
	return reserve.Err
}

// loadNodes fills the part of G that a block holds.
func (c *Core) loadNodes(part *NodeSet, block int) error {
	span := c.packed.blocks.span(block)
	err := c.packed.section.Fill(block, part.codeNodes)
	if err == nil && (c.Large && !c.ToHeights(part.Y) || !c.checkNodes(part, span)) {
		err = index.Invalid("the graph G")
	}
	if err != nil {
		// With these values the query that met the fault can run to its end, and then report it.
		for i := range part.Y {
			part.Y[i] = int64(i)
		}
		for i := range part.Onward[space.Left] {
			part.Onward[space.Left][i], part.Onward[space.Right][i] = -1, -1
		}
	}
	return err
}

// loadEdges needs no such care, since it serves only Unpack, after whose error nothing is read.
func (c *Core) loadEdges(f *index.File, block int) error {
	var err error
	var sound bool
	switch ofBands := block - c.packed.blocks.count(); {
	case ofBands < 0:
		span := c.packed.blocks.span(block)
		err = f.Section(linkSection).Fill(block, func(codec *index.Codec) { codeLinks(codec, c.linksOf(span)) })
		sound = c.checkLinks(span)
	case ofBands < blocksOfBands(len(c.Bands)):
		err = f.Section(corridorSection).Fill(ofBands, func(codec *index.Codec) { codeBands(codec, c.bandsOf(ofBands)) })
		sound = c.checkBands(*c.bandsOf(ofBands))
	default:
		err = f.Section(canalSection).Fill(0, func(codec *index.Codec) { codeCanals(codec, &c.Canals) })
		sound = c.checkCanals()
	}
	if err == nil && !sound {
		return index.Invalid("an edge of G")
	}
	return err
}

// prepare sets what is made on first use.
func (c *Core) prepare() {
	c.Slots = sync.OnceValue(func() *Slots { return NewSlots(c, &c.G, SparseRuler) })
	c.CutLineOf = sync.OnceValue(c.G.CutLines)
	c.Graph = sync.OnceValue(func() *graph.Graph {
		if c.Unpack() != nil {
			return graph.New(len(c.G.Y), nil) // Err tells why
		}
		return NewGraph(c.X, &c.G, c.Links, c.Canals)
	})
	c.BandsAt = sync.OnceValue(func() *BandIndex { return newBandIndex(len(c.X), c.Bands) })
	c.addMonotone()
}

// Unpack unpacks the core and its space, on all processors. After an error their arrays
// must not be read.
func (c *Core) Unpack() error {
	if c.Space != nil {
		if err := c.Space.Unpack(); err != nil {
			return err
		}
	}
	p, left, right := &c.packed, space.Left, space.Right
	if err := p.nodes.All(memory.BytesOf(c.G.Y), memory.BytesOf(c.G.Onward[left]), memory.BytesOf(c.G.Onward[right])); err != nil {
		return err
	}
	if err := p.edges.All(memory.BytesOf(c.Links[left]), memory.BytesOf(c.Links[right]), memory.BytesOf(c.Bands)); err != nil {
		return err
	}
	return p.rooms.All(memory.BytesOf(c.rooms))
}

// addUnpacking adds the accelerators that ExpectPoints serves. A few points unpack only the
// blocks that they meet. Many would meet most blocks anyway, so all are then unpacked at once.
// A large core's blocks cost about the same either way, and to unpack all spares a point only the
// checks, which is about what a trapezoid costs.
func (c *Core) addUnpacking() {
	const fewPoints, blocksPerPoint = 4, 8
	breakEven := max(fewPoints, c.Blocks()/blocksPerPoint) + 1
	if c.Large {
		breakEven = len(c.Space.Parent)
	}
	c.packed.unpacking = accel.AddAction(c.Accelerators, accel.Unpacking, breakEven, func() { _ = c.Unpack() })
	c.packed.largePages = accel.AddAction(c.Accelerators, accel.LargePages, breakEven, c.Slots().useLargePages)
	// Sight lines fill the slots as they go, so only a program that prepares the index asks for all.
	accel.AddAction(c.Accelerators, accel.Unpacking, math.MaxInt, func() { _ = c.Slots().unpack() })
}

// ExpectPoints announces so many more query points. Err tells if unpacking for them failed.
func (c *Core) ExpectPoints(n int) {
	c.packed.unpacking.For(n)
	c.packed.largePages.For(n)
}

// Err reports the first fault met in unpacking. Answers since then are meaningless.
func (c *Core) Err() error {
	p := &c.packed
	return cmp.Or(c.Space.Err(), p.nodes.Err(), p.edges.Err(), p.rooms.Err(), c.Slots().loader.Err())
}

// NeedNodes unpacks what G.Y and G.Onward hold of a cut-line.
func (c *Core) NeedNodes(j space.CutLineID) {
	if p := &c.packed; !p.nodes.Complete() {
		p.nodes.Only(p.blocks.of(j))
	}
}

// EachNodePoint visits the nodes of G from first up to end, with their coordinates.
func (c *Core) EachNodePoint(first, end graph.NodeID, visit func(v graph.NodeID, x, y int64)) {
	for v, j := first, c.G.CutLineOf(first); v < end; j++ {
		c.NeedNodes(j)
		for ; v < min(c.G.FirstNode[j+1], end); v++ {
			visit(v, c.X[j], c.G.Y[v])
		}
	}
}
