package maps

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"l1sp/internal/format/features"
)

// ListSeparator parts the items of a list in one property, as in OpenStreetMap's "0;1".
const ListSeparator = ";"

// Items returns the items of a value that is a list, and else the value alone.
func Items(v features.Value) []features.Value {
	if !strings.Contains(v.Text, ListSeparator) {
		return []features.Value{v}
	}
	var items []features.Value
	for item := range strings.SplitSeq(v.Text, ListSeparator) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, tableValue(item))
		}
	}
	return items
}

var rangeForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(-?\d{1,6}) *[-–] *(-?\d{1,6})$`)
})

// StoreyRange reads a range of storeys, such as "0-3" or "-2--1".
func StoreyRange(s string) (lowest, highest int, ok bool) {
	ends := rangeForm().FindStringSubmatch(s)
	if ends == nil {
		return 0, 0, false
	}
	a, _ := strconv.Atoi(ends[1]) // the form allows no fault
	b, _ := strconv.Atoi(ends[2])
	return min(a, b), max(a, b), true
}
