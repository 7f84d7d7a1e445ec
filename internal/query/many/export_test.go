package many

import "l1sp/internal/geom"

// TargetsByField prepares targets in the way that only very many otherwise get.
func (s *Solver) TargetsByField(points []geom.Point) (*Targets, error) {
	return s.newTargets(points, false)
}

// SitesByRowsFirst prepares sites as on a large map, where rows answer the first points.
func (s *Solver) SitesByRowsFirst(points []geom.Point, k, rows int) (*Sites, error) {
	return s.newSites(points, k, rows+1)
}
