package route

import (
	"slices"

	"l1sp/internal/space"
)

// A post is a corner of the floor or of the ceiling, round which a taut path may turn.
type post struct {
	x int64
	// mark is the height of a floor post, and the complement of that of a ceiling post,
	// which is negative.
	mark int64
}

func floorPost(x, y int64) post   { return post{x, y} }
func ceilingPost(x, y int64) post { return post{x, ^y} }

// flip turns a mark into a height and back, by exclusive or.
func (p post) flip() int64 { return p.mark >> 63 }

func (p post) rim() int   { return lower + int(p.flip()) }
func (p post) knot() knot { return knotAt(p.x, p.mark^p.flip()) }
func (p post) xy() xy     { return xyAt(p.x, p.mark^p.flip()) }

// push returns the height nearest to y that passes over a floor post, or under a ceiling post.
func (p post) push(y int64) int64 { return max(y^p.flip(), p.mark) ^ p.flip() }

// appendPosts appends posts, in reverse if backward is 1.
func appendPosts(dst, posts []post, backward uint8) []post {
	n := len(dst)
	dst = slices.Grow(dst, len(posts))[:n+len(posts)]
	at, step := n+int(backward)*(len(posts)-1), 1-2*int(backward)
	for _, p := range posts {
		dst[at] = p
		at += step
	}
	return dst
}

// appendOpening appends the two posts between which a path passes two facing walls.
func appendOpening(dst []post, out, in *space.Wall) []post {
	return append(dst, floorPost(in.X, max(out.Lo, in.Lo)), ceilingPost(in.X, min(out.Hi, in.Hi)))
}
