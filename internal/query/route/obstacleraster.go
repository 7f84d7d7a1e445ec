package route

import (
	"math/bits"

	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// An obstacleRaster is accel.ObstacleRaster: a coarse picture of the obstacles, which shows in one
// load that most rays are blocked. It cuts evenly spaced vertical lines into pixels. A pixel is
// clear if a trapezoid touches it, and no ray passes any other.
//
//	|    |    #    |    |        #  a pixel within an obstacle
//	| *- | - -#    #    |        *  the start of a ray
//	|    |    |    #    |
type obstacleRaster struct {
	// Line c lies at x = c << xShift, and row r begins at y = r << yShift.
	xShift, yShift uint8
	lines, rows    int64
	// clear has a bit for each pixel. A word holds 64 neighbours in a row, and the words of
	// 64 rows form a tile.
	clear []tile
	// across is the number of tiles side by side.
	across int64
}

type tile [tileSide]uint64

const tileSide = 64

// newObstacleRaster takes time and memory linear in the number of trapezoids. It returns nil if memory is short.
func newObstacleRaster(in *space.Space) *obstacleRaster {
	const pixelsPerTrapezoid, linesPerTrapezoid = 128, 16
	trapezoids := float64(len(in.Parent))
	tiles := func(extent int64, shift uint8) int64 { return extent>>shift/tileSide + 1 }
	s := new(obstacleRaster)
	for float64(tiles(in.Max.X, s.yShift))*float64(tiles(in.Max.Y, s.yShift)) > pixelsPerTrapezoid*trapezoids/(tileSide*tileSide)+1 {
		s.yShift++
	}
	// Long, flat trapezoids would each cross too many lines.
	var widths float64
	for t := range space.TrapID(len(in.Parent)) {
		left, right := in.Sides(t)
		widths += float64(right.X - left.X)
	}
	s.xShift = max(s.yShift, uint8(bits.Len64(uint64(widths/(linesPerTrapezoid*trapezoids)))))
	s.lines, s.rows, s.across = in.Max.X>>s.xShift+1, in.Max.Y>>s.yShift+1, tiles(in.Max.X, s.xShift)
	var err error
	if s.clear, err = memory.Reserve[tile](int(s.across * tiles(in.Max.Y, s.yShift))); err != nil {
		return nil
	}
	for t := range space.TrapID(len(in.Parent)) {
		s.paint(in.Sides(t))
	}
	for i := range s.clear {
		s.clear[i].transpose()
	}
	return s
}

// paint clears the pixels that a trapezoid touches, in tiles whose words still run upwards.
func (s *obstacleRaster) paint(left, right space.Wall) {
	row := func(y float64) int64 { return min(max(int64(y)>>s.yShift, 0), s.rows-1) }
	for line := max((left.X-1)>>s.xShift+1, 0); line <= min(right.X>>s.xShift, s.lines-1); line++ {
		floor, ceiling := space.Heights(left, right, float64(line<<s.xShift))
		for r, last := row(floor-2*contactMargin), row(ceiling+2*contactMargin); r <= last; {
			n := min(last+1-r, tileSide-r%tileSide)
			s.clear[r/tileSide*s.across+line/tileSide][line%tileSide] |= (1<<n - 1) << (r % tileSide)
			r += n
		}
	}
}

// transpose swaps bit i of word k with bit k of word i, by swapping ever smaller squares.
func (t *tile) transpose() {
	for side, low := tileSide/2, uint64(1<<32-1); side > 0; side, low = side/2, low^low<<(side/2) {
		for i := 0; i < tileSide; i = (i + side + 1) &^ side {
			differing := (t[i]>>side ^ t[i+side]) & low
			t[i] ^= differing << side
			t[i+side] ^= differing
		}
	}
}

// limit returns an x that a ray does not get past. It looks no farther than a few tiles. A nil
// raster knows no limit.
func (s *obstacleRaster) limit(from position, heading space.Side) int64 {
	const mostTiles = 4
	if s == nil || uint64(from.y>>s.yShift) >= uint64(s.rows) {
		return farthest(heading)
	}
	row := uint64(from.y >> s.yShift)
	tiles := s.clear[int64(row/tileSide)*s.across:][:s.across]
	// The ray's own line does not count, since it may start beside the trapezoids, on a chord.
	line := (from.x - 1) >> s.xShift
	if heading == space.Right {
		line = from.x>>s.xShift + 1
	}
	for n := 0; n < mostTiles && uint64(line) < uint64(s.lines); n++ {
		solid, bit := ^tiles[uint64(line)/tileSide][row%tileSide], line&(tileSide-1)
		ahead := solid >> bit
		if heading == space.Left {
			ahead = bits.Reverse64(solid << (tileSide - 1 - bit))
			bit = tileSide - 1 - bit
		}
		if ahead != 0 {
			return (line + sign(heading)*int64(bits.TrailingZeros64(ahead))) << s.xShift
		}
		line += sign(heading) * (tileSide - bit)
	}
	return farthest(heading)
}
