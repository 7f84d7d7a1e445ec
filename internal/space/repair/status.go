package repair

// A status keeps the sweep edges that the sweep line cuts, from the bottom. It is a
// treap whose seats are also a linked list. Unlike a keyed container it inserts
// and removes by position, and lets sweep edges swap seats where they cross.
type status struct {
	root, bottom *seat
	spare        *seat // linked by up
	random       uint64
}

type seat struct {
	sweepEdge *sweepEdge
	child     [2]*seat // lower, upper
	parent    *seat
	down, up  *seat
	priority  uint64
}

// below returns the highest seat whose sweep edge passes strictly below p, or nil.
func (t *status) below(p position) *seat {
	var found *seat
	for n := t.root; n != nil; {
		if n.sweepEdge.side(p) > 0 {
			found, n = n, n.child[1]
		} else {
			n = n.child[0]
		}
	}
	return found
}

// next returns the seat above n, or the lowest one if n is nil.
func (t *status) next(n *seat) *seat {
	if n == nil {
		return t.bottom
	}
	return n.up
}

// insert adds an empty seat just above down, or at the bottom if down is nil.
func (t *status) insert(down *seat) *seat {
	n := t.spare
	if n == nil {
		n = new(seat)
	} else {
		t.spare = n.up
	}
	t.random = t.random*6364136223846793005 + 1442695040888963407
	up := t.next(down)
	*n = seat{down: down, up: up, priority: t.random}
	t.link(down, n)
	t.link(n, up)
	switch {
	case down != nil && down.child[1] == nil:
		down.child[1], n.parent = n, down
	case up != nil:
		up.child[0], n.parent = n, up
	default:
		t.root = n
	}
	for n.parent != nil && n.parent.priority < n.priority {
		t.lift(n)
	}
	return n
}

func (t *status) remove(n *seat) {
	for n.child[0] != nil && n.child[1] != nil {
		if n.child[0].priority > n.child[1].priority {
			t.lift(n.child[0])
		} else {
			t.lift(n.child[1])
		}
	}
	if n.child[0] != nil {
		t.replace(n, n.child[0])
	} else {
		t.replace(n, n.child[1])
	}
	t.link(n.down, n.up)
	n.up, t.spare = t.spare, n
}

func (t *status) link(down, up *seat) {
	if down == nil {
		t.bottom = up
	} else {
		down.up = up
	}
	if up != nil {
		up.down = down
	}
}

// lift rotates n above its parent.
func (t *status) lift(n *seat) {
	p, side := n.parent, 0
	if p.child[1] == n {
		side = 1
	}
	t.replace(p, n)
	inner := n.child[1-side]
	p.child[side] = inner
	if inner != nil {
		inner.parent = p
	}
	n.child[1-side], p.parent = p, n
}

// replace hangs n, which may be nil, where old hangs.
func (t *status) replace(old, n *seat) {
	p := old.parent
	switch {
	case p == nil:
		t.root = n
	case p.child[0] == old:
		p.child[0] = n
	default:
		p.child[1] = n
	}
	if n != nil {
		n.parent = p
	}
}
