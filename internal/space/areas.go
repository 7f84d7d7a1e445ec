package space

import (
	"slices"
	"sort"

	"l1sp/internal/index"
)

const areaSection = "area-sums"

// Areas sums the areas of the trapezoids in their order, so that one can be drawn at random. On
// the open plane only their parts within the obstacles' bounding box count. All areas are doubled.
type Areas struct {
	space *Space
	// lo and hi are the corners of the box that counts.
	lo, hi Point
	// before holds the sum before each block of the space, and last that of all.
	before []float64
	// upTo holds for each block, once it is needed, the sum up to and including each trapezoid.
	upTo [][]float64
}

// sumAreas takes a pass over all trapezoids, which must be unpacked.
func (s *Space) sumAreas(open bool) *Areas {
	a := &Areas{space: s, lo: s.Min, hi: s.Max, before: make([]float64, 1, s.Blocks()+1)}
	if open {
		a.lo, a.hi = s.boxOfObstacles()
	}
	var sums []float64
	for block := range s.Blocks() {
		sums = a.appendSums(sums[:0], block)
		a.before = append(a.before, sums[len(sums)-1])
	}
	return a
}

// boxOfObstacles returns the bounding box of all that is not on the box round the open plane.
func (s *Space) boxOfObstacles() (lo, hi Point) {
	lo, hi = s.Max, s.Min
	for _, w := range s.Walls {
		for _, y := range [...]int64{w.Lo, w.Hi} {
			if y != s.Min.Y && y != s.Max.Y {
				lo.X, lo.Y, hi.X, hi.Y = min(lo.X, w.X), min(lo.Y, y), max(hi.X, w.X), max(hi.Y, y)
			}
		}
	}
	return lo, hi
}

// appendSums appends the sum up to and including each trapezoid of a block.
func (a *Areas) appendSums(dst []float64, block int) []float64 {
	span, sum := a.space.Span(block), a.before[block]
	a.space.Need(span.First)
	for t := span.First; t < span.End; t++ {
		left, right := a.sides(t)
		// The conversion forbids a fused multiply-add.
		sum += max(float64(float64(right.X-left.X)*float64(left.Hi-left.Lo+right.Hi-right.Lo)), 0)
		dst = append(dst, sum)
	}
	return dst
}

// sides returns the walls of the part of a trapezoid that counts.
func (a *Areas) sides(t TrapID) (left, right Wall) {
	clip := func(w Wall) Wall {
		return Wall{X: min(max(w.X, a.lo.X), a.hi.X), Lo: min(max(w.Lo, a.lo.Y), a.hi.Y), Hi: min(max(w.Hi, a.lo.Y), a.hi.Y)}
	}
	left, right = a.space.Sides(t)
	return clip(left), clip(right)
}

func (a *Areas) code(c *index.Codec) {
	for _, v := range []*int64{&a.lo.X, &a.lo.Y, &a.hi.X, &a.hi.Y} {
		index.Number(c, v)
	}
	for i := range a.before {
		c.Floats(&a.before[i])
	}
}

// AreaSection returns the section from which Areas reads. It comes after Sections.
func (s *Space) AreaSection(open bool) index.Section {
	return index.Encode(areaSection, s.sumAreas(open).code)
}

// Areas returns the areas of a file's first space, for one goroutine. Unless the file holds them,
// it unpacks all trapezoids.
func (s *Space) Areas(f *index.File) (*Areas, error) {
	if !f.Has(areaSection) {
		if err := s.Unpack(); err != nil {
			return nil, err
		}
		return s.sumAreas(f.Info.Open), nil
	}
	a := &Areas{space: s, before: make([]float64, s.Blocks()+1)}
	if err := f.Decode(areaSection, a.code); err != nil {
		return nil, err
	}
	corners := []int64{a.lo.X, a.lo.Y, a.hi.X, a.hi.Y}
	if a.before[0] != 0 || !slices.IsSorted(a.before) || a.Total() > 4*MaxSteps*MaxSteps || !index.AllWithin(corners, 0, MaxSteps+1) {
		return nil, index.Invalid("the list of areas")
	}
	return a, nil
}

// Clone returns the same areas for another goroutine.
func (a *Areas) Clone() *Areas { return &Areas{space: a.space, lo: a.lo, hi: a.hi, before: a.before} }

// Total returns the sum of all areas.
func (a *Areas) Total() float64 { return a.before[len(a.before)-1] }

// Pick returns the walls of the first trapezoid at which the sum exceeds an area below Total.
func (a *Areas) Pick(area float64) (left, right Wall) {
	if a.upTo == nil {
		a.upTo = make([][]float64, a.space.Blocks())
	}
	block := sort.Search(len(a.upTo)-1, func(i int) bool { return a.before[i+1] > area })
	if a.upTo[block] == nil {
		span := a.space.Span(block)
		a.upTo[block] = a.appendSums(make([]float64, 0, span.End-span.First), block)
	}
	sums := a.upTo[block]
	return a.sides(a.space.firstTrap[block] + TrapID(sort.Search(len(sums)-1, func(i int) bool { return sums[i] > area })))
}
