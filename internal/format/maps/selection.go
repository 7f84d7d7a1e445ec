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

// Filters have the form KEY=A,B or KEY!=A,B. A feature is kept if it matches all of
// Where. It then has the role of each other list in which it matches any, but is not
// blocked if it is opened.
type Filters struct {
	Where, Block, Open, Rooms, Link, Area []string
	// StoreyKey is the key whose values may be ranges, such as 0-3.
	StoreyKey string
}

// A Selection says by their properties what the features of a map are for. It
// serves all files of the map, and notes what it meets in them.
type Selection struct {
	filters                               []*filter
	where, block, open, rooms, link, area filterSet
	// byStorey are the filters such as level!=2, which leave a feature on its other storeys.
	// The caller applies them, with Keeps.
	byStorey filterSet
	keys     sample
}

// NewSelection reads the filters. It returns nil for none.
func NewSelection(given Filters) (*Selection, error) {
	s := &Selection{}
	for _, list := range []struct {
		sources []string
		set     *filterSet
	}{
		{given.Where, &s.where}, {given.Block, &s.block}, {given.Open, &s.open},
		{given.Rooms, &s.rooms}, {given.Link, &s.link}, {given.Area, &s.area},
	} {
		for _, source := range list.sources {
			f, err := parseFilter(source)
			if err != nil {
				return nil, err
			}
			f.takesRanges = f.key == given.StoreyKey
			if f.takesRanges && f.negated && !slices.Equal(f.values, []string{""}) {
				s.byStorey |= 1 << len(s.filters)
			}
			*list.set |= 1 << len(s.filters)
			s.filters = append(s.filters, f)
		}
	}
	switch {
	case len(s.filters) > MaxFilters:
		return nil, fmt.Errorf("%d filters are more than the limit of %d; list several values in one, as in KEY=A,B", len(s.filters), MaxFilters)
	case len(s.filters) == 0:
		return nil, nil
	}
	return s, nil
}

// needingProperties returns the filters whose features keep their properties.
func (s *Selection) needingProperties() filterSet {
	if s == nil {
		return 0
	}
	return s.link | s.area
}

// Keeps reports whether a feature with just this value of a key would be kept, as far
// as that key decides.
func (s *Selection) Keeps(key, value string) bool {
	if s == nil {
		return true
	}
	for i, f := range s.filters {
		lists := slices.ContainsFunc(f.values, func(want string) bool { return equal(tableValue(value), want) })
		if s.where>>i&1 != 0 && f.key == key && lists == f.negated {
			return false
		}
	}
	return true
}

// Check is called after the last file. It returns an error for a key that no file
// has, and warnings of the filters and values that matched nothing.
func (s *Selection) Check() (warnings []error, err error) {
	if s == nil {
		return nil, nil
	}
	for _, f := range s.filters {
		if !f.keyMet {
			return nil, UnknownKey(f.key, s.keys)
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

// UnknownKey is the error for a key that is not among those of a map.
func UnknownKey(key string, keys []string) error {
	if len(keys) == 0 {
		return fmt.Errorf("the key %q is unknown, since the map has no properties; "+
			"give it as GeoJSON, a GeoPackage, a shapefile with its .dbf file, or a table with a header", key)
	}
	return fmt.Errorf("the key %q is unknown; the keys are %s", key, sample(keys))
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

	// Under keepsProperties: the values of the features, end to end, and the file's keys.
	keepsProperties bool
	properties      []Property
	fileKeys        []string
	hasKey          map[string]bool
}

// seeKey notes that the file has a key, and reports whether its values are wanted.
func (m *matcher) seeKey(key string) (asked bool) {
	m.keys.add(key)
	if asked = m.keepsProperties; asked && !m.hasKey[key] {
		if m.hasKey == nil {
			m.hasKey = map[string]bool{}
		}
		m.hasKey[key], m.fileKeys = true, append(m.fileKeys, key)
	}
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
	if m.keepsProperties && v.Text != "" {
		m.properties = append(m.properties, Property{key, v})
	}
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

// rolesOf is called at the end of the file. A filter holds only for the files that
// have its key.
func (m *matcher) rolesOf(matches filterSet) (roles Role, kept bool) {
	if m.Selection == nil {
		return 0, true
	}
	matches &= m.inFile
	kept = m.where&m.inFile&^m.byStorey&^matches == 0
	for i, f := range m.filters {
		if matches>>i&1 != 0 {
			f.matchedAny = true
			f.matchedKept = f.matchedKept || kept
		}
	}
	grant := func(role Role, filters filterSet) {
		if matches&filters != 0 {
			roles |= role
		}
	}
	grant(Opened, m.open)
	if roles != Opened {
		grant(Blocked, m.block)
	}
	grant(Room, m.rooms)
	grant(Link, m.link)
	grant(Area, m.area)
	return roles, kept
}
