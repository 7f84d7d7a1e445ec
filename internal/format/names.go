package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"l1sp/internal/format/text"
)

// axisOf returns 0 for a word that names x, 1 for y, and otherwise -1. The
// family keeps the x of one coordinate system from the latitude of another.
func axisOf(word string) (axis int, family string) {
	switch word {
	case "x":
		return 0, "xy"
	case "y":
		return 1, "xy"
	case "lon", "lng", "long", "longitude":
		return 0, "degrees"
	case "lat", "latitude":
		return 1, "degrees"
	case "easting", "east":
		return 0, "grid"
	case "northing", "north":
		return 1, "grid"
	case "col", "column":
		return 0, "cells"
	case "row":
		return 1, "cells"
	}
	return -1, ""
}

// endOf returns -1 for a word that names the start of a pair, +1 for one that
// names its end, and otherwise 0.
func endOf(word string) int {
	switch word {
	case "s", "from", "start", "source", "src", "origin", "orig", "o", "begin", "pickup", "departure", "a", "p", "first":
		return -1
	case "t", "to", "end", "target", "tgt", "destination", "dest", "dst", "d", "goal", "g", "e", "stop", "finish",
		"dropoff", "arrival", "b", "q", "second":
		return +1
	}
	return 0
}

// isFiller reports whether a word adds nothing to the name of a coordinate.
func isFiller(word string) bool {
	switch word {
	case "coord", "coords", "coordinate", "coordinates", "pos", "position", "point", "pt", "loc", "location":
		return true
	}
	return isUnit(word)
}

func isUnit(word string) bool {
	switch word {
	case "m", "mm", "cm", "km", "ft", "px", "deg", "degree", "degrees", "metre", "metres", "meter", "meters", "feet":
		return true
	}
	return false
}

// nameWords cuts a column's name into lower-case words, at punctuation and
// between letters and digits, and also before a capital if camel is set. A
// remark in brackets is dropped.
func nameWords(name string, camel bool) []string {
	if i := strings.IndexAny(name, "(["); i > 0 && strings.ContainsAny(name[i:], ")]") {
		if axis, _ := axisOf(strings.ToLower(strings.Trim(name[i:], "()[] "))); axis < 0 {
			name = name[:i]
		}
	}
	var spaced []rune
	last := ' '
	for _, r := range name {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		if unicode.IsDigit(r) != unicode.IsDigit(last) || camel && unicode.IsUpper(r) && unicode.IsLower(last) {
			spaced = append(spaced, ' ')
		}
		spaced, last = append(spaced, unicode.ToLower(r)), r
	}
	return strings.Fields(string(spaced))
}

// unglue cuts a word like "sx", "xs" or "startlon" in two.
func unglue(word string) []string {
	for i := 1; i < len(word); i++ {
		for _, parts := range [][]string{{word[:i], word[i:]}, {word[i:], word[:i]}} {
			if axis, _ := axisOf(parts[0]); axis >= 0 && (endOf(parts[1]) != 0 || isFiller(parts[1])) {
				return parts
			}
		}
	}
	return []string{word}
}

// A place is a point whose coordinates a header names.
type place struct {
	family string
	// tag is what the name says beside the axis: "from" in from_x, "2" in x2.
	tag     string
	columns [2]int // of x and y; -1 where the header lacks one
}

// parseName returns the axis that a column's name stands for, or -1.
func parseName(name string) (axis int, p place) {
	if strings.Contains(name, "=") {
		return -1, p // a value, as in x=3
	}
	for _, camel := range []bool{false, true} {
		var tag []string
		axes := 0
		for _, glued := range nameWords(name, camel) {
			for _, word := range unglue(glued) {
				if a, family := axisOf(word); a >= 0 {
					axis, p.family = a, family
					axes++
				} else if !isFiller(word) {
					tag = append(tag, word)
				}
			}
		}
		if axes == 1 {
			p.tag, p.columns = strings.Join(tag, " "), [2]int{-1, -1}
			return axis, p
		}
	}
	return -1, place{}
}

// findPlaces returns the points of which names hold both coordinates. A name
// that comes again, as in "x y x y", starts another point.
func findPlaces(names []string) (places []place) {
	// waiting holds the places that lack a column, by what its name would say.
	type need struct {
		family, tag string
		axis        int
	}
	waiting := map[need][]int{}
	for column, name := range names {
		axis, p := parseName(name)
		if axis < 0 {
			continue
		}
		this, partner := need{p.family, p.tag, axis}, need{p.family, p.tag, 1 - axis}
		if queue := waiting[this]; len(queue) > 0 {
			places[queue[0]].columns[axis], waiting[this] = column, queue[1:]
		} else {
			p.columns[axis], waiting[partner] = column, append(waiting[partner], len(places))
			places = append(places, p)
		}
	}
	return slices.DeleteFunc(places, func(p place) bool { return min(p.columns[0], p.columns[1]) < 0 })
}

// end is endOf for the words of the tag.
func (p place) end() int {
	for word := range strings.FieldsSeq(p.tag) {
		if e := endOf(word); e != 0 {
			return e
		}
	}
	return 0
}

func (p place) number() (n int, ok bool) {
	n, err := strconv.Atoi(p.tag)
	return n, err == nil
}

// isOffset reports whether p, beside q, may be a step or a size and no place.
// The d of dx means "destination" only beside a word for the start.
func (p place) isOffset(q place) bool {
	switch p.tag {
	case "delta", "offset", "size", "v", "vel", "velocity", "step":
		return true
	}
	return p.tag == "d" && q.end() >= 0
}

// coordinateColumns returns the columns of a row's numbers, in the order
// sx sy tx ty. It returns errNoFit if the names are no header, and an
// ambiguity if they are one that can be read in two ways.
func coordinateColumns(names []string, kind Kind) ([]int, error) {
	places := findPlaces(names)
	want := kind.numbers() / 2
	if len(places) < want {
		return nil, errNoFit
	}
	all := places
	for _, keep := range []func(place) bool{
		func(p place) bool { return p.family != "cells" }, // in a spreadsheet these are seldom coordinates
		func(p place) bool { _, numbered := p.number(); return kind == Pairs && (p.end() != 0 || numbered) },
		func(p place) bool { return kind == Pairs && p.end() != 0 || kind == Points && p.tag == "" },
	} {
		kept := slices.DeleteFunc(slices.Clone(places), func(p place) bool { return !keep(p) })
		if len(kept) >= want {
			places = kept
		}
	}
	if len(places) > want {
		return nil, ambiguousHeader(names, all, kind)
	}
	if kind == Points {
		return places[0].columns[:], nil
	}
	s, t := places[0], places[1]
	if s.family != t.family || s.isOffset(t) || t.isOffset(s) || s.end() != 0 && s.end() == t.end() {
		return nil, ambiguousHeader(names, all, kind)
	}
	i, iOK := s.number()
	j, jOK := t.number()
	if s.end() > t.end() || iOK && (jOK && i > j || t.tag == "" && i > 0) {
		s, t = t, s
	}
	return append(s.columns[:], t.columns[:]...), nil
}

func ambiguousHeader(names []string, places []place, kind Kind) error {
	var list []string
	for _, p := range places[:min(len(places), 4)] {
		list = append(list, text.Excerpt([]byte(names[p.columns[0]]))+" and "+text.Excerpt([]byte(names[p.columns[1]])))
	}
	return ambiguity(fmt.Sprintf("the header does not tell which columns to use (%s); call the right ones %s, and rename the others",
		strings.Join(list, ", "), kind.names()))
}
