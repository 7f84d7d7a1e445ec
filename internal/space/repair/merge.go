package repair

// mergeVertices moves the vertices that share a cluster on both axes, and
// belong to more than one ring, to the first of them.
func (w *welder) mergeVertices(rings ringSet[vec]) {
	xs, ys := leaders(w.lattice.x.near, w.units(w.merge)), leaders(w.lattice.y.near, w.units(w.merge))
	if len(xs)+len(ys) == 0 {
		return
	}
	w.setOwners(rings, false)
	knots := map[vec][]int32{}
	for i, v := range rings.points {
		x, nearX := xs[v.x]
		y, nearY := ys[v.y]
		if nearX {
			v.x = x
		}
		if nearY {
			v.y = y
		}
		if nearX || nearY {
			knots[v] = append(knots[v], int32(i))
		}
	}
	for _, knot := range knots {
		if w.ownerOf(knot) != severalRings {
			continue
		}
		first := rings.points[knot[0]]
		for _, i := range knot {
			if rings.points[i] != first {
				rings.points[i] = first
				w.welded = append(w.welded, first)
			}
		}
	}
}

// leaders maps each value that shares a cluster to the cluster's least.
func leaders(sorted []int64, width int64) map[int64]int64 {
	leader := map[int64]int64{}
	for run := range clusters(sorted, width) {
		if len(run) > 1 {
			for _, v := range run {
				leader[v] = run[0]
			}
		}
	}
	return leader
}
