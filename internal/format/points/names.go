package points

import (
	"slices"
	"strings"
	"unicode"
)

// A family is a pair of words for the two axes. It keeps the x of one coordinate
// system from the latitude of another.
type family uint8

const (
	xyFamily family = iota
	degreeFamily
	compassFamily
	cellFamily
)

// An axisWord is a word that names an axis.
type axisWord struct {
	word   string
	axis   int // 0 for x, 1 for y
	family family
}

// axisOf reports whether a word names an axis. More words do where points are cells.
func axisOf(word string, cells bool) (axisWord, bool) {
	switch word {
	case "x":
		return axisWord{word, 0, xyFamily}, true
	case "y":
		return axisWord{word, 1, xyFamily}, true
	case "lon", "lng", "long", "longitude", "longitud", "laengengrad", "längengrad":
		return axisWord{word, 0, degreeFamily}, true
	case "lat", "latitude", "latitud", "breitengrad":
		return axisWord{word, 1, degreeFamily}, true
	case "easting", "east", "eastings", "rechtswert", "rechts", "ostwert", "ost", "oost", "est", "este", "öst", "øst", "itä":
		return axisWord{word, 0, compassFamily}, true
	case "northing", "north", "northings", "hochwert", "hoch", "nordwert", "nord", "noord", "norte", "norr", "pohjoinen":
		return axisWord{word, 1, compassFamily}, true
	case "col", "column":
		return axisWord{word, 0, cellFamily}, true
	case "row":
		return axisWord{word, 1, cellFamily}, true
	case "c", "cols", "columns":
		return axisWord{word, 0, cellFamily}, cells
	case "r", "rows":
		return axisWord{word, 1, cellFamily}, cells
	}
	return axisWord{}, false
}

// namesOnlyAnAxis reports whether the word cannot be the name of a place, as "north" can.
func (a axisWord) namesOnlyAnAxis() bool {
	return a.family == degreeFamily || a.word == "easting" || a.word == "northing"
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
		if _, isAxis := axisOf(strings.ToLower(strings.Trim(name[i:], "()[] ")), false); !isAxis {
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
		spaced = append(spaced, unicode.ToLower(r))
		last = r
	}
	return strings.Fields(string(spaced))
}

// asCompassNames returns names as a surveyor means them: N and E are axes, and the
// compass decides in "X (north)".
func asCompassNames(names []string) []string {
	meant := make([]string, len(names))
	for i, name := range names {
		words := nameWords(strings.NewReplacer("(", " ", "[", " ").Replace(name), true)
		hasCompass := false
		for k, word := range words {
			switch word {
			case "n":
				words[k] = "northing"
			case "e":
				words[k] = "easting"
			}
			a, _ := axisOf(words[k], false)
			hasCompass = hasCompass || a.family == compassFamily
		}
		if hasCompass && !strings.Contains(name, "=") {
			meant[i] = strings.Join(slices.DeleteFunc(words, func(w string) bool { return w == "x" || w == "y" }), " ")
		}
	}
	return meant
}

// unglue cuts a word like "sx", "xs" or "startlon" in two.
func unglue(word string, cells bool) []string {
	if endOf(word) != 0 || isFiller(word) {
		return []string{word}
	}
	for i := 1; i < len(word); i++ {
		for _, parts := range [][]string{{word[:i], word[i:]}, {word[i:], word[:i]}} {
			if _, isAxis := axisOf(parts[0], cells); isAxis && (endOf(parts[1]) != 0 || isFiller(parts[1])) {
				return parts
			}
		}
	}
	return []string{word}
}

// A coordinateName is what the name of a column says of a coordinate.
type coordinateName struct {
	// axes holds the name's one word for an axis. A name like lat_x has two, and
	// then the second is the x or y.
	axes []axisWord
	// tag is what it says besides: "from" in from_x, "2" in x2.
	tag []string
}

func (c coordinateName) hasTwoAxes() bool { return len(c.axes) == 2 }

// parseName reports whether a column's name may be that of a coordinate.
func parseName(name string, cells bool) (coordinateName, bool) {
	if strings.Contains(name, "=") {
		return coordinateName{}, false // a value, as in x=3
	}
	var double coordinateName
	for _, camel := range []bool{false, true} {
		c := sortWords(nameWords(name, camel), cells)
		if len(c.axes) == 1 {
			return c, true
		}
		if c.hasTwoAxes() && c.axes[1].family != xyFamily {
			slices.Reverse(c.axes)
		}
		if c.hasTwoAxes() && c.axes[1].family == xyFamily {
			double = c
		}
	}
	return double, double.hasTwoAxes()
}

// sortWords parts the words of a name into axes and tag, and drops the fillers.
func sortWords(words []string, cells bool) (c coordinateName) {
	for _, glued := range words {
		for _, word := range unglue(glued, cells) {
			if a, ok := axisOf(word, cells); ok {
				c.axes = append(c.axes, a)
			} else if !isFiller(word) {
				c.tag = append(c.tag, word)
			}
		}
	}
	return c
}
