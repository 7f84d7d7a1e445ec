package batch

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"l1sp"
	"l1sp/internal/format/answers"
)

// ErrNoLimit refuses catchments without a distance on the open plane.
var ErrNoLimit = fmt.Errorf("catchments need a limit: %w", l1sp.ErrUnbounded)

// Catchments writes, for each distance, the zone of each site: what is nearest to it or, with each,
// all that it reaches. Without distances there is no limit. A site that is unreadable or not free
// keeps its number, gets an empty zone, and is logged as failed.
func (j *Job) Catchments(ctx context.Context, sites Input, distances []float64, each bool) error {
	if len(distances) == 0 && j.Index.Info().OpenPlane {
		return j.indexError(ErrNoLimit)
	}
	list, spots, err := j.readSites(sites, false, j.writesRecords())
	if err != nil {
		return err
	}
	if len(distances) == 0 {
		distances = []float64{math.Inf(1)}
	}
	b := j.building()
	table, err := j.newTable(own("distance"), j.siteColumns(list), b.storeyColumn("storey"), own("area"), answers.PolygonsColumn(j.Form))
	if err != nil {
		return err
	}
	doc := j.newDocument()
	var line []byte
	var passedOver []int
	for _, distance := range distances {
		zones, err := j.Index.Spots().Catchments(ctx, spots, distance, l1sp.CatchmentOptions{Each: each, Threads: j.Threads, PassedOver: &passedOver})
		if err != nil {
			return j.indexError(err)
		}
		for _, site := range passedOver {
			list.passOvers.marked[site].Store(true)
		}
		for site, byStorey := range zones {
			for _, storey := range storeysServed(byStorey, spots[site].Storey) {
				line = j.appendCatchment(line[:0], table, list, site, storey, byStorey[storey])
				if _, err := doc.Write(line); err != nil {
					return err
				}
			}
		}
	}
	j.logPassOvers(list)
	return doc.Close()
}

// storeysServed returns the storeys on which a site has a zone, or else just its own.
func storeysServed(zones []l1sp.Zone, own int) (storeys []int) {
	for storey, zone := range zones {
		if len(zone.Polygons) > 0 {
			storeys = append(storeys, storey)
		}
	}
	if storeys == nil {
		return []int{min(max(own, 0), len(zones)-1)}
	}
	return storeys
}

// siteColumns returns the columns that tell a site of a list: its number, its place and its own.
func (j *Job) siteColumns(list *List) []answers.Column {
	return slices.Concat(own("site"), j.building().spotColumns("site_x", "site_y", "site_storey"), carried("site_", list.Columns))
}

// appendCatchment appends a record of the table or, if that is nil, a line of text.
func (j *Job) appendCatchment(dst []byte, table *answers.Table, list *List, site, storey int, zone l1sp.Zone) []byte {
	hasLimit := !math.IsInf(zone.Distance, 1)
	if table == nil {
		if hasLimit {
			dst = j.Numbers.AppendExact(dst, zone.Distance)
		} else {
			dst = j.Numbers.AppendDistance(dst, zone.Distance)
		}
		dst = strconv.AppendInt(append(dst, '\t'), int64(site+1), 10)
		return j.endZoneLine(append(dst, '\t'), storey, zone)
	}
	r := table.Begin(dst)
	if hasLimit {
		r.Exact(zone.Distance)
	} else {
		r.Null()
	}
	r.Int(site + 1)
	j.building().addSpot(&r, list.Spot(site))
	r.Text(list.AppendFields(nil, site)...)
	return j.endZoneRecord(&r, storey, zone)
}
