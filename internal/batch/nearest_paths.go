package batch

import (
	"cmp"

	"l1sp"
)

// sitePaths finds the routes between a point and its nearest sites, on one goroutine.
type sitePaths struct {
	querier l1sp.SpotQuerier
	job     *Job
	style   l1sp.PathStyle
	pairs   []l1sp.SpotPair
	routes  []route
}

// viewForSitePaths returns the index on which a path has the length that Nearest gives. A path that
// starts at its site needs the two limits of snapping the other way round.
func (j *Job) viewForSitePaths() (*l1sp.Index, error) {
	opt := j.Options
	siteLimit := cmp.Or(opt.SnapSites, opt.Snap)
	if !opt.Outward || siteLimit == opt.Snap {
		return j.Index, nil
	}
	opt.Snap, opt.SnapSites = siteLimit, opt.Snap
	return j.Index.With(opt)
}

// find sets routes[i] to that of found[i]. It leads to the site, or from it under Outward.
func (s *sitePaths) find(p l1sp.Spot, found []l1sp.Neighbour, sites *List) error {
	s.pairs = s.pairs[:0]
	for _, n := range found {
		pair := l1sp.SpotPair{S: p, T: sites.Spot(n.Site)}
		if s.job.Options.Outward {
			pair.S, pair.T = pair.T, pair.S
		}
		s.pairs = append(s.pairs, pair)
	}
	for len(s.routes) < len(found) {
		s.routes = append(s.routes, route{})
	}
	return s.querier.Paths(s.pairs, s.style, func(i int, path l1sp.Route) error {
		s.job.building().setRoute(&s.routes[i], path)
		return nil
	})
}
