package space

import (
	"math"
	"math/bits"

	"l1sp/internal/memory"
)

// buckets cuts the bounding box into equal rectangles, each of which names its few
// trapezoids. A bucket's sides are powers of two, and it owns its left and lower border.
type buckets struct {
	xShift, yShift uint8
	columns, rows  int64
	lattice        bool // the map is drawn on the buckets
	// words holds the buckets column by column. A word above 0 is one more than the
	// trapezoid that fills the bucket. Any other is minus a position in lists.
	words []int32
	// lists holds lists of trapezoids, each after an item whose trap is its length. The
	// first is empty. So is the second, which stands for every list too long to keep.
	lists []listed
}

// A listed is a trapezoid that covers part of a bucket.
type listed struct {
	trap TrapID
	// inside is a part of the bucket that lies within the trapezoid by more than the
	// tolerance. A point there needs no look at the walls.
	inside smallBox
}

const (
	crowded     = -1 // the word of a bucket with too long a list
	longestList = 64
	// There are about bucketsPerTrap buckets for each trapezoid, within these bounds.
	bucketsPerTrap, fewestBuckets, mostBuckets = 4, 1 << 14, 1 << 24
	// A map drawn on a lattice gets a bucket for each square of that, which then lies
	// within one trapezoid, if they are no more than this.
	latticeBucketsPerTrap, mostLatticeBuckets = 1024, 1 << 22
)

// A smallBox is a box within a bucket, in 2^smallXBits by 2^smallYBits parts. It holds how
// many parts lie to its left, to its right, below it and above it, each number with a
// spare bit in front. One subtraction then compares all four with those of a point.
type smallBox uint32

const (
	smallXBits, smallYBits          = 9, 5
	lastSmallX, lastSmallY          = 1<<smallXBits - 1, 1<<smallYBits - 1
	spareBits              smallBox = 1<<31 | 1<<21 | 1<<11 | 1<<5
	emptySmallBox                   = ^spareBits
)

// newSmallBox takes the first and the last part in each direction.
func newSmallBox(x0, x1, y0, y1 int64) smallBox {
	return smallBox(x0<<22 | (lastSmallX-x1)<<12 | y0<<6 | (lastSmallY - y1))
}

func (b smallBox) holds(inner smallBox) bool { return ((inner|spareBits)-b)&spareBits == spareBits }

// partShifts returns the logarithms of the sides of a bucket's parts.
func (b *buckets) partShifts() (x, y uint8) {
	return max(b.xShift, smallXBits) - smallXBits, max(b.yShift, smallYBits) - smallYBits
}

// resize sets the number of columns and rows from the shifts, and returns that of the buckets.
func (b *buckets) resize(s *Space) float64 {
	b.columns, b.rows = s.Max.X>>b.xShift+1, s.Max.Y>>b.yShift+1
	return float64(b.columns) * float64(b.rows)
}

// chooseSize chooses the size of a bucket.
func (b *buckets) chooseSize(s *Space) {
	var widths, heights float64
	var all int64
	for t := range TrapID(len(s.Parent)) {
		l, r := s.Sides(t)
		widths += float64(r.X - l.X)
		heights += float64(max(l.Hi, r.Hi) - min(l.Lo, r.Lo) + 1)
		all |= l.X | l.Lo | l.Hi | r.X | r.Lo | r.Hi
	}
	// crossings estimates how many borders of buckets the trapezoids cross.
	crossings := func(xShift, yShift uint8) float64 {
		return math.Ldexp(widths, -int(xShift)) + math.Ldexp(heights, -int(yShift))
	}
	traps := int64(len(s.Parent))
	finest := uint8(bits.Len64(uint64(4 * s.tolerance)))
	unit := uint8(bits.TrailingZeros64(uint64(all)))
	b.xShift = max(unit, finest)
	b.yShift = b.xShift
	squares := b.resize(s)
	if unit >= finest && squares <= float64(min(latticeBucketsPerTrap*traps, mostLatticeBuckets)) && crossings(unit, unit) <= 4*squares {
		b.lattice = true
		return
	}
	// Trapezoids are mostly thin and tall, so the buckets become so too.
	budget := float64(min(max(bucketsPerTrap*traps, min(fewestBuckets, 64*traps)), mostBuckets))
	for b.resize(s) > budget || crossings(b.xShift, b.yShift) > 4*(budget+float64(traps)) {
		switch {
		case b.columns == 1 && b.rows == 1:
			return
		case b.rows == 1 || b.columns > 1 && crossings(b.xShift+1, b.yShift) < crossings(b.xShift, b.yShift+1):
			b.xShift++
		default:
			b.yShift++
		}
	}
}

