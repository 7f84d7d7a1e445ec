package l1sp

import "l1sp/internal/locate"

// A PassOver tells that a blocked point passed over a nearer part of free space for a farther
// one, in which it meets the other point. Mostly that takes an address past a closed courtyard
// to the street, but it may also take one across a river. SnapToMain rules it out.
type PassOver struct {
	// Position is that of the pair, the target or the site.
	Position int
	// Start and Target say which of the two points did so. A site counts as the target.
	Start, Target bool
}

// AppendPassOvers appends those of the querier's last call of Distances, Paths, Row or Nearest.
func (q *Querier) AppendPassOvers(dst []PassOver) []PassOver {
	if q == nil {
		return dst
	}
	for _, p := range q.passOvers {
		dst = append(dst, PassOver{p.Position, p.Ends&locate.Start != 0, p.Ends&locate.Target != 0})
	}
	return dst
}
