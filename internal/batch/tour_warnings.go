package batch

import (
	"math"
	"slices"

	"l1sp"
)

// cutOff returns the positions of the stops outside the largest set that paths join both ways.
func (j *tourJob) cutOff(stops []l1sp.Spot) ([]int, error) {
	// All stops move as sites do.
	options := j.Options
	options.Snap = j.sites().limit
	ix, err := j.Index.With(options)
	if err != nil {
		return nil, err
	}
	all := make([]int, len(stops))
	for i := range all {
		all[i] = i
	}
	// A blocked stop may meet stops that cannot meet each other, so the free ones lead.
	unsnapped, err := j.Index.With(j.withoutSnapping())
	if err != nil {
		return nil, err
	}
	var free, blocked, largest []int
	for i, stop := range stops {
		if unsnapped.Spots().Check(stop) == nil {
			free = append(free, i)
		} else {
			blocked = append(blocked, i)
		}
	}
	for leaders := append(free, blocked...); len(leaders) > 0; {
		joined, err := joinedTo(ix, stops[leaders[0]], stops)
		if err != nil {
			return nil, err
		}
		if len(joined) > len(largest) && len(joined) < len(stops) {
			largest = joined
		}
		leaders = without(leaders[1:], joined)
	}
	return without(all, largest), nil
}

func (j *tourJob) withoutSnapping() l1sp.QueryOptions {
	options := j.Options
	options.Snap, options.SnapSites = 0, 0
	return options
}

// joinedTo returns the positions of the stops to which a path leads from a point, and back.
func joinedTo(ix *l1sp.Index, from l1sp.Spot, stops []l1sp.Spot) (joined []int, err error) {
	pairs, distances := make([]l1sp.SpotPair, 0, 2*len(stops)), make([]float64, 2*len(stops))
	for _, stop := range stops {
		pairs = append(pairs, l1sp.SpotPair{S: from, T: stop}, l1sp.SpotPair{S: stop, T: from})
	}
	err = ix.Spots().Distances(pairs, distances)
	for i := range stops {
		if distances[2*i]+distances[2*i+1] < math.Inf(1) {
			joined = append(joined, i)
		}
	}
	return joined, err
}

// without deletes from some positions those of a sorted list.
func without(positions, sorted []int) []int {
	return slices.DeleteFunc(positions, func(i int) bool {
		_, found := slices.BinarySearch(sorted, i)
		return found
	})
}

// warn names the points of a group that are cut off, and counts those that passed over.
func (j *groupJob) warn(g *group, cutOff, passedOver []int) {
	nameOf := func(stop int) string {
		switch {
		case g.lines[stop] > 0:
			return j.name
		case stop == 0:
			return "--depot"
		}
		return "--end"
	}
	for _, stop := range cutOff {
		j.Log.Note(nameOf(stop), g.lines[stop], "the "+j.kind.point+" "+j.building().spotText(g.stops[stop])+
			" is cut off from the others, so the "+j.kind.whole+" is inf; leave it out, or open a way to it")
	}
	for _, stop := range passedOver {
		j.Log.passOvers.add(nameOf(stop), g.lines[stop], j.building(), g.stops[stop])
	}
}