// newBuckets returns the buckets of a space, or nil where the segment tree must answer instead:
// if memory is short, or the index is damaged.
func newBuckets(s *Space) *buckets {
	if s.Unpack() != nil {
		return nil
	}
	b := new(buckets)
	b.chooseSize(s)
	if memory.Check(5*b.columns*b.rows) != nil {
		return nil
	}
	b.words = make([]int32, b.columns*b.rows)
	memory.MoveToLargePages(memory.BytesOf(b.words))
	counts, ok := b.count(s)
	if !ok || !b.makeLists(counts) {
		return nil
	}
	if len(b.lists) > 2 {
		b.fillLists(s)
	}
	return b
}

// count sets the words of the filled buckets, and counts the trapezoids that cover part of each other.
// It returns no counts if there is no such bucket, as on a grid.
func (b *buckets) count(s *Space) (counts []uint8, ok bool) {
	// Sound trapezoids do not overlap. Those of a damaged index could each cover every bucket.
	work := 32 * int64(len(b.words)+len(s.Parent))
	for t := range TrapID(len(s.Parent)) {
		l, r := s.Sides(t)
		for column := l.X >> b.xShift; column <= (r.X-1)>>b.xShift; column++ {
			p := b.pieceOf(l, r, column)
			touched, filled := b.rowsOf(&p)
			words := b.words[column*b.rows:][:b.rows]
			filled[0] = min(max(filled[0], touched[0]), touched[1])
			filled[1] = min(max(filled[1], filled[0]), touched[1])
			for row := filled[0]; row < filled[1]; row++ {
				words[row] = int32(t) + 1
			}
			if filled != touched {
				if counts == nil {
					counts = make([]uint8, len(b.words))
				}
				countOnce(counts[column*b.rows:][touched[0]:filled[0]])
				countOnce(counts[column*b.rows:][filled[1]:touched[1]])
			}
			work -= touched[1] - touched[0] + 1
		}
		if work <= 0 {
			return nil, false
		}
	}
	return counts, true
}

// countOnce adds one to each count, up to one more than the longest list.
func countOnce(counts []uint8) {
	for i, n := range counts {
		counts[i] = min(n, longestList) + 1
	}
}

// makeLists gives an empty list to each bucket that needs one, if memory allows.
func (b *buckets) makeLists(counts []uint8) bool {
	total := int32(2)
	for i, n := range counts {
		switch {
		case n == 0 || b.words[i] > 0: // what else touches a filled bucket does so by rounding
		case n > longestList:
			b.words[i] = crowded
		default:
			b.words[i] = -total
			total += 1 + int32(n)
		}
	}
	if memory.Check(8*int64(total)) != nil {
		return false
	}
	b.lists = make([]listed, total)
	memory.MoveToLargePages(memory.BytesOf(b.lists))
	return true
}

