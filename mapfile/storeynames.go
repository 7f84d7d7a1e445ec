package mapfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"l1sp"
	"l1sp/internal/format/features"
	"l1sp/internal/format/maps"
	"l1sp/internal/format/number"
	"l1sp/internal/geom"
)

// storeyWords are the keys that name storeys in a further file, beside Options.Storeys.
var storeyWords = []string{"storey", "level", "floor", "story"}

// A storeySet is what a property says of storeys.
type storeySet struct {
	names []string // in their order, with the whole numbers of ranges
	// ranges hold the storeys between whole numbers too, such as a mezzanine 0.5.
	ranges [][2]float64
}

// parseStoreys reads a name, a range such as 0-3, or a list of both, as in "-1;1-3" or "[0, 1]".
func parseStoreys(s string) (set storeySet, err error) {
	if inner, isArray := strings.CutPrefix(strings.TrimSpace(s), "["); isArray {
		s = strings.NewReplacer(",", maps.ListSeparator, "]", "", `"`, "", "'", "").Replace(inner)
	}
	for _, item := range maps.Items(features.Value{Text: s}) {
		lowest, highest, isRange := maps.StoreyRange(strings.TrimSpace(item.Text))
		switch name := storeyName(item.Text); {
		case isRange && highest-lowest+len(set.names) >= l1sp.MaxStoreys:
			return set, fmt.Errorf("the range %s has more storeys than the limit of %d", item.Text, l1sp.MaxStoreys)
		case isRange:
			set.ranges = append(set.ranges, [2]float64{float64(lowest), float64(highest)})
			for n := lowest; n <= highest; n++ {
				set.names = append(set.names, strconv.Itoa(n))
			}
		case name != "":
			set.names = append(set.names, name)
		}
	}
	return set, nil
}

// storeyName drops the decimals that a spreadsheet adds to a number, as in 1.0.
func storeyName(s string) string {
	s = strings.TrimSpace(s)
	if n, isNumber := storeyNumber(s); isNumber && strings.Contains(s, ".") {
		return strconv.FormatFloat(n+0, 'f', -1, 64)
	}
	return s
}

func storeyNumber(name string) (float64, bool) {
	n, isNumber := number.Parse([]byte(name))
	return n, isNumber && geom.Finite(n)
}

// storeyIdentity is the same for all spellings of a storey, such as 1, +1 and 01.
func storeyIdentity(name string) string {
	if n, isNumber := storeyNumber(name); isNumber {
		return strconv.FormatFloat(n+0, 'g', -1, 64)
	}
	return name
}

// A storeyList holds the names of storeys, each once.
type storeyList struct {
	names     []string
	positions map[string]int // by storeyIdentity
}

func (l *storeyList) add(name string) {
	if _, found := l.find(name); found {
		return
	}
	if l.positions == nil {
		l.positions = map[string]int{}
	}
	l.positions[storeyIdentity(name)] = len(l.names)
	l.names = append(l.names, name)
}

func (l *storeyList) find(name string) (position int, found bool) {
	position, found = l.positions[storeyIdentity(name)]
	return position, found
}

// inOrder returns the list in numeric order if all names are numbers, and else as it is.
func (l *storeyList) inOrder() (sorted storeyList) {
	names := slices.Clone(l.names)
	if !slices.ContainsFunc(names, func(name string) bool { _, isNumber := storeyNumber(name); return !isNumber }) {
		slices.SortFunc(names, func(a, b string) int {
			m, _ := storeyNumber(a)
			n, _ := storeyNumber(b)
			return cmp.Compare(m, n)
		})
	}
	for _, name := range names {
		sorted.add(name)
	}
	return sorted
}

// within returns the positions of the storeys that lie inside the ranges of a set.
func (l *storeyList) within(set storeySet) (positions []int) {
	for _, ends := range set.ranges {
		for position, name := range l.names {
			if n, isNumber := storeyNumber(name); isNumber && ends[0] <= n && n <= ends[1] {
				positions = append(positions, position)
			}
		}
	}
	return positions
}

// unknown is the error for a name that the list lacks.
func (l *storeyList) unknown(name string) error {
	if len(l.names) == 0 {
		return maps.Marked(maps.ErrNoStoreys, fmt.Errorf("the storey %s is unknown, since the map has none", excerpt(name)))
	}
	return fmt.Errorf("the storey %s is unknown; the storeys are %s", excerpt(name), maps.Listed(l.names))
}

// passes reports whether a name lies between the ends of a range. Such a storey need not
// exist, as a 13th may not.
func (set storeySet) passes(name string) bool {
	n, isNumber := storeyNumber(name)
	return isNumber && slices.ContainsFunc(set.ranges, func(ends [2]float64) bool { return ends[0] < n && n < ends[1] })
}
