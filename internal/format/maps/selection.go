package maps

import (
	"fmt"
	"slices"

	"l1sp/internal/format/features"
)

// MaxFilters bounds the filters of a selection.
const MaxFilters = 64

// A filterSet has one bit for each filter of a selection.
type filterSet uint64

// A Selection says by their properties what the features of a map are for. It
// serves all files of the map, and notes what it meets in them.
type Selection struct {
	filters []*filter
	// A feature is kept if it matches all of where. It is then opened if it matches
	// any of open, and else blocked if it matches any of block.
	where, block, open filterSet
	keys               sample
}

// NewSelection reads filters of the form KEY=A,B or KEY!=A,B. It returns nil for none.
func NewSelection(where, block, open []string) (*Selection, error) {
	all := slices.Concat(where, block, open)
	if len(all) == 0 {
		return nil, nil
	}
	if len(all) > MaxFilters {
		return nil, fmt.Errorf("%d filters are more than the limit of %d; list several values in one, as in KEY=A,B", len(all), MaxFilters)
	}
	s := &Selection{}
	for i, source := range all {
		f, err := parseFilter(source)
		if err != nil {
			return nil, err
		}
		s.filters = append(s.filters, f)
		switch {
		case i < len(where):
			s.where |= 1 << i
		case i < len(where)+len(block):
			s.block |= 1 << i
		default:
			s.open |= 1 << i
		}
	}
	return s, nil
}

// Check is called after the last file. It returns an error for a key that no file
// has, and warnings of the filters and values that matched nothing.
func (s *Selection) Check() (warnings []error, err error) {
	if s == nil {
		return nil, nil
	}
	for _, f := range s.filters {
		switch {
		case f.keyMet:
		case len(s.keys) == 0:
			return nil, fmt.Errorf("the key %q is unknown, since the map has no properties; "+
				"give it as GeoJSON, a GeoPackage, a shapefile with its .dbf file, or a table with a header", f.key)
		default:
			return nil, fmt.Errorf("the key %q is unknown; the keys are %s", f.key, s.keys)
		}
	}
	for i, f := range s.filters {
		unmet := slices.Index(f.valueMet, false)
		switch {
		case !f.matchedAny:
			warnings = append(warnings, fmt.Errorf("no feature matches %s; the values of %q are %s", f.source, f.key, f.seen))
		case !f.matchedKept && s.where>>i&1 == 0:
			warnings = append(warnings, fmt.Errorf("no feature that is kept matches %s; the values of %q in all are %s", f.source, f.key, f.seen))
		case len(f.nearMisses) > 0:
			warnings = append(warnings, fmt.Errorf("%s does not list %s, though it nearly does; add what is meant, since spelling counts", f.source, f.nearMisses))
		case unmet >= 0 && f.values[unmet] != "":
			warnings = append(warnings, fmt.Errorf("no feature has the value %q of %s; the values of %q are %s", f.values[unmet], f.source, f.key, f.seen))
		}
	}
	return warnings, nil
}

// Kept words the filters that say which features are kept, with the values seen.
func (s *Selection) Kept() string {
	var words string
	for i, f := range s.filters {
		if s.where>>i&1 == 0 {
			continue
		}
		if words != "" {
			words += " and "
		}
		words += fmt.Sprintf("%s (the values of %q are %s)", f.source, f.key, f.seen)
	}
	return words
}

// A matcher holds a selection against the features of one file.
type matcher struct {
	*Selection
	inFile filterSet // the filters whose key the file has
	// For the feature being read: the filters whose key it has, and those that list its value.
	inFeature, listed filterSet
}

// seeKey notes that the file has a key, and reports whether a filter asks for it.
func (m *matcher) seeKey(key string) (asked bool) {
	m.keys.add(key)
	for i, f := range m.filters {
		if f.key == key {
			m.inFile |= 1 << i
			f.keyMet, asked = true, true
		}
	}
	return asked
}

// seeValue notes a value of the feature being read. A key may have several.
func (m *matcher) seeValue(key string, v features.Value) {
	for i, f := range m.filters {
		if f.key == key {
			m.inFeature |= 1 << i
			if f.see(v) {
				m.listed |= 1 << i
			}
		}
	}
}

// endFeature returns the filters that the feature matches. A value that it lacks
// counts as empty.
func (m *matcher) endFeature() (matches filterSet) {
	if m.Selection == nil {
		return 0
	}
	for i, f := range m.filters {
		listed := m.listed>>i&1 != 0
		if m.inFeature>>i&1 == 0 {
			listed = slices.Contains(f.values, "")
		}
		if listed != f.negated {
			matches |= 1 << i
		}
	}
	m.inFeature, m.listed = 0, 0
	return matches
}

// A use is what a feature is for.
type use uint8

const (
	plain use = iota // what the file as a whole is for
	blocked
	opened
	unused
)

// useOf is called at the end of the file. A filter holds only for the files that
// have its key.
func (m *matcher) useOf(matches filterSet) use {
	if m.Selection == nil {
		return plain
	}
	matches &= m.inFile
	kept := m.where&m.inFile&^matches == 0
	for i, f := range m.filters {
		if matches>>i&1 != 0 {
			f.matchedAny = true
			f.matchedKept = f.matchedKept || kept
		}
	}
	switch {
	case !kept:
		return unused
	case matches&m.open != 0:
		return opened
	case matches&m.block != 0:
		return blocked
	}
	return plain
}