func (b *buckets) fillLists(s *Space) {
	xPart, yPart := b.partShifts()
	for t := range TrapID(len(s.Parent)) {
		l, r := s.Sides(t)
		// The tolerance is in any direction, so it reaches farther up from a slope.
		width, margin := float64(r.X-l.X), s.tolerance+2
		overFloor := margin * (1 + float64(Abs(r.Lo-l.Lo))/width)
		underCeiling := margin * (1 + float64(Abs(r.Hi-l.Hi))/width)
		for column := l.X >> b.xShift; column <= (r.X-1)>>b.xShift; column++ {
			p := b.pieceOf(l, r, column)
			touched, filled := b.rowsOf(&p)
			x0, x1 := partsWithin(l.X+int64(margin), r.X-int64(margin), column, b.xShift, xPart)
			bottom := int64(min(p.highestFloor+overFloor, 2*MaxSteps))
			top := int64(max(p.lowestCeiling-underCeiling, 0))
			for row := touched[0]; row < touched[1]; row++ {
				word := b.words[column*b.rows+row]
				if word >= crowded || row >= filled[0] && row < filled[1] {
					continue
				}
				item := listed{t, emptySmallBox}
				if y0, y1 := partsWithin(bottom, top, row, b.yShift, yPart); x0 <= x1 && y0 <= y1 {
					item.inside = newSmallBox(x0, x1, y0, y1)
				}
				list := b.lists[-word:]
				list[0].trap++
				list[list[0].trap] = item
			}
		}
	}
}

// partsWithin returns the first and the last part of the n-th column or row that lie
// wholly from lo up to hi.
func partsWithin(lo, hi, n int64, shift, partShift uint8) (first, last int64) {
	start, size := n<<shift, int64(1)<<shift
	return (max(lo-start, 0)-1)>>partShift + 1, min(hi-start, size)>>partShift - 1
}

// A piece is the part of a trapezoid within one column of buckets.
type piece struct {
	lowestFloor, highestFloor     float64
	lowestCeiling, highestCeiling float64
	spansColumn                   bool
}

func (b *buckets) pieceOf(l, r Wall, column int64) piece {
	x0, x1 := column<<b.xShift, (column+1)<<b.xShift
	floor0, ceiling0 := Heights(l, r, float64(max(x0, l.X)))
	floor1, ceiling1 := Heights(l, r, float64(min(x1, r.X)))
	if floor0 > floor1 {
		floor0, floor1 = floor1, floor0
	}
	if ceiling0 > ceiling1 {
		ceiling0, ceiling1 = ceiling1, ceiling0
	}
	return piece{floor0, floor1, ceiling0, ceiling1, l.X <= x0 && x1 <= r.X}
}

// rowsOf returns the rows that a piece touches, and those that it fills, each as a first
// row and the one after the last.
func (b *buckets) rowsOf(p *piece) (touched, filled [2]int64) {
	down := func(y float64) int64 { return min(max(int64(y), 0)>>b.yShift, b.rows-1) }
	up := func(y float64) int64 { return min((max(int64(y), 0)-1)>>b.yShift+1, b.rows) }
	touched[0] = down(p.lowestFloor)
	touched[1] = max(up(p.highestCeiling), touched[0]+1)
	if p.spansColumn {
		filled = [2]int64{up(p.highestFloor), down(p.lowestCeiling)}
	}
	return touched, filled
}

// list returns the trapezoids of a word that is not above 0.
func (b *buckets) list(word int32) []listed {
	return b.lists[1-word:][:b.lists[-word].trap]
}

// A Lattice is the equal squares on whose corners all those of a map lie, as they do
// on a grid map.
type Lattice struct {
	Shift         uint8 // a side is 2^Shift
	Columns, Rows int64
	words         []int32
}

// Lattice returns the lattice of the map, if it has one that is small enough to list.
func (s *Space) Lattice() (Lattice, bool) {
	b := s.buckets()
	if b == nil {
		return Lattice{}, false
	}
	return Lattice{b.xShift, b.columns, b.rows, b.words}, b.lattice
}

// Filling returns the trapezoid that fills a square, or a negative number.
func (l *Lattice) Filling(column, row int64) TrapID {
	return TrapID(l.words[column*l.Rows+row] - 1)
}
