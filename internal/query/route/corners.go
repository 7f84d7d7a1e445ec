package route

import (
	"math"
	"slices"

	"l1sp/internal/vector"
)

// A cornerCutter cuts the corners of axis paths, on one goroutine. A beam leaves no needless bend
// within its sleeve, but a single bend may also pass an obstacle on its other side. So a stretch
// is replaced by a horizontal and a vertical segment where that is free and saves a bend or a slant.
//
//	           .-----* j                          * j
//	           | ###                        ###   |
//	i *--------'               i *----------------'
type cornerCutter struct {
	*Atlas
	// rays are those of all paths at hand, and chordRay is one more that ends on a chord.
	rays     []*ray
	chordRay ray
	spare    []Point

	// These accelerators may be nil.
	raster     *obstacleRaster
	chordCache *chordCache
	rayCache   *rayCache
}

// A cornerRay is an endless ray from a point of a path, which may meet the chord of a later one.
type cornerRay struct {
	ray
	// These are positions in the path: of that point, and of the first that is worth reaching.
	point, firstGoal int
}

// Within this many steps of the ends of a chord, a ray may pass on the other side of a contact.
const contactMargin = 2

// cutCorners leaves no stretch of the paths that could give way to a single bend. It seeks those
// from each end in turn. A cut brings no new height and no new x, so a third round would find nothing.
func (c *cornerCutter) cutCorners(paths []axisPath) {
	for range 2 {
		c.rays = c.rays[:0]
		for i := range paths {
			c.findChords(&paths[i])
			c.listRays(&paths[i])
		}
		unknown := c.rayCache.recall(c.rays)
		c.shoot(unknown)
		c.rayCache.add(unknown)
		for i := range paths {
			path := &paths[i]
			c.cut(path)
			slices.Reverse(path.points)
			slices.Reverse(path.chords)
		}
	}
}

// findChords sets those of a path, unless they are known.
func (c *cornerCutter) findChords(path *axisPath) {
	for _, p := range path.points[len(path.chords):] {
		if c.chordCache != nil {
			path.chords = append(path.chords, c.chordCache.chordAt(p.position()))
		} else {
			path.chords = append(path.chords, c.chordAt(p.position()))
		}
	}
}

// listRays sets the rays of a path, and adds them to c.rays.
func (c *cornerCutter) listRays(path *axisPath) {
	points := path.points
	path.rays = path.rays[:0]
	for i := range len(points) - 1 {
		// The start of a horizontal segment tries all that its end could.
		if i > 0 && points[i-1].Y == points[i].Y {
			continue
		}
		goal := c.nextGoal(path, i, i+1)
		if goal == len(points) {
			continue
		}
		from := points[i+int(vector.Bit(points[i+1].Y == points[i].Y))].position()
		goalX := int64(points[goal].X)
		heading := towards(int64(points[i].X), goalX)
		if !isBefore(c.raster.limit(from, heading), goalX, heading) {
			path.rays = append(path.rays, cornerRay{newRay(from, farthest(heading)), i, goal})
		}
	}
	for i := range path.rays {
		c.rays = append(c.rays, &path.rays[i].ray)
	}
}

// nextGoal returns the position of the first point, from the j-th on, that a ray from the i-th
// must be asked about. That is the number of points if there is none.
func (c *cornerCutter) nextGoal(path *axisPath, i, j int) int {
	// A chord that is too short rules a point out at less cost than a ray. So that a long
	// staircase takes linear time, the ray is still asked at this distance.
	const longestSkip = 16
	points, chords := path.points, path.chords[:len(path.points)]
	first, y := points[i], int64(points[i].Y)
	for ; j < len(points); j++ {
		before, at := &points[j-1], &points[j]
		// Once a shortest path turns back, no single bend is free.
		if min((at.X-before.X)*(before.X-first.X), (at.Y-before.Y)*(before.Y-first.Y)) < 0 {
			break
		}
		if (j-i)%longestSkip == 0 || chords[j].holds(y, contactMargin) && c.saves(points, i, j) {
			return j
		}
	}
	return len(points)
}

// saves reports whether a single bend between two points would save a bend or a slant.
func (c *cornerCutter) saves(points []Point, i, j int) bool {
	return j-i >= 3 || c.slanted(points[i], points[i+1]) || c.slanted(points[j-1], points[j])
}

func (a *Atlas) slanted(p, q Point) bool {
	return min(math.Abs(q.X-p.X), math.Abs(q.Y-p.Y)) > 2*a.slack
}

// cut replaces the stretches of a path whose rays have met a chord.
func (c *cornerCutter) cut(path *axisPath) {
	points := path.points
	out, done := c.spare[:0], 0
	for i := range path.rays {
		r := &path.rays[i]
		if r.point < done {
			continue
		}
		if j := c.farthestCorner(path, r); j > 0 {
			bend := Point{points[j].X, points[r.point].Y, points[j].trap}
			out = append(out, points[done:r.point+1]...)
			out, done = append(out, bend), j
		}
	}
	if done > 0 {
		out = append(out, points[done:]...)
		path.setPoints(c.dropCollinear(out))
	}
	c.spare = out
}

// farthestCorner returns the position of the last point whose chord a ray meets, or 0.
func (c *cornerCutter) farthestCorner(path *axisPath, r *cornerRay) (last int) {
	for j := r.firstGoal; j < len(path.points); j = c.nextGoal(path, r.point, j+1) {
		at := path.points[j].position()
		if isBefore(r.limit, at.x, r.heading) {
			break
		}
		if path.chords[j].holds(r.y, contactMargin) && c.meetsChord(&r.ray, at, path.chords[j]) {
			last = j
		}
	}
	return last
}

// meetsChord reports whether a ray that has been shot meets the chord through a position. The
// chord has about the ray's height.
func (c *cornerCutter) meetsChord(r *ray, at position, through chord) bool {
	from := r.from
	switch {
	case !isBefore(r.from.x, at.x, r.heading):
		// The position lies above or below the start.
	case !isBefore(at.x, r.x, r.heading):
		// A ray that ends on the chord may end in a contact, on its far side.
		from = r.position
	case through.holds(r.y, -contactMargin-1):
		return true
	}
	c.chordRay = newRay(from, at.x)
	c.shoot([]*ray{&c.chordRay})
	return c.chordRay.x == at.x && c.onOneChord(c.chordRay.position, at)
}
