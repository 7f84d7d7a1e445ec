package l1sp

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"l1sp/internal/filter"
	"l1sp/internal/overlay"
)

// Closures tell what QueryOptions.Closed has shut in a view of an index.
type Closures struct {
	// Links has an element for each of Index.Links, and Areas[storey] for each of Index.Areas.
	Links []bool
	Areas [][]bool
	// Warnings name the values of the filters that match nothing.
	Warnings []string
}

// Closures returns those of this view.
func (ix *Index) Closures() Closures {
	if !ix.isBuilding() {
		return Closures{Areas: [][]bool{nil}}
	}
	marks := ix.building.plan.NoClosures()
	if graph := ix.building.closed; graph != nil {
		copy(marks.Links, graph.Closed.Links)
		for storey, areas := range graph.Closed.Areas {
			copy(marks.Areas[storey], areas)
		}
	}
	return Closures{marks.Links, marks.Areas, slices.Clone(ix.building.warnings)}
}

// closeInBuilding applies filters to a new view, and checks that its floors take its options.
func (ix *Index) closeInBuilding(filters string) error {
	c, err := ix.open()
	if err != nil {
		return err
	}
	if strings.TrimSpace(filters) != "" {
		var marks overlay.Closures
		if marks, ix.building.warnings, err = closuresOf(ix.building.plan, filters); err != nil {
			return err
		}
		if ix.building.closed, err = c.graph.Closing(marks); err != nil {
			return err
		}
	}
	return ix.inBuilding(func(s *overlay.Solver) error {
		if Method(ix.options.Method) != Fastest {
			s.OpenFloors()
		}
		return nil
	})
}

// A closable is a link or an area.
type closable struct {
	properties map[string]string
	isClosed   *bool
}

// closuresOf returns what some filters shut, one on each line, and warnings about them.
func closuresOf(plan *overlay.Plan, filters string) (marks overlay.Closures, warnings []string, err error) {
	marks = plan.NoClosures()
	var all []closable
	for i, link := range plan.Links {
		all = append(all, closable{link.Properties, &marks.Links[i]})
	}
	for storey := range plan.Storeys {
		for i, area := range plan.Storeys[storey].Areas {
			all = append(all, closable{area.Properties, &marks.Areas[storey][i]})
		}
	}
	for line := range strings.Lines(filters) {
		if line = strings.TrimRight(line, "\r\n"); strings.TrimSpace(line) == "" {
			continue
		}
		f, err := filter.Parse(line)
		if err != nil {
			return marks, nil, misuse("%v", err)
		}
		more, err := closeMatching(all, f)
		if err != nil {
			return marks, nil, err
		}
		warnings = append(warnings, more...)
	}
	return marks, warnings, nil
}

// closeMatching shuts what a filter holds for. A value that is missing counts as empty.
func closeMatching(all []closable, f filter.Filter) (warnings []string, err error) {
	present, hasKey := map[string]bool{}, false
	for _, c := range all {
		value, has := c.properties[f.Key]
		hasKey = hasKey || has
		for _, item := range itemsOf(value) {
			present[item] = true
		}
	}
	if !hasKey {
		return nil, noSuchKey(all, f.Key)
	}
	listed := map[string]bool{}
	for _, want := range f.Values {
		// The very text comes first, so that "1.1" does not close aisle "1.10" too.
		if present[want] {
			listed[want] = true
			continue
		}
		matches := false
		for have := range present {
			if filter.Equal(have, false, want) {
				listed[have], matches = true, true
			}
		}
		if !matches {
			warnings = append(warnings, fmt.Sprintf("no link or area has %s=%q; the values are %s", f.Key, want, listOf(present)))
		}
	}
	for _, c := range all {
		isListed := slices.ContainsFunc(itemsOf(c.properties[f.Key]), func(item string) bool { return listed[item] })
		*c.isClosed = *c.isClosed || isListed != f.Negated
	}
	return warnings, nil
}

// itemsOf returns a value and, if it is a list such as "a;b", its items.
func itemsOf(value string) []string {
	items := []string{value}
	if strings.Contains(value, ";") {
		for item := range strings.SplitSeq(value, ";") {
			items = append(items, strings.TrimSpace(item))
		}
	}
	return items
}

func noSuchKey(all []closable, key string) error {
	keys := map[string]bool{}
	for _, c := range all {
		for other := range c.properties {
			keys[other] = true
		}
	}
	if len(keys) == 0 {
		return misuse("nothing can be closed by %q, since the index has no link or area with properties", key)
	}
	return misuse("no link or area has the property %q, only %s", key, listOf(keys))
}

func listOf(words map[string]bool) string { return overlay.ListNames(slices.Sorted(maps.Keys(words))) }
