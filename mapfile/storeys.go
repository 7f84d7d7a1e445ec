package mapfile

import (
	"cmp"
	"fmt"
	"slices"

	"l1sp"
	"l1sp/internal/format/maps"
)

// A linkFeature is a feature that is a link, with the positions of its storeys from the bottom up.
type linkFeature struct {
	*maps.Feature
	storeys []int
}

func (r *reader) hasStoreys() bool { return r.Storeys != "" || len(r.StoreyFiles) > 0 }

// divideIntoStoreys sets the reader's storeys, layouts and link features.
func (r *reader) divideIntoStoreys() error {
	if !r.hasStoreys() {
		r.layouts = []*layout{r.onlyLayout()}
		return nil
	}
	if err := r.findStoreys(); err != nil {
		return err
	}
	for _, name := range r.storeys.names {
		r.layouts = append(r.layouts, &layout{storey: name, minus: make([]maps.File, 1)})
	}
	for _, f := range r.floors() {
		if err := r.spreadGrid(f); err != nil {
			return err
		}
		if err := r.spread(f, func(l *layout, feature maps.Feature) { l.own.Add(feature) }); err != nil {
			return err
		}
	}
	for _, f := range r.minus {
		if err := r.spread(f, func(l *layout, feature maps.Feature) { l.minus[0].Add(feature) }); err != nil {
			return err
		}
	}
	for _, f := range r.areas {
		if err := r.spread(f, func(l *layout, feature maps.Feature) { l.areas = append(l.areas, feature) }); err != nil {
			return err
		}
	}
	r.warnOfEach(r.storeyless, "this feature names no storey, and is left out")
	r.warnOfEach(r.floorless, "this feature names a storey that has no floor, and is left out there")
	return nil
}

// onlyLayout returns that of a map without storeys.
func (r *reader) onlyLayout() *layout {
	l := &layout{own: r.main.File}
	for _, f := range r.minus {
		l.minus = append(l.minus, f.File)
	}
	for _, f := range r.areas {
		l.areas = append(l.areas, f.Features...)
	}
	for _, f := range l.features(maps.Link) {
		r.linkFeatures = append(r.linkFeatures, linkFeature{f, []int{0}})
	}
	return l
}

// storeyKey returns the key that names storeys in a file, or "" if it has none.
func (r *reader) storeyKey(f *file) string {
	switch {
	case r.Storeys != "" && slices.Contains(f.Keys, r.Storeys):
		return r.Storeys
	case f.storey != "", f == r.main && r.Storeys != "":
		return ""
	}
	return f.KeyAmong(storeyWords...)
}

// namedStoreys returns those of a feature's property that the filters keep, and whether it has any.
func (r *reader) namedStoreys(feature *maps.Feature, key string) (set storeySet, isNamed bool, err error) {
	if set, err = parseStoreys(feature.Text(key)); err != nil {
		return set, false, fmt.Errorf("%s: %w", feature.Source, err)
	}
	isNamed = len(set.names) > 0
	set.names = slices.DeleteFunc(set.names, func(name string) bool { return !r.selection.Keeps(key, name) })
	return set, isNamed, nil
}

