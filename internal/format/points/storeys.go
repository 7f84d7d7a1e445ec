package points

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

// Storeys tells the storeys of a map by their names and by their z.
type Storeys struct {
	names []string
	// z holds the names as numbers if all are numbers, and else their positions.
	z []float64
	// byName holds the names as they are, and byLooseName their looseName, or -1 for one that several share.
	byName, byLooseName map[string]int
}

// NewStoreys returns the storeys of the given names, or nil if there are none.
func NewStoreys(names []string) *Storeys {
	if len(names) == 0 {
		return nil
	}
	s := &Storeys{names: names, byName: map[string]int{}, byLooseName: map[string]int{}}
	allNumbers := true
	for storey, name := range names {
		z, isNumber := number.Parse([]byte(name))
		s.z, allNumbers = append(s.z, z), allNumbers && isNumber
		s.byName[name] = storey
		loose := looseName([]byte(name))
		if _, isShared := s.byLooseName[loose]; isShared {
			storey = -1
		}
		s.byLooseName[loose] = storey
	}
	for storey := 0; !allNumbers && storey < len(names); storey++ {
		s.z[storey] = float64(storey)
	}
	return s
}

// looseName is the same for names that differ only in letter case, in the brackets and quotes
// around them, or in how a number is written.
func looseName(name []byte) string {
	name = trimField(text.PlainASCII(name))
	if v, _, ok := number.ParseWritten(name); ok {
		return strconv.FormatFloat(v+0, 'g', -1, 64) // adding zero drops the sign of -0
	}
	return string(bytes.ToLower(bytes.ReplaceAll(name, []byte{text.WideSpace}, []byte(" "))))
}

// Name returns that of a storey.
func (s *Storeys) Name(storey int) string { return s.names[storey] }

// Z returns the third coordinate that stands for a storey in a geometry.
func (s *Storeys) Z(storey int) float64 { return s.z[storey] }

// Find returns the position of the storey with a name. The name may be empty if there is only one.
func (s *Storeys) Find(name []byte) (int, error) {
	if storey, ok := s.byName[string(name)]; ok {
		return storey, nil
	}
	loose := looseName(name)
	if storey, ok := s.byLooseName[loose]; ok && storey >= 0 {
		return storey, nil
	}
	if loose == "" && len(s.names) == 1 {
		return 0, nil
	}
	if loose == "" {
		return 0, &storeyError{s, `a point has no storey; write it as "x y storey", or give it a column "storey",`}
	}
	return 0, &storeyError{s, "there is no storey " + text.Excerpt(name) + "; write the point"}
}

func (s *Storeys) findZ(z float64) (int, error) {
	if storey := slices.Index(s.z, z); storey >= 0 {
		return storey, nil
	}
	if len(s.names) == 1 {
		return 0, nil // it is a height, as on a map without storeys
	}
	return 0, &storeyError{s, fmt.Sprintf(`no storey has the z %v; give the point a column "storey"`, z)}
}

// Listing returns an error that goes on from a remedy to the names that would do.
func (s *Storeys) Listing(remedy string) error { return &storeyError{s, remedy} }

// A storeyError ends with a list of the storeys, which is worded only if it is printed.
type storeyError struct {
	storeys *Storeys
	cause   string
}

func (e *storeyError) Error() string {
	const mostListed = 40
	names := e.storeys.names
	var list []string
	for _, name := range names[:min(len(names), mostListed)] {
		list = append(list, text.Excerpt([]byte(name)))
	}
	if len(names) > mostListed {
		list = append(list, fmt.Sprintf("and %d more, which l1sp info lists", len(names)-mostListed))
	}
	return e.cause + " with one of " + strings.Join(list, ", ")
}

// AppendWord appends the name of a storey as one word of a line, in quotes if it needs them.
func (s *Storeys) AppendWord(dst []byte, storey int) []byte {
	name := s.names[storey]
	if !strings.ContainsFunc(name, func(r rune) bool { return r == '#' || r < 0x80 && classes[r] != other || text.IsSpace(r) }) {
		return append(dst, name...)
	}
	return append(append(append(dst, '"'), strings.ReplaceAll(name, `"`, `""`)...), '"')
}
