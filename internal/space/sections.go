package space

import (
	"cmp"
	"sync"

	"l1sp/internal/index"
	"l1sp/internal/parallel"
)

// The names of a space's sections follow a prefix, so that an index can hold two spaces.
const trapezoidSection, slabSection = "trapezoids", "slabs"

// Sections returns the space as sections of an index. It first builds the slabs,
// which only queries need.
func (s *Space) Sections(prefix string) []index.Section {
	s.slabs = buildSlabs(s)
	return []index.Section{index.Encode(prefix+trapezoidSection, s.code), index.Encode(prefix+slabSection, s.slabs.code)}
}

// Has reports whether a file holds a space under the prefix.
func Has(f *index.File, prefix string) bool { return f.Has(prefix + trapezoidSection) }

// Open returns the space that a file holds under the prefix, ready for queries.
func Open(f *index.File, prefix string) (*Space, error) {
	s := new(Space)
	var failures [2]error
	parallel.For(0, len(failures), func(_, i int) {
		if i == 0 {
			failures[i] = f.Decode(prefix+trapezoidSection, s.code)
		} else {
			failures[i] = f.Decode(prefix+slabSection, s.slabs.code)
		}
	})
	if err := cmp.Or(failures[:]...); err != nil {
		return nil, err
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	s.prepare(f.Info.Tolerance)
	return s, nil
}

func (s *Space) code(c *index.Codec) {
	c.Floats(&s.Origin.X, &s.Origin.Y, &s.Scale)
	index.Length(c, &s.Walls, 3)
	index.Column(c, s.Walls, func(w *Wall) *int64 { return &w.X })
	index.Column(c, s.Walls, func(w *Wall) *int64 { return &w.Lo })
	index.Column(c, s.Walls, func(w *Wall) *int64 { return &w.Hi })
	index.Array(c, &s.Parent)
	index.Length(c, &s.Regions, 4)
	index.Column(c, s.Regions, func(r *Region) *TrapID { return &r.First })
	index.Column(c, s.Regions, func(r *Region) *int32 { return &r.Spine })
	index.Column(c, s.Regions, func(r *Region) *JunctionID { return &r.From })
	index.Column(c, s.Regions, func(r *Region) *JunctionID { return &r.To })
}

func (s *Slabs) code(c *index.Codec) {
	index.Array(c, &s.X)
	index.Array(c, &s.First)
	index.Array(c, &s.Traps)
}

// prepare derives what queries need beside the stored arrays. The tolerance is in
// the metric's units.
func (s *Space) prepare(tolerance float64) {
	s.tolerance = min(max(tolerance*s.Scale, 2), MaxSteps)
	s.Min = Point{MaxSteps, MaxSteps}
	for _, w := range s.Walls {
		s.Min = Point{min(s.Min.X, w.X), min(s.Min.Y, w.Lo)}
		s.Max = Point{max(s.Max.X, w.X), max(s.Max.Y, w.Hi)}
	}
	s.region = make([]RegionID, len(s.Parent))
	for r, region := range s.Regions {
		s.Junctions = max(s.Junctions, int(region.From)+1, int(region.To)+1)
		for t := region.First; t < s.End(RegionID(r)); t++ {
			s.region[t] = RegionID(r)
		}
	}
	s.buckets = sync.OnceValue(func() *buckets { return newBuckets(s) })
	s.jumps = sync.OnceValue(func() []jump { return newJumps(s) })
}
