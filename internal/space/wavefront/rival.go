package wavefront

import (
	"context"

	"l1sp/internal/space"
)

// A Rival is a finished search, against which another one races.
type Rival struct {
	Front *Front
	// Lead is by how much the rival may be ahead before a path gives up.
	Lead int64
}

// Race is Spread, but a path ends where the rival is more than its lead ahead. Distances are thus
// right just where it is not. A rival without a front is never ahead.
func (f *Front) Race(ctx context.Context, sources []space.Place, limit int64, rival Rival) error {
	f.rival = rival
	defer func() { f.rival = Rival{} }()
	return f.Spread(ctx, sources, limit)
}

// outruns reports whether the rival is more than its lead ahead of a traveller on a wall.
func (r Rival) outruns(at space.Place, w space.WallID) bool {
	if r.Front == nil || r.Front.chordOf[w] == 0 {
		return false
	}
	c := r.Front.chords[r.Front.chordOf[w]-1]
	return c.beats(c.above(at.Y), at.Y, at.Cost-r.Lead-1)
}
