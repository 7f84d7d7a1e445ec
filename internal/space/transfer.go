package space

// A Transfer is the cheapest way through a chain of trapezoids, as a function of
// the height at which a traveller enters it. The traveller changes height only
// when forced, so the chain acts like one wall: the height is clamped to
// [Lo, Hi], which costs the move, and then rises by Shift at the price of Cost.
// Any other point of the far chord costs its difference in height more.
//
//	---.        .---             ---.      .--------
//	    '------'  Hi                 '----'  .------  Lo + Shift
//	      .--.    Lo          Lo = Hi       /
//	-----'    '-----             ----------'
//
// Lo < Hi means that a horizontal line runs through the whole chain; Shift is
// then zero and Cost is the chain's width.
type Transfer struct{ Lo, Hi, Shift, Cost int64 }

// Clamp returns the transfer that passes through the wall.
func (w Wall) Clamp() Transfer { return Transfer{Lo: w.Lo, Hi: w.Hi} }

// Apply returns the height at which a traveller who enters at y leaves, and the cost.
func (t Transfer) Apply(y int64) (exit, cost int64) {
	clamped := min(max(y, t.Lo), t.Hi)
	return clamped + t.Shift, t.Cost + Abs(y-clamped)
}

// Then returns the transfer of t followed by next.
func (t Transfer) Then(next Transfer) Transfer {
	lo := min(max(next.Lo-t.Shift, t.Lo), t.Hi)
	hi := min(max(next.Hi-t.Shift, t.Lo), t.Hi)
	// If lo < hi nothing more is forced in between; if not, all travellers pass lo.
	exit, cost := next.Apply(lo + t.Shift)
	return Transfer{Lo: lo, Hi: hi, Shift: exit - lo, Cost: t.Cost + cost}
}
