package route

import (
	"slices"
	"unsafe"

	"l1sp/internal/memory"
	"l1sp/internal/space"
)

// A tautCache is accel.TautCache, for one goroutine. When a move comes up again, it joins the
// move's hourglasses into one, with just what a taut path needs of them, and keeps that in the
// moveCache. A nil cache knows nothing.
//
// Every taut path through the move runs between the one that joins the bottoms of the outer two
// walls and the one that joins their tops. If those two meet, the hourglass is closed: it has a
// funnel at each end, and every path turns at all the shared vertices in between (Guibas and
// Hershberger, 1989).
//
//	|`-.._                       _.-'|
//	|     `*..__     *----*__..*'    |      o  the first shared vertex and the last
//	|           `o--'      `o        |
//	|______..*--'            `*------|
type tautCache struct {
	moves        *moveCache
	stringPuller stringPuller
	sleeve       sleeve
	// bounds are those two paths, by the boundary along which each runs.
	bounds  [2][]corner
	funnels [2][]reflexVertex // from each end

	hourglassArena arena[hourglass]
	vertexArena    arena[reflexVertex]
	// bytes is the size of all that the arenas have handed out.
	bytes int
	hits  int
}

// mostTautBytes is the size at which the cache starts afresh.
const mostTautBytes = 32 << 20

// find returns a move as one hourglass, or the zero value.
func (c *tautCache) find(m directedMove) directedHourglass {
	if c == nil {
		return directedHourglass{}
	}
	if c.bytes > mostTautBytes {
		c.clear()
	}
	known := c.moves.slot(m.move)
	switch {
	case known.count() < 2:
	case known.joinTried:
		c.hits++
	default:
		known.whole, known.joinTried = c.join(c.moves.hourglassesOf(known)), true
	}
	return directedHourglass{known.whole, known.backward ^ m.backward}
}

// clear forgets all moves. The ways that are planned keep their hourglasses alive.
func (c *tautCache) clear() {
	c.moves.clear()
	c.hourglassArena, c.vertexArena, c.bytes = arena[hourglass]{}, arena[reflexVertex]{}, 0
}

// join returns the hourglass of two or more, or nil if a funnel would have too many vertices.
func (c *tautCache) join(hourglasses []directedHourglass) *hourglass {
	first, last := hourglasses[0], hourglasses[len(hourglasses)-1]
	in, out := first.in(), last.out()
	c.pull(hourglasses, lower, sectionEndAt(in.X, in.Lo), sectionEndAt(out.X, out.Lo))
	c.pull(hourglasses, upper, sectionEndAt(in.X, in.Hi), sectionEndAt(out.X, out.Hi))

	c.funnels[target] = c.funnels[target][:0]
	shared := c.takeFunnel(start, first.heading())
	if len(shared) > 0 {
		slices.Reverse(c.bounds[lower])
		slices.Reverse(c.bounds[upper])
		shared = c.takeFunnel(target, 1-last.lastHeading())
	}
	before, after := c.funnels[start], c.funnels[target]
	if max(len(before), len(after)) > maxFewVertices {
		return nil
	}

	vertices := c.vertexArena.take(len(before)+len(shared)+len(after), c.moves.short)[:0]
	vertices = append(vertices, before...)
	for _, v := range slices.Backward(shared) {
		vertices = append(vertices, v.reflexVertex())
	}
	joined := &c.hourglassArena.take(1, c.moves.short)[0]
	*joined = hourglass{
		walls:       [2]space.Wall{*in, *out},
		vertices:    appendVertices(vertices, after, 1),
		headings:    [2]space.Side{first.heading(), last.lastHeading()},
		funnelSizes: [2]uint8{uint8(len(before)), uint8(len(after))},
	}
	if len(shared) > 0 {
		joined.listing = closedVertices
	}
	c.bytes += int(unsafe.Sizeof(*joined)) + len(memory.BytesOf(joined.vertices))
	return joined
}

// pull sets one of the bounds to its corners, without its two ends.
func (c *tautCache) pull(hourglasses []directedHourglass, boundary int, from, to sectionEnd) {
	c.sleeve.hourglasses = append(c.sleeve.hourglasses[:0], hourglasses...)
	c.sleeve.hasPartial = [2]bool{true, true}
	path := c.stringPuller.taut(&c.sleeve, from, to)
	c.bounds[boundary] = append(c.bounds[boundary][:0], path[1:len(path)-1]...)
}

// takeFunnel lists the funnel at the front of the bounds, which have a heading there, and drops
// all before the first shared vertex. It returns what is left of one bound: nothing if the
// hourglass is open.
func (c *tautCache) takeFunnel(end int, heading space.Side) []corner {
	forward, funnel := float64(sign(heading)), c.funnels[end][:0]
	rest := c.bounds
	for len(rest[lower])+len(rest[upper]) > 0 {
		floor, ceiling := rest[lower], rest[upper]
		if len(floor) > 0 && len(ceiling) > 0 && floor[0].xy == ceiling[0].xy {
			break
		}
		boundary := upper
		if len(ceiling) == 0 || len(floor) > 0 && forward*floor[0].X < forward*ceiling[0].X {
			boundary = lower
		}
		if rest[boundary][0].boundary == boundary {
			funnel = append(funnel, rest[boundary][0].reflexVertex())
		}
		rest[boundary] = rest[boundary][1:]
	}
	c.funnels[end] = funnel
	for boundary, corners := range rest {
		c.bounds[boundary] = append(c.bounds[boundary][:0], corners...)
	}
	return c.bounds[lower]
}

// passClosed ends a section at the first shared vertex of a closed hourglass, and begins the
// next at its last.
func (p *stringPuller) passClosed(h directedHourglass) {
	firstShared, endShared := int(h.funnelSizes[0]), len(h.vertices)-int(h.funnelSizes[1])
	funnels := [2][]reflexVertex{h.vertices[:firstShared], h.vertices[endShared:]}
	shared := h.vertices[firstShared:endShared]
	backward := int(h.backward & 1)
	at, step := backward*(len(shared)-1), 1-2*backward

	p.vertices = appendVertices(p.vertices, funnels[backward], h.backward)
	p.finish(shared[at].sectionEnd())
	// The next section starts with the last shared vertex.
	path := p.funnel.path[:len(p.funnel.path)-1]
	for range len(shared) - 1 {
		path = append(path, corner{xy: shared[at].xy()})
		at += step
	}
	p.funnel.path = path
	p.begin(shared[at].sectionEnd(), h.lastHeading())
	p.vertices = appendVertices(p.vertices, funnels[1-backward], h.backward)
}

func (c corner) reflexVertex() reflexVertex {
	if c.boundary == lower {
		return floorVertex(int64(c.X), int64(c.Y))
	}
	return ceilingVertex(int64(c.X), int64(c.Y))
}

func (v reflexVertex) sectionEnd() sectionEnd { return sectionEndAt(v.x, v.mark^v.flip()) }
