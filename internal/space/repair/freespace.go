package repair

import (
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/groups"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// sweepsPerVertex is about how often the weld and the overlay visit a vertex. It
// scales their progress.
const sweepsPerVertex = 5

// A repairer is one goroutine's means to weld and overlay the polygons of polygon sets.
type repairer struct {
	welder     welder
	overlay    overlay
	polygonSet polygonSet // scratch for an island
}

// newRepairer serves a map with so many vertices in all.
func (c workers) newRepairer(l *lattice, p precision, vertices int) *repairer {
	return &repairer{welder: c.newWelder(l, p, vertices), overlay: c.newOverlay()}
}

// freeSpace returns the boundary of free space and, on the open plane, the box of
// the obstacles. It overwrites the polygon set.
func (j *job) freeSpace(s *polygonSet, l *lattice, p precision) ([]piece, geom.Box, error) {
	vertices := len(s.rings.points)
	j.meter.begin("repairing the polygons", sweepsPerVertex*vertices)
	main := j.newRepairer(l, p, vertices)
	main.welder.mergeVertices(s.rings)
	margin := 2 * p.units(p.reach())
	islands, others := j.findIslands(s, margin)

	repairers := parallel.NewScratch(j.threads, func() *repairer { return j.alone().newRepairer(l, p, vertices) })
	mended, err := j.mendIslands(s, &islands, margin, repairers)
	if err != nil {
		return nil, geom.Box{}, err
	}
	shores := make([]vec, islands.Len()) // a vertex of each island
	for i := range shores {
		shores[i] = s.vertices(s.polygons[islands.Of(i)[0]])[0]
	}
	if len(shores) > 0 {
		main.polygonSet.extract(s, others)
		*s = main.polygonSet
	}
	free, box, err := j.mendMainland(s, main, l)

	all := []*repairer{main}
	for worker := range min(parallel.Workers(j.threads), len(mended)) {
		all = append(all, repairers.Of(worker))
	}
	if tooMany := j.tally(all); tooMany != nil {
		return nil, box, tooMany
	}
	if err != nil {
		return nil, box, err
	}
	if free, err = j.addIslands(free, mended, shores); err != nil {
		return nil, box, err
	}
	if j.open {
		for _, batch := range mended {
			box = box.Union(l.box(batch.pieces))
		}
		if box.Empty() {
			box = j.fenced
		}
	}
	j.meter.end()
	return free, box, nil
}

// tally fills the report from the repairers, and holds their sums to the limits.
func (j *job) tally(repairers []*repairer) error {
	var welded []vec
	var crossed, spent int
	for _, m := range repairers {
		j.report.SkippedRings += m.overlay.skipped
		j.report.Crossings += m.overlay.sweep.crossings
		welded = append(welded, m.welder.welded...)
		crossed += m.welder.crossings()
		spent += m.welder.spent()
	}
	slices.SortFunc(welded, vec.compare)
	j.report.Welded = len(slices.Compact(welded))
	if max(j.report.Crossings, crossed) > j.maxCrossings || spent > repairers[0].welder.budget {
		return ErrCrossings
	}
	return nil
}

// mendMainland returns the boundary of free space without the islands and, on the
// open plane, the box of the other obstacles.
func (j *job) mendMainland(s *polygonSet, m *repairer, l *lattice) (free []piece, box geom.Box, err error) {
	box = geom.NoBox()
	if s.rings, err = m.welder.bend(s.rings, false); err != nil {
		return nil, box, err
	}
	m.welder.release()
	o := &m.overlay
	var roles [roleCount][]piece
	for name := range roleCount {
		roles[name] = o.polygons(s, s.inRole(name))
	}
	base, blocked, opened, within := roles[baseRole], roles[blockedRole], roles[openedRole], roles[withinRole]
	several := len(s.inRole(baseRole)) > 1
	*s, m.polygonSet = polygonSet{}, polygonSet{}

	none := ErrNoArea // why there is no free space, if there is none
	if j.Obstacles {
		obstacles := append(base, blocked...)
		if len(opened) > 0 {
			obstacles = o.combine(obstacles, opened, subjectOnly)
		}
		box = l.box(obstacles)
		free, none = o.combine(obstacles, within, maskOnly), ErrNoOverlap
	} else {
		if free = base; several {
			free, j.report.Vanished = o.unite(base)
		}
		if len(free) > 0 && len(blocked) > 0 {
			if free = o.combine(free, blocked, subjectOnly); len(j.Blocked) > 0 {
				none = ErrAllBlocked
			}
		}
		if len(opened) > 0 {
			free = o.combine(free, opened, either)
		}
		if len(free) > 0 && j.Within != nil {
			free, none = o.combine(free, within, both), ErrNoOverlap
		}
	}
	if o.release(); o.err != nil {
		return nil, box, o.err
	}
	if free, err = j.settle(free, m.welder.precision); err == nil && len(free) == 0 {
		err = none
	}
	return free, box, err
}

// An islandBatch holds the boundaries of consecutive islands, end to end.
type islandBatch struct {
	pieces []piece
	ends   []int
}

// mendIslands returns the boundary of each island's obstacles.
func (j *job) mendIslands(s *polygonSet, islands *groups.Set[int32], margin int64, repairers *parallel.Scratch[repairer]) ([]islandBatch, error) {
	const size = 256
	batches := make([]islandBatch, (islands.Len()+size-1)/size)
	err := j.chunks(islands.Len(), size, func(worker, from, to int) (err error) {
		vertices := 0
		for i := from; i < to; i++ {
			for _, p := range islands.Of(i) {
				vertices += len(s.vertices(s.polygons[p]))
			}
		}
		batch := islandBatch{make([]piece, 0, vertices), make([]int, 0, to-from)}
		for i := from; i < to && err == nil; i++ {
			batch.pieces, err = repairers.Of(worker).mendIsland(batch.pieces, s, islands.Of(i), margin)
			batch.ends = append(batch.ends, len(batch.pieces))
		}
		batches[from/size] = batch
		j.meter.advance(sweepsPerVertex * vertices)
		return err
	})
	return batches, err
}

// mendIsland appends the boundary of the union of some polygons.
func (m *repairer) mendIsland(dst []piece, from *polygonSet, polygons []int32, margin int64) ([]piece, error) {
	if p := from.polygons[polygons[0]]; len(polygons) == 1 && p.end == p.first+1 {
		if dst, ok := appendIfPlain(dst, from.vertices(p), margin); ok {
			return dst, nil
		}
	}
	s, o := &m.polygonSet, &m.overlay
	s.extract(from, polygons)
	var err error
	if s.rings, err = m.welder.bend(s.rings, false); err != nil {
		return nil, err
	}
	union := o.polygons(s, s.polygons)
	if len(polygons) > 1 {
		union = o.combine(union, nil, positive)
	}
	if o.err != nil {
		return nil, o.err
	}
	union, err = o.sweep.workers.settle(union, m.welder.precision)
	return append(dst, union...), err
}

// addIslands returns the boundary of the mainland's free space less the islands
// that lie in it, given a point of each island.
func (j *job) addIslands(free []piece, batches []islandBatch, shores []vec) ([]piece, error) {
	if len(shores) == 0 {
		return free, nil
	}
	inside := make([]bool, len(shores))
	s := sweep{workers: j.alone()}
	for s.begin(free, shores); s.next(); {
		for _, island := range s.stops {
			inside[island] = s.below != nil && positive(s.below.above)
		}
	}
	if s.err != nil {
		return nil, s.err
	}

	total := len(free)
	for _, batch := range batches {
		total += len(batch.pieces)
	}
	if err := memory.Check(int64(total) * pieceBytes); err != nil {
		return nil, err
	}
	all := append(make([]piece, 0, total), free...)
	for _, batch := range batches {
		from := 0
		for i, to := range batch.ends {
			for ; from < to && inside[i]; from++ {
				p := batch.pieces[from]
				p.weight = winding{subject: -p.weight.subject}
				all = append(all, p)
			}
			from = to
		}
		inside = inside[len(batch.ends):]
	}
	return all, nil
}
