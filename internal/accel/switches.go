package accel

import (
	"fmt"
	"iter"
	"os"
	"slices"
	"strings"
)

// Variable is the environment variable that turns accelerators off.
const Variable = "L1SP_OFF"

// IDs is a set of accelerators.
type IDs uint64

// None and All are the empty set and the whole list.
const (
	None IDs = 0
	All  IDs = 1<<count - 1
)

// OfProcess are those that belong to no index: see Enabled.
const OfProcess = All >> LargePages << LargePages

// Of returns the set of the given accelerators.
func Of(ids ...ID) (set IDs) {
	for _, id := range ids {
		set |= 1 << id
	}
	return set
}

// Has reports whether the set holds an accelerator.
func (set IDs) Has(id ID) bool { return set>>id&1 == 1 }

// Each yields the set's accelerators in the order of the list.
func (set IDs) Each() iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for id := range count {
			if set.Has(id) && !yield(id) {
				return
			}
		}
	}
}

// String returns the names with commas between them, as Parse takes them.
func (set IDs) String() string {
	var listed []string
	for id := range set.Each() {
		listed = append(listed, id.String())
	}
	return strings.Join(listed, ",")
}

// Parse reads "all", or names with commas or spaces between them.
func Parse(text string) (IDs, error) {
	set := None
	isSeparator := func(r rune) bool { return r == ',' || r == ' ' }
	for name := range strings.FieldsFuncSeq(text, isSeparator) {
		position := slices.Index(names[:], name)
		switch {
		case name == "all":
			set = All
		case position >= 0:
			set |= Of(ID(position))
		default:
			return None, fmt.Errorf("%s names %q, which is no accelerator; write all, or some of %v", Variable, name, All)
		}
	}
	return set, nil
}

// TurnedOff returns the accelerators that the environment turns off.
func TurnedOff() (IDs, error) { return Parse(os.Getenv(Variable)) }

// offAtStart passes over a wrong name, which opening any index reports.
var offAtStart, _ = TurnedOff()

// Enabled reports whether an accelerator of the whole process may run, such as a kernel in
// assembly. The answer is that of the process's start, so a package may keep it.
func Enabled(id ID) bool { return !offAtStart.Has(id) }
