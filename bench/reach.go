package main

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"l1sp"
	"l1sp/internal/geom"
)

const (
	reachDistance = 500
	reachSites    = 5
)

func (b *bench) reach() {
	table("Reach", fmt.Sprintf("A reach of %d from each of the same %d sites in turn, near the middle of the first city, through the Go package on one thread. "+
		"Times are for a site, after loading: the first round still unpacks parts of the index, and later ones do not.", reachDistance, reachSites),
		"City", "Area reached", "First round", "Later", "/ the first city")
	var sites []l1sp.Point
	var base float64
	b.rows(b.citiesNamed(smallCity, largeCity), func(m *benchMap) []string {
		ix, err := l1sp.Open(b.ours(m).path)
		if !b.check(err) {
			return nil
		}
		defer ix.Close()
		if sites == nil {
			sites = b.centralSites(ix)
		}
		first, area := b.reachFromEach(ix, sites)
		later := first
		for range b.runs {
			seconds, _ := b.reachFromEach(ix, sites)
			later = min(later, seconds)
		}
		growth := b.atMost(over(later, base), 2)
		base = cmp.Or(base, later)
		return []string{figure(area), duration(first), duration(later), growth}
	})
}

// centralSites returns those of some random free points that are nearest to the
// middle of the map.
func (b *bench) centralSites(ix *l1sp.Index) []l1sp.Point {
	sample, err := ix.Sample(1)
	if !b.check(err) {
		return nil
	}
	var points []l1sp.Point
	for p := range sample {
		if points = append(points, p); len(points) == 200 {
			break
		}
	}
	middle := geom.Box{Min: geom.Point(ix.Info().Min), Max: geom.Point(ix.Info().Max)}.Centre()
	slices.SortFunc(points, func(p, q l1sp.Point) int { return cmp.Compare(middle.L1(geom.Point(p)), middle.L1(geom.Point(q))) })
	return points[:reachSites]
}

// reachFromEach returns the mean seconds and the mean area of a reach from one site.
func (b *bench) reachFromEach(ix *l1sp.Index, sites []l1sp.Point) (seconds, area float64) {
	start := time.Now()
	for _, site := range sites {
		zones, err := ix.Reach(b.interrupt, []l1sp.Point{site}, []float64{reachDistance}, l1sp.ReachOptions{Threads: 1})
		if b.check(err) {
			area += zones[0].Area
		}
	}
	return time.Since(start).Seconds() / reachSites, area / reachSites
}
