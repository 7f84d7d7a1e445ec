package space

import (
	"context"
	"math"

	"l1sp/internal/groups"
	"l1sp/internal/index"
)

// The two sections of the tiles: their size, and a block for each.
const tileSizeSection, tileSection = "tile-size", "tiles"

// tiles cuts the bounding box of a large space into equal rectangles, each of which lists its
// trapezoids with a rough box round each. A point so finds its trapezoid by unpacking one tile and
// the block of that trapezoid, where the segment tree would lead it through dozens. They
// stand in for the buckets until those are repaid, and are off when those are.
type tiles struct {
	xShift, yShift uint8 // the sides are powers of two
	columns, rows  int64
	lists          [][]tileEntry // column by column
	loader         index.Loader
}

// A tileEntry is a trapezoid that meets a tile. The tile has 2^tilePartBits parts each way, and
// the trapezoid lies within those from x0 to x0+width and from y0 to y0+height.
type tileEntry struct {
	trap                  TrapID
	x0, width, y0, height uint8
}

// meets reports whether two boxes share a part. Each difference is negative where they are apart.
func (a tileEntry) meets(b tileEntry) bool {
	dx, dy := int(b.x0)-int(a.x0), int(b.y0)-int(a.y0)
	return (int(a.width)-dx)|(int(b.width)+dx)|(int(a.height)-dy)|(int(b.height)+dy) >= 0
}

const (
	tilePartBits = 8
	// A tile has about so many trapezoids on average.
	trapsInTile = 256
	// On average a trapezoid may meet so many tiles. They grow until that holds.
	mostTilesOfTrap = 2
	// A point that lies in more boxes than this is left to the segment tree.
	mostBoxes = 64
)

func (t *tiles) code(c *index.Codec) {
	index.Number(c, &t.xShift)
	index.Number(c, &t.yShift)
}

func codeTile(c *index.Codec, list *[]tileEntry) {
	index.Length(c, list, 5)
	index.Column(c, *list, func(e *tileEntry) *TrapID { return &e.trap })
	index.Column(c, *list, func(e *tileEntry) *uint8 { return &e.x0 })
	index.Bytes(c, *list, func(e *tileEntry) *uint8 { return &e.width })
	index.Bytes(c, *list, func(e *tileEntry) *uint8 { return &e.y0 })
	index.Bytes(c, *list, func(e *tileEntry) *uint8 { return &e.height })
}

// resize sets the number of columns and rows from the shifts, and returns that of the tiles.
func (t *tiles) resize(s *Space) float64 {
	t.columns, t.rows = s.Max.X>>t.xShift+1, s.Max.Y>>t.yShift+1
	return float64(t.columns) * float64(t.rows)
}

// boxOf returns the corners of a trapezoid's bounding box.
func (s *Space) boxOf(t TrapID) (lo, hi Point) {
	left, right := s.Sides(t)
	return Point{left.X, min(left.Lo, right.Lo)}, Point{right.X, max(left.Hi, right.Hi)}
}

// entries returns the total size of the lists.
func (t *tiles) entries(s *Space) (total float64) {
	for trap := range TrapID(len(s.Parent)) {
		lo, hi := s.boxOf(trap)
		total += float64(float64(hi.X>>t.xShift-lo.X>>t.xShift+1) * float64(hi.Y>>t.yShift-lo.Y>>t.yShift+1))
	}
	return total
}

// chooseSize makes the tiles four times as tall as wide, since trapezoids are thin and tall.
func (t *tiles) chooseSize(s *Space) {
	t.xShift, t.yShift = tilePartBits, tilePartBits+2
	traps := float64(len(s.Parent))
	for t.resize(s) > max(traps/trapsInTile, 16) || t.entries(s) > mostTilesOfTrap*traps {
		if t.yShift < t.xShift+3 {
			t.yShift++
		} else {
			t.xShift++
		}
	}
}

// partOf returns the part of the n-th column or row that lies nearest to a coordinate.
func partOf(v, n int64, shift uint8) uint8 {
	return uint8(min(max(v-n<<shift, 0)>>(shift-tilePartBits), math.MaxUint8))
}

