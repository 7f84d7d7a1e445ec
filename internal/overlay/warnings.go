package overlay

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// warnOfLoneStoreys names the storeys that links do not join to the largest group of storeys.
func (in *Input) warnOfLoneStoreys() []string {
	group := make([]int, len(in.Storeys)) // each is named by one of its storeys
	for storey := range group {
		group[storey] = storey
	}
	for _, l := range in.Links {
		kept, dropped := group[l.From.Storey], group[l.To.Storey]
		for storey := 0; kept != dropped && storey < len(group); storey++ {
			if group[storey] == dropped {
				group[storey] = kept
			}
		}
	}
	sizes := make([]int, len(group))
	for _, g := range group {
		sizes[g]++
	}
	largest := slices.Index(sizes, slices.Max(sizes))
	var lone []string
	for storey, g := range group {
		if g != largest {
			lone = append(lone, in.Storeys[storey].Name)
		}
	}
	if len(lone) == 0 {
		return nil
	}
	noun := "storey"
	if len(lone) > 1 {
		noun = "storeys"
	}
	return []string{fmt.Sprintf("no link joins %s %s to storey %q, so no path leads between them; add stairs or a lift as links",
		noun, ListNames(lone), in.Storeys[largest].Name)}
}

// warnOfFreeClimbs names the first link that has no cost of its own, if it pays nothing for the
// storeys that it climbs.
func (in *Input) warnOfFreeClimbs() []string {
	isFree := func(l Link) bool { return math.IsNaN(l.Cost) && l.From.Storey != l.To.Storey }
	first := slices.IndexFunc(in.Links, isFree)
	if in.StoreyCost > 0 || first < 0 {
		return nil
	}
	return []string{fmt.Sprintf("storeys cost nothing to climb, as by the link of %s; give a storey cost, or each link a cost",
		in.Links[first].Source)}
}

// ListNames returns the first of some names, quoted.
func ListNames(names []string) string {
	const most = 20
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, strconv.Quote(name))
	}
	if len(names) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(shown, ", ")
}
