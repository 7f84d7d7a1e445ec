package maps

import (
	"fmt"
	"slices"
	"strings"

	"l1sp/internal/format/features"
	"l1sp/internal/geom"
)

// A Role is what the filters make of a feature. Roles are bits, so they also make sets.
// A feature without any is what its file as a whole is: floor, or an obstacle.
type Role uint8

// The roles. No feature is both Blocked and Opened.
const (
	Blocked Role = 1 << iota
	Opened
	Room
	Link
	Area

	// apart are the roles whose features a File lists one by one.
	apart = Opened | Room | Link | Area
)

// A Feature is one row of a file, with the geometry that is of use.
type Feature struct {
	Roles    Role
	Polygons []geom.Polygon
	Lines    []geom.Ring
	Points   []geom.Point
	// Properties are kept for links and areas, and under Options.AllFeatures.
	Properties []Property
	// Source names the row, as in "plan.csv:4" or "plan.geojson: feature 3".
	Source string
}

// A Property is a value of a key. An array gives one for each item.
type Property struct {
	Key string
	features.Value
}

// Is reports whether the feature has any of the roles.
func (f *Feature) Is(roles Role) bool { return f.Roles&roles != 0 }

// Text returns the value of a key, which is empty if it is missing. An array becomes a list such as "0;1".
func (f *Feature) Text(key string) string {
	var items []string
	for _, p := range f.Properties {
		if p.Key == key {
			items = append(items, p.Text)
		}
	}
	return strings.Join(items, ListSeparator)
}

// Texts returns the Text of each key that is not empty.
func (f *Feature) Texts() map[string]string {
	texts := map[string]string{}
	for _, p := range f.Properties {
		switch {
		case p.Text == "":
		case texts[p.Key] == "":
			texts[p.Key] = p.Text
		default:
			texts[p.Key] += ListSeparator + p.Text
		}
	}
	return texts
}

// Box returns the least box that holds the feature.
func (f *Feature) Box() geom.Box {
	box := geom.BoxOf(f.Points)
	for _, line := range f.Lines {
		box = box.Union(geom.BoxOf(line))
	}
	for _, p := range f.Polygons {
		box = box.Union(geom.BoxOf(p.Rings[0]))
	}
	return box
}

// Add puts a feature in Features, and its geometry in the lists of the file.
func (file *File) Add(f Feature) {
	file.Features = append(file.Features, f)
	file.addGeometry(&f)
}

func (file *File) addGeometry(f *Feature) {
	switch {
	case f.Is(Opened):
		file.Opened = append(file.Opened, f.Polygons...)
		file.OpenedLines = append(file.OpenedLines, f.Lines...)
	case f.Is(Blocked):
		file.Blocked = append(file.Blocked, f.Polygons...)
		if !f.Is(Link | Room) {
			file.BlockedLines = append(file.BlockedLines, f.Lines...)
		}
	case f.Roles == 0:
		file.Polygons = append(file.Polygons, f.Polygons...)
		file.BlockedLines = append(file.BlockedLines, f.Lines...)
	}
}

// KeyAmong returns the first of the words that the file has as a key, in any letter
// case and as the file spells it, or "".
func (file *File) KeyAmong(words ...string) string {
	for _, word := range words {
		if i := slices.IndexFunc(file.Keys, func(key string) bool { return strings.EqualFold(key, word) }); i >= 0 {
			return file.Keys[i]
		}
	}
	return ""
}

// source names a row: a line of a table or of WKT, and else a feature.
func (c *collector) source(row int32) string {
	switch c.file.Format {
	case Table, WKT:
		return fmt.Sprintf("%s:%d", c.name, row)
	case JSON:
		return c.name
	}
	return fmt.Sprintf("%s: feature %d", c.name, row)
}