// eachTile visits the tiles that a box meets, with the box in the parts of each, while visit
// returns true.
func (t *tiles) eachTile(lo, hi Point, visit func(tile int, box tileEntry) bool) bool {
	for column := max(lo.X, 0) >> t.xShift; column <= min(hi.X>>t.xShift, t.columns-1); column++ {
		for row := max(lo.Y, 0) >> t.yShift; row <= min(hi.Y>>t.yShift, t.rows-1); row++ {
			box := tileEntry{x0: partOf(lo.X, column, t.xShift), y0: partOf(lo.Y, row, t.yShift)}
			box.width, box.height = partOf(hi.X, column, t.xShift)-box.x0, partOf(hi.Y, row, t.yShift)-box.y0
			if !visit(int(column*t.rows+row), box) {
				return false
			}
		}
	}
	return true
}

func (s *Space) tileSections(ctx context.Context, threads int, prefix string) ([]index.Section, error) {
	t := new(tiles)
	t.chooseSize(s)
	lists := groups.New(int(t.columns*t.rows), func(add func(int, tileEntry)) {
		for trap := range TrapID(len(s.Parent)) {
			lo, hi := s.boxOf(trap)
			t.eachTile(lo, hi, func(tile int, entry tileEntry) bool {
				entry.trap = trap
				add(tile, entry)
				return true
			})
		}
	})
	blocks, err := index.EncodeBlocks(ctx, threads, prefix+tileSection, lists.Len(), func(tile int, c *index.Codec) {
		list := lists.Of(tile)
		codeTile(c, &list)
	})
	return []index.Section{index.Encode(prefix+tileSizeSection, t.code), blocks}, err
}

func openTiles(f *index.File, prefix string, s *Space) (*tiles, error) {
	t := new(tiles)
	if err := f.Decode(prefix+tileSizeSection, t.code); err != nil {
		return nil, err
	}
	section := f.Section(prefix + tileSection)
	if min(t.xShift, t.yShift) < tilePartBits || max(t.xShift, t.yShift) > 62 || t.resize(s) != float64(len(section.Blocks)) {
		return nil, index.Invalid("the size of a tile")
	}
	t.lists = make([][]tileEntry, len(section.Blocks))
	t.loader.Init(len(t.lists), nil, func(tile int) error {
		var list []tileEntry
		if err := section.DecodeBlock(tile, func(c *index.Codec) { codeTile(c, &list) }); err != nil {
			return err
		}
		for i := range list {
			if !index.Within(list[i].trap, 0, index.Count(s.Parent)) {
				return index.Invalid("a tile")
			}
		}
		t.lists[tile] = list
		return nil
	})
	return t, nil
}

func (t *tiles) err() error {
	if t == nil {
		return nil
	}
	return t.loader.Err()
}

// tryTiles tries the trapezoids whose boxes may be within the radius. It reports false, and has
// found none, if there are no tiles or that would take too long.
func (l *Locator) tryTiles() bool {
	t, reach := l.tiles, l.radius+2
	if t == nil || l.Plain || l.bucketsWhenRepaid == nil || !(reach < float64(int64(1)<<t.xShift) && math.Abs(l.x)+math.Abs(l.y) < 4*MaxSteps) {
		return false
	}
	lo, hi := Point{int64(l.x - reach), int64(l.y - reach)}, Point{int64(l.x + reach), int64(l.y + reach)}
	l.boxed = l.boxed[:0]
	few := t.eachTile(lo, hi, func(tile int, box tileEntry) bool {
		t.loader.Only(tile)
		l.Steps += len(t.lists[tile])
		for _, e := range t.lists[tile] {
			if box.meets(e) {
				l.boxed = append(l.boxed, e.trap)
			}
		}
		return len(l.boxed) <= mostBoxes
	})
	if few {
		for _, trap := range l.boxed {
			l.try(trap)
		}
	}
	return few
}
