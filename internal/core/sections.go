package core

import (
	"cmp"
	"sync"

	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/parallel"
	"l1sp/internal/space"
)

// A section is the name of one of the core's sections, with its layout.
type section struct {
	name string
	code func(*index.Codec)
}

func (c *Core) sections() []section {
	return []section{{"corridors", c.codeCorridors}, {"graph", c.G.Code}, {"links", c.codeLinks}}
}

// Sections returns the core as sections of an index.
func (c *Core) Sections(threads int) []index.Section {
	sections := c.sections()
	encoded := make([]index.Section, len(sections))
	parallel.For(threads, len(sections), func(_, i int) { encoded[i] = index.Encode(sections[i].name, sections[i].code) })
	return encoded
}

// Open returns the core that a file holds, on the file's space, ready for queries.
func Open(f *index.File) (*Core, error) {
	c := new(Core)
	sections := c.sections()
	failures := make([]error, 1+len(sections))
	parallel.For(0, len(failures), func(_, i int) {
		if i == 0 {
			c.Space, failures[i] = space.Open(f, "")
		} else {
			failures[i] = f.Decode(sections[i-1].name, sections[i-1].code)
		}
	})
	if err := cmp.Or(failures...); err != nil {
		return nil, err
	}
	if err := c.check(); err != nil {
		return nil, err
	}
	c.Prepare()
	c.rooms = newRooms(c.Space, c.Part)
	return c, nil
}

// Prepare derives what searches need beside the stored arrays.
func (c *Core) Prepare() {
	c.Part = c.parts()
	c.Slots = sync.OnceValue(func() *Slots { return NewSlots(c, &c.G, SparseRuler) })
	c.JunctionOf = sync.OnceValue(c.G.Junctions)
	c.Graph = sync.OnceValue(func() *graph.Graph { return NewGraph(c.X, &c.G, c.Links, c.Canals) })
	c.BandsAt = sync.OnceValue(func() *BandIndex { return newBandIndex(len(c.X), c.Bands) })
}

func (c *Core) codeCorridors(codec *index.Codec) {
	index.Array(codec, &c.X)
	index.Length(codec, &c.Bands, 5)
	index.Column(codec, c.Bands, func(b *Band) *space.JunctionID { return &b.Ends[space.Left] })
	index.Column(codec, c.Bands, func(b *Band) *space.JunctionID { return &b.Ends[space.Right] })
	index.Column(codec, c.Bands, func(b *Band) *int64 { return &b.Lo })
	index.Column(codec, c.Bands, func(b *Band) *int64 { return &b.Hi })
	index.Column(codec, c.Bands, func(b *Band) *Crossing { return &b.Crossing })
	index.Length(codec, &c.Canals, 4)
	index.Column(codec, c.Canals, func(k *Canal) *graph.NodeID { return &k.A })
	index.Column(codec, c.Canals, func(k *Canal) *graph.NodeID { return &k.B })
	index.Column(codec, c.Canals, func(k *Canal) *int64 { return &k.Weight })
	index.Column(codec, c.Canals, func(k *Canal) *Crossing { return &k.Crossing })
}

func (c *Core) codeLinks(codec *index.Codec) {
	index.Array(codec, &c.Links[space.Left])
	index.Array(codec, &c.Links[space.Right])
}

// Code writes or reads the layer as a section of numbers.
func (l *Layer) Code(codec *index.Codec) {
	index.Array(codec, &l.FirstNode)
	index.Array(codec, &l.Y)
	index.Array(codec, &l.Onward[space.Left])
	index.Array(codec, &l.Onward[space.Right])
}
