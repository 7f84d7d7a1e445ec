package core

import (
	"l1sp/internal/groups"
	"l1sp/internal/index"
	"l1sp/internal/space"
)

// CutLineWalls tells where the space meets the cut-lines. To derive it takes all regions and all
// bands, so the file of a large core holds it.
type CutLineWalls struct {
	// The walls on cut-line j are walls[first[j]:first[j+1]], in the order of their regions.
	first []int32
	walls []space.WallID
	// Walled gives each cut-line one that has walls, on which corridors end. That is itself,
	// unless it only splits a band, and then the cut-line at the band's right end. A way has
	// crossed the band when it has come there from the left, and has yet to from the right.
	Walled []space.CutLineID
}

// On returns the walls on a cut-line.
func (w *CutLineWalls) On(j space.CutLineID) []space.WallID { return w.walls[w.first[j]:w.first[j+1]] }

// findWalls needs the regions and the bands unpacked.
func (c *Core) findWalls(s *space.Space) *CutLineWalls {
	on := groups.New(len(c.X), s.EachCutLineWall)
	w := &CutLineWalls{first: make([]int32, len(c.X)+1), Walled: make([]space.CutLineID, len(c.X))}
	w.walls = make([]space.WallID, 0, 2*len(s.Regions))
	for j := range w.Walled {
		w.walls = append(w.walls, on.Of(j)...)
		w.first[j+1], w.Walled[j] = int32(len(w.walls)), space.CutLineID(j)
	}
	for i := range c.Bands {
		if left := c.Bands[i].Ends[space.Left]; len(w.On(left)) == 0 {
			w.Walled[left] = c.Bands[i].Ends[space.Right]
		}
	}
	return w
}

func (w *CutLineWalls) code(codec *index.Codec) {
	index.Array(codec, &w.first)
	index.Array(codec, &w.walls)
	index.Array(codec, &w.Walled)
}

// WallSection returns the section of the CutLineWalls, given the space that the core stands for.
func (c *Core) WallSection(s *space.Space) index.Section {
	return index.Encode(wallSection, c.findWalls(s).code)
}

func (c *Core) openWalls(f *index.File) (*CutLineWalls, error) {
	if !f.Has(wallSection) {
		if err := c.Unpack(); err != nil {
			return nil, err
		}
		return c.findWalls(c.Space), nil
	}
	w := new(CutLineWalls)
	if err := f.Decode(wallSection, w.code); err != nil {
		return nil, err
	}
	if !index.Offsets(w.first, len(c.X), len(w.walls)) || !index.AllWithin(w.walls, 0, index.Count(c.Space.Walls)) ||
		len(w.Walled) != len(c.X) || !index.AllWithin(w.Walled, 0, index.Count(c.X)) {
		return nil, index.Invalid("the list of walls")
	}
	return w, nil
}
