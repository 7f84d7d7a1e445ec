package space

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// A space has three sections, whose names follow a prefix so that an index can hold two spaces.
//
//	space       what every query needs, and where the blocks of the other two begin
//	trapezoids  blocks of whole regions, with their trapezoids
//	slabs       blocks of slabNodesInBlock nodes of the search tree
//
// A large one has two more for its tiles, and one for its Areas.
//
// A file of version 1 lacks the first. Its other two are one block each, which starts
// with the origin and the scale, or with the x of the segment tree.
const contentsSection, trapezoidSection, slabSection = "space", "trapezoids", "slabs"

// A block ends with the first region that takes it to so many trapezoids.
const trapsInBlock, trapsInSmallBlock = 2048, 256

// A space of so many trapezoids is Large. Below, to unpack all takes a fraction of a second, and
// long runs are faster in the plain layout.
const largeSpace = 1 << 21

// A Span is the regions of one block of a space, and their trapezoids.
type Span struct {
	FirstRegion, EndRegion RegionID
	First, End             TrapID
}

// Sections returns the space as sections of an index. It first builds the segment tree,
// which only queries need.
func (s *Space) Sections(ctx context.Context, threads int, prefix string) ([]index.Section, error) {
	if len(s.Parent) > MaxTrapezoids {
		return nil, fmt.Errorf("%w: it has more than %d trapezoids", ErrTooLarge, MaxTrapezoids)
	}
	s.measure()
	s.cutBlocks(trapsInBlock)
	if s.Large {
		s.cutBlocks(trapsInSmallBlock)
	}
	tree, err := buildSegmentTree(ctx, threads, s)
	if err != nil {
		return nil, err
	}
	trapezoids, err := index.EncodeBlocks(ctx, threads, prefix+trapezoidSection, s.Blocks(), func(block int, c *index.Codec) {
		s.rowsOf(s.Span(block)).code(c)
	})
	if err != nil {
		return nil, err
	}
	lists, err := index.EncodeBlocks(ctx, threads, prefix+slabSection, len(tree.blocks), func(block int, c *index.Codec) {
		tree.blocks[block].code(c)
	})
	contents := index.Encode(prefix+contentsSection, func(c *index.Codec) { s.codeContents(c, &tree.x) })
	sections := []index.Section{contents, trapezoids, lists}
	if err != nil || !s.Large {
		return sections, err
	}
	ofTiles, err := s.tileSections(ctx, threads, prefix)
	return append(sections, ofTiles...), err
}

// measure sets Min, Max and CutLines.
func (s *Space) measure() {
	s.Min, s.Max = Point{MaxSteps, MaxSteps}, Point{}
	for _, w := range s.Walls {
		s.Min = Point{min(s.Min.X, w.X), min(s.Min.Y, w.Lo)}
		s.Max = Point{max(s.Max.X, w.X), max(s.Max.Y, w.Hi)}
	}
	s.CutLines = 0
	for _, r := range s.Regions {
		s.CutLines = max(s.CutLines, int(r.From)+1, int(r.To)+1)
	}
}

func (s *Space) cutBlocks(traps int) {
	s.firstRegion, s.firstTrap = []RegionID{0}, []TrapID{0}
	for r, region := range s.Regions {
		if int(region.First)-int(s.firstTrap[len(s.firstTrap)-1]) >= traps {
			s.firstRegion = append(s.firstRegion, RegionID(r))
			s.firstTrap = append(s.firstTrap, region.First)
		}
	}
	s.firstRegion = append(s.firstRegion, RegionID(len(s.Regions)))
	s.firstTrap = append(s.firstTrap, TrapID(len(s.Parent)))
}

func (s *Space) codeContents(c *index.Codec, slabX *[]int64) {
	c.Floats(&s.Origin.X, &s.Origin.Y, &s.Scale)
	for _, v := range []*int64{&s.Min.X, &s.Min.Y, &s.Max.X, &s.Max.Y} {
		index.Number(c, v)
	}
	index.Number(c, &s.CutLines)
	index.Array(c, &s.firstRegion)
	index.Array(c, &s.firstTrap)
	index.Array(c, slabX)
}

// rows are the parts of a space's arrays that one block holds.
type rows struct {
	walls   []Wall
	parents []TrapID
	regions []Region
}

// numbersOfTrap is the least that a trapezoid takes of a block.
const numbersOfTrap = 7

func (s *Space) rowsOf(span Span) *rows {
	return &rows{s.Walls[span.First.Inner():span.End.Inner()], s.Parent[span.First:span.End], s.Regions[span.FirstRegion:span.EndRegion]}
}

func (r *rows) code(c *index.Codec) {
	index.Length(c, &r.walls, 3)
	index.Column(c, r.walls, func(w *Wall) *int64 { return &w.X })
	index.Column(c, r.walls, func(w *Wall) *int64 { return &w.Lo })
	index.Column(c, r.walls, func(w *Wall) *int64 { return &w.Hi })
	index.Array(c, &r.parents)
	index.Length(c, &r.regions, 4)
	index.Column(c, r.regions, func(r *Region) *TrapID { return &r.First })
	index.Column(c, r.regions, func(r *Region) *int32 { return &r.Spine })
	index.Column(c, r.regions, func(r *Region) *CutLineID { return &r.From })
	index.Column(c, r.regions, func(r *Region) *CutLineID { return &r.To })
}

// Has reports whether a file holds a space under the prefix.
func Has(f *index.File, prefix string) bool { return f.Has(prefix + trapezoidSection) }

// Open returns the space that a file holds under the prefix, unpacked and ready for queries.
func Open(f *index.File, prefix string, accelerators *accel.Set) (*Space, error) {
	s, err := OpenLazily(f, prefix, accelerators)
	if err != nil {
		return nil, err
	}
	return s, s.Unpack()
}

