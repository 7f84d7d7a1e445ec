package maps

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	filters "l1sp/internal/filter"
	"l1sp/internal/format/features"
	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

// A filter is a test of one property, such as "kind=wall,desk" or "kind!=floor".
type filter struct {
	source  string // as it was written
	key     string
	negated bool
	values  []string
	// takesRanges says that a value such as 0-3 stands for the numbers in it too.
	takesRanges bool

	// What the files have shown so far.
	keyMet      bool
	valueMet    []bool // for each of values
	seen        sample // the values of the key
	nearMisses  sample // those that are almost listed
	matchedAny  bool
	matchedKept bool
}

// CheckFilter returns an error unless s has the form of a filter.
func CheckFilter(s string) error {
	_, err := parseFilter(s)
	return err
}

func parseFilter(s string) (*filter, error) {
	f, err := filters.Parse(s)
	if err != nil {
		return nil, err
	}
	return &filter{source: s, key: f.Key, negated: f.Negated, values: f.Values, valueMet: make([]bool, len(f.Values))}, nil
}

// see reports whether the filter lists a value of the key, or any item of it.
func (f *filter) see(v features.Value) (listed bool) {
	f.seen.add(v.Text)
	items := []features.Value{v}
	if strings.Contains(v.Text, ListSeparator) {
		items = append(items, Items(v)...)
	}
	for _, item := range items {
		for i, want := range f.values {
			if equal(item, want) || f.takesRanges && inRange(item.Text, want) {
				f.valueMet[i], listed = true, true
			}
		}
	}
	for _, item := range items {
		isNear := func(want string) bool { return nearlyEqual(item.Text, want) }
		if !listed && item.Kind == features.Text && slices.ContainsFunc(f.values, isNear) {
			f.nearMisses.add(item.Text)
		}
	}
	return listed
}

func inRange(storeys, want string) bool {
	lowest, highest, isRange := StoreyRange(storeys)
	n, isNumber := number.Parse([]byte(want))
	return isRange && isNumber && float64(lowest) <= n && n <= float64(highest)
}

// nearlyEqual reports whether two words differ only in letter case, in the width
// of their letters, or in the spaces and stops at their ends.
func nearlyEqual(a, b string) bool {
	plain := func(s string) string { return strings.Trim(width.Fold.String(s), " \t\u00a0.,;:'\"") }
	return plain(a) != "" && strings.EqualFold(plain(a), plain(b))
}

func equal(v features.Value, want string) bool {
	return filters.Equal(v.Text, v.Kind == features.Text, want)
}

// A sample holds the first different words of a long list, for a message.
type sample []string

const sampleSize = 40

func (s *sample) add(word string) {
	if len(*s) <= sampleSize && !slices.Contains(*s, word) {
		*s = append(*s, word)
	}
}

// Listed words the first few of some values for a message.
func Listed(values []string) string { return sample(values).String() }

func (s sample) String() string {
	var words []string
	for _, word := range s[:min(len(s), sampleSize)] {
		words = append(words, text.Excerpt([]byte(word)))
	}
	if len(s) > sampleSize {
		words = append(words, "and more")
	}
	return strings.Join(words, ", ")
}
