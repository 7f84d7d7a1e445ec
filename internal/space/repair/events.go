package repair

// An event is a position ahead of the sweep where a piece of a sweep edge ends, or
// where the sweep edge crosses another.
type event struct {
	at        position
	sweepEdge *sweepEdge
	weight    winding // of the piece that ends; zero at a crossing
}

// before is position.before with the common case small enough to be inlined.
func (e *event) before(f *event) bool {
	return e.at.x < f.at.x || e.at.x == f.at.x && e.at.before(f.at)
}

// An eventQueue is a binary heap of events, the earliest first. It cannot be a
// graph.Heap, whose keys are single integers: positions are ordered by fractions.
type eventQueue []event

func (a *eventQueue) push(e event) {
	*a = append(*a, e)
	a.rise(len(*a)-1, e)
}

func (a *eventQueue) rise(i int, e event) {
	h := *a
	for i > 0 && e.before(&h[(i-1)/2]) {
		h[i] = h[(i-1)/2]
		i = (i - 1) / 2
	}
	h[i] = e
}

func (a *eventQueue) pop() event {
	h := *a
	top, n := h[0], len(h)-1
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h[child+1].before(&h[child]) {
			child++
		}
		h[i], i = h[child], child
	}
	a.rise(i, h[n])
	*a = h[:n]
	return top
}