// OpenLazily is Open, but leaves each block packed until it is needed. Until Unpack, the
// arrays have their lengths, but hold only the regions in which a Locator has found a place.
func OpenLazily(f *index.File, prefix string, accelerators *accel.Set) (*Space, error) {
	s := &Space{Accelerators: accelerators}
	open := s.openBlocks
	if !f.Has(prefix + contentsSection) {
		open = s.openWhole
	}
	if err := open(f, prefix); err != nil {
		return nil, err
	}
	if s.Large = f.Has(prefix + tileSection); s.Large {
		var err error
		if s.tiles, err = openTiles(f, prefix, s); err != nil {
			return nil, err
		}
	}
	s.tolerance = min(max(f.Info.Tolerance*s.Scale, 2), MaxSteps)
	s.buckets = sync.OnceValue(func() *buckets { return newBuckets(s) })
	s.bucketsWhenRepaid = accel.Add(accelerators, accel.Buckets, s.bucketsBreakEven(), s.buckets)
	s.prepareCascade()
	return s, s.prepareJumps()
}

// bucketsBreakEven is in points. Without tiles, so many unpack most blocks on their way down the
// segment tree. With them, the buckets save a point about what they cost for each trapezoid.
func (s *Space) bucketsBreakEven() int {
	const fewPoints, trapsPerPoint = 64, 2048
	if s.Large {
		return len(s.Parent) / 2
	}
	return max(fewPoints, len(s.Parent)/trapsPerPoint) + 1
}

func (s *Space) openBlocks(f *index.File, prefix string) error {
	if err := f.Decode(prefix+contentsSection, func(c *index.Codec) { s.codeContents(c, &s.segmentTree.x) }); err != nil {
		return err
	}
	trapezoids := f.Section(prefix + trapezoidSection)
	if err := s.checkContents(trapezoids); err != nil {
		return err
	}
	traps, regions := int(s.firstTrap[s.Blocks()]), int(s.firstRegion[s.Blocks()])
	var reserve index.Reserver
	s.Walls = index.Reserve[Wall](&reserve, 2*traps)
	s.Parent = index.Reserve[TrapID](&reserve, traps)
	s.region = index.Reserve[RegionID](&reserve, traps)
	s.Regions = index.Reserve[Region](&reserve, regions)
	if reserve.Err != nil {
		return reserve.Err
	}
	s.loader.Init(s.Blocks(), nil, func(block int) error {
		span := s.Span(block)
		err := trapezoids.Fill(block, s.rowsOf(span).code)
		if err == nil {
			err = s.checkSpan(span)
		}
		if err != nil {
			s.makeHarmless(span)
		}
		s.noteRegions(span)
		return err
	})
	return s.segmentTree.open(f.Section(prefix+slabSection), traps)
}

// openWhole reads the sections of version 1.
func (s *Space) openWhole(f *index.File, prefix string) error {
	var all rows
	codeAll := func(c *index.Codec) {
		c.Floats(&s.Origin.X, &s.Origin.Y, &s.Scale)
		all.code(c)
	}
	err := parallel.ForContext(context.Background(), 0, 2, func(_, i int) error {
		if i == 0 {
			return f.Decode(prefix+trapezoidSection, codeAll)
		}
		return s.segmentTree.readWhole(f.Section(prefix + slabSection))
	})
	if err != nil {
		return err
	}
	s.Walls, s.Parent, s.Regions = all.walls, all.parents, all.regions
	if len(s.Walls) != 2*len(s.Parent) {
		return index.Invalid("a trapezoid")
	}
	s.measure()
	s.cutBlocks(math.MaxInt)
	if err := s.checkDescription(); err != nil {
		return err
	}
	if err := s.checkSpan(s.Span(0)); err != nil {
		return err
	}
	if s.region, err = memory.Reserve[RegionID](len(s.Parent)); err != nil {
		return err
	}
	s.noteRegions(s.Span(0))
	s.cutBlocks(trapsInBlock)
	return s.segmentTree.check(0, len(s.Parent))
}

func (s *Space) noteRegions(span Span) {
	r := span.FirstRegion
	for t := span.First; t < span.End; t++ {
		if r+1 < span.EndRegion && s.Regions[r+1].First == t {
			r++
		}
		s.region[t] = r
	}
}

// Blocks returns the number of blocks of trapezoids.
func (s *Space) Blocks() int { return len(s.firstTrap) - 1 }

// BlockOf returns the block that holds a trapezoid.
func (s *Space) BlockOf(t TrapID) int {
	next, _ := slices.BinarySearch(s.firstTrap, t+1)
	return next - 1
}

// Span returns what a block holds.
func (s *Space) Span(block int) Span {
	return Span{s.firstRegion[block], s.firstRegion[block+1], s.firstTrap[block], s.firstTrap[block+1]}
}

// Need unpacks the region of a trapezoid.
func (s *Space) Need(t TrapID) {
	if !s.loader.Complete() {
		s.loader.Only(s.BlockOf(t))
	}
}

// Unpack unpacks all trapezoids and regions. After an error they must not be read.
func (s *Space) Unpack() error {
	return s.loader.All(memory.BytesOf(s.Walls), memory.BytesOf(s.Parent), memory.BytesOf(s.region), memory.BytesOf(s.Regions))
}

// Err reports the first fault met in unpacking. Answers since then are meaningless.
func (s *Space) Err() error {
	return cmp.Or(s.loader.Err(), s.segmentTree.loader.Err(), s.jumpLoader.Err(), s.tiles.err())
}