// findStoreys lists the storeys that have a floor.
func (r *reader) findStoreys() error {
	files := append(r.floors(), r.minus...)
	if r.Storeys != "" && !slices.ContainsFunc(files, func(f *file) bool { return r.storeyKey(f) == r.Storeys }) {
		return r.main.errorf("%w", maps.UnknownKey(r.Storeys, r.main.Keys))
	}
	sharesFloor := r.Obstacles || r.main.storey == "" && r.storeyKey(r.main) == ""
	var named storeyList
	hasFloor := map[string]bool{}
	add := func(name string, isFloor bool) {
		named.add(name)
		hasFloor[storeyIdentity(name)] = hasFloor[storeyIdentity(name)] || isFloor
	}
	for _, f := range files {
		if f.storey != "" {
			add(f.storey, true)
			continue
		}
		key := r.storeyKey(f)
		for i := range f.Features {
			feature := &f.Features[i]
			set, _, err := r.namedStoreys(feature, key)
			if err != nil {
				return err
			}
			isFloor := f == r.main && (feature.Roles == 0 && len(feature.Polygons) > 0 || feature.Is(maps.Room) && !feature.Is(maps.Blocked))
			for _, name := range set.names {
				add(name, isFloor || sharesFloor && len(r.StoreyFiles) == 0)
			}
		}
	}
	var floored storeyList
	for _, name := range named.names {
		if hasFloor[storeyIdentity(name)] {
			floored.add(name)
		}
	}
	switch r.storeys = floored.inOrder(); {
	case len(floored.names) == 0:
		return r.main.errorf("no polygon of the floor names a storey under the key %q", r.Storeys)
	case len(floored.names) > l1sp.MaxStoreys:
		return r.main.errorf("%d storeys are more than the limit of %d; check that the key names storeys, or build them in parts",
			len(floored.names), l1sp.MaxStoreys)
	}
	return nil
}

// storeysOfFile returns the positions of the storeys of a file that has no key for them.
func (r *reader) storeysOfFile(f *file) (positions []int) {
	if position, found := r.storeys.find(f.storey); found {
		return []int{position}
	}
	for position := range r.layouts {
		positions = append(positions, position)
	}
	return positions
}

// spreadGrid gives the storeys of one of the map's own files what is no feature of it.
func (r *reader) spreadGrid(f *file) error {
	for _, position := range r.storeysOfFile(f) {
		own := &r.layouts[position].own
		if f.Grid != nil && own.Grid != nil || f.Obstacles != own.Obstacles && !own.Empty() {
			return f.errorf("the storey %s has a map already, which this cannot be united with; give it one file",
				excerpt(r.storeys.names[position]))
		}
		own.Grid, own.Obstacles = cmp.Or(own.Grid, f.Grid), own.Obstacles || f.Obstacles
	}
	return nil
}

// spread hands each feature of a file to the layouts of its storeys.
func (r *reader) spread(f *file, add func(*layout, maps.Feature)) error {
	features := f.Features
	if f.Grid != nil && len(f.Polygons) > 0 { // the blocked cells of a further file
		features = []maps.Feature{{Polygons: f.Polygons}}
	}
	key, ofFile := r.storeyKey(f), r.storeysOfFile(f)
	isAreas := slices.Contains(r.areas, f)
	for i := range features {
		feature := &features[i]
		positions := ofFile
		if key != "" && (f.storey == "" || feature.Is(maps.Link) && feature.Text(key) != "") {
			var err error
			if positions, err = r.storeysOf(feature, key, isAreas); err != nil {
				return err
			}
		}
		for _, position := range positions {
			add(r.layouts[position], *feature)
		}
		if feature.Is(maps.Link) && !isAreas && len(positions) > 0 {
			r.linkFeatures = append(r.linkFeatures, linkFeature{feature, positions})
		}
	}
	return nil
}

// storeysOf returns the positions of the storeys that a feature names, in order.
func (r *reader) storeysOf(feature *maps.Feature, key string, isArea bool) ([]int, error) {
	set, isNamed, err := r.namedStoreys(feature, key)
	if err != nil {
		return nil, err
	}
	if !isNamed {
		r.storeyless.add(feature.Source)
	}
	var positions []int
	if feature.Roles != 0 || isArea { // a floor from 0 to 3 is no floor of a mezzanine
		positions = r.storeys.within(set)
	}
	for _, name := range set.names {
		position, found := r.storeys.find(name)
		switch {
		case found:
			positions = append(positions, position)
		case set.passes(name):
		case isArea || feature.Is(maps.Link|maps.Area):
			return nil, fmt.Errorf("%s: %w", feature.Source, r.storeys.unknown(name))
		default:
			r.floorless.add(feature.Source)
		}
	}
	slices.Sort(positions)
	return slices.Compact(positions), nil
}
