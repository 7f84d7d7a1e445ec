package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"l1sp"
	"l1sp/internal/batch"
	"l1sp/internal/draw"
)

// Long before these limits, a picture shows nothing but ink.
const (
	maxDrawnPairs = 20_000 // or stops
	maxDrawnZones = 12
)

// A survey reads the files of a picture, and warns as their commands do.
type survey struct {
	*draw.Survey
	job *batch.Job
}

func (s *survey) indexError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", s.job.IndexName, err)
}

func (f *drawFlags) survey(ctx context.Context, job *batch.Job, inputs []batch.Input) (*survey, error) {
	s := &survey{Survey: draw.NewSurvey(job.Index, job.Options), job: job}
	s.AddLinksAndAreas(batch.NameOf)
	err := s.indexError(s.Err())
	switch {
	case err != nil:
	case f.tour:
		paths := batch.QueryOptions{Style: f.style}
		err = s.addTours(inputs[0], batch.TourOptions{QueryOptions: paths, End: f.ends.end, Depot: f.ends.depot, By: f.by})
	case f.network:
		err = s.addNetworks(ctx, inputs[0], f.by)
	case f.readsSites():
		err = s.addReach(ctx, inputs[0], f.reach, f.bySite)
	case len(inputs) > 0:
		err = s.addPairs(inputs[0], f.style)
	}
	if err != nil {
		return nil, err
	}
	if f.graph {
		s.AddGraph()
	}
	if f.from != nil {
		s.addField(f.source)
	}
	return s, nil
}

func (s *survey) addPairs(in batch.Input, style l1sp.PathStyle) error {
	pairs, err := s.job.ReadPairs(in, maxDrawnPairs)
	if err != nil {
		return err
	}
	// The first of the other columns names a pair. In a Moving AI scenario that
	// is the bucket, which names nothing.
	named := len(pairs.Columns) > 0 && pairs.Columns[0] != "bucket"
	for _, row := range pairs.List {
		if row.Fault != nil {
			continue
		}
		name := ""
		if named && len(row.Fields) > 0 {
			name = string(row.Fields[0])
		}
		if route := s.AddRoute(name, row.Spots(), style); route.S.Blocked || route.T.Blocked {
			s.job.Log.Fail(in.Name, row.Line, s.job.WhyNoAnswer(row.Spots()))
		}
	}
	return nil
}

func (s *survey) addTours(in batch.Input, opt batch.TourOptions) error {
	tours, err := s.job.DrawnTours(in, opt, maxDrawnPairs)
	for _, t := range tours {
		route := draw.Route{Name: t.Name, Distance: t.Length, Paths: draw.PathsOf(t.Route)}
		for visit, stop := range t.Order {
			route.Stops = append(route.Stops, draw.EndOf(t.Stops[stop], t.Waypoints[visit]))
		}
		if route.Stops == nil {
			route.Stops = s.LocateAll(t.Stops) // in no order, since there is no tour
		}
		s.Routes = append(s.Routes, route)
	}
	return err
}

func (s *survey) addNetworks(ctx context.Context, in batch.Input, by string) error {
	networks, err := s.job.DrawnNetworks(ctx, in, by)
	for _, n := range networks {
		s.AddNetwork(n.Name, n.Pins, n.SpotNetwork)
	}
	return err
}

// addField colours free space by the distance from the point of --from.
func (s *survey) addField(from l1sp.Spot) {
	s.AddField(from)
	if s.Field.Source.Blocked {
		warn("--from: (%v, %v) is not in free space, so nothing is coloured; move it, or let --snap D reach further", from.X, from.Y)
	}
}

func (s *survey) addReach(ctx context.Context, in batch.Input, asked reachFlags, bySite catchmentFlags) error {
	list, err := s.job.ReadPoints(in, "site", bySite.given())
	if err != nil {
		return err
	}
	if len(list.Points) == 0 {
		return fmt.Errorf(`%s: the file holds no points; write one to a line, as "x y"`, in.Name)
	}
	sites, err := list.Spots()
	if err != nil {
		return err
	}
	s.Reach = &draw.Reach{Sites: s.LocateAll(sites), Beyond: asked.beyond}
	if asked.farthest {
		farthest, err := s.job.Index.Spots().Farthest(ctx, sites)
		if err != nil {
			return s.indexError(err)
		}
		if at := draw.SpotOf(farthest.At); at.Finite() {
			s.Reach.Farthest, s.Reach.FarthestDistance = &at, farthest.Distance
		}
	}
	if bySite.given() {
		return s.addCatchments(ctx, list, sites, asked.distances, bySite.each)
	}
	if len(asked.distances) == 0 {
		return nil
	}
	distances := slices.Compact(slices.Sorted(slices.Values(asked.distances)))
	zones, err := s.job.Index.Spots().Reach(ctx, sites, distances, l1sp.ReachOptions{Beyond: asked.beyond, Threads: s.job.Threads})
	for i, byStorey := range zones {
		s.Reach.Zones = append(s.Reach.Zones, draw.Zone{Distance: distances[i], Regions: draw.RegionsOf(byStorey)})
	}
	return s.indexError(err)
}

// addCatchments takes one distance at most. A site is named by its first other column, or else by its number.
func (s *survey) addCatchments(ctx context.Context, list *batch.List, sites []l1sp.Spot, distances []float64, each bool) error {
	limit := math.Inf(1)
	if len(distances) > 0 {
		limit = distances[0]
	} else if s.job.Index.Info().OpenPlane {
		return usagef("%s: catchments on the open plane need a limit; give --reach D, or build the index with --within", s.job.IndexName)
	}
	zones, err := s.job.Index.Spots().Catchments(ctx, sites, limit, l1sp.CatchmentOptions{Each: each, Threads: s.job.Threads})
	for site, byStorey := range zones {
		name := ""
		if len(list.Columns) > 0 {
			name = string(list.AppendFields(nil, site)[0])
		}
		for _, end := range s.LocateAll(sites[site : site+1]) {
			s.Reach.Catchments = append(s.Reach.Catchments, draw.Catchment{Name: cmp.Or(name, strconv.Itoa(site+1)), Site: end, Regions: draw.RegionsOf(byStorey)})
		}
	}
	s.Reach.Limit = limit
	return s.indexError(err)
}
