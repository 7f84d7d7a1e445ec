package mapfile

import (
	"fmt"
	"slices"
	"strings"
)

// findings are the rows that one warning is about, each of them once.
type findings struct {
	sources []string
	has     map[string]bool
}

func (f *findings) add(source string) {
	if f.has == nil {
		f.has = map[string]bool{}
	}
	if !f.has[source] {
		f.has[source], f.sources = true, append(f.sources, source)
	}
}

// warnOfEach gives one warning, at the first of some rows. It names the next few, and
// counts the rest.
func (r *reader) warnOfEach(f findings, message string) {
	const named = 20
	if len(f.sources) == 0 {
		return
	}
	if others := f.sources[1:]; len(others) > 0 {
		list := slices.Clip(others[:min(len(others), named)])
		if len(others) > named {
			list = append(list, "...")
		}
		message += fmt.Sprintf(" (and %d more: %s)", len(others), strings.Join(withoutRepeatedFile(f.sources[0], list), ", "))
	}
	r.Warn(fmt.Errorf("%s: %s", f.sources[0], message))
}

// withoutRepeatedFile shortens sources such as "plan.gpkg: feature 3" that name the file of the first.
func withoutRepeatedFile(first string, sources []string) (short []string) {
	file, _, _ := strings.Cut(first, ": feature ")
	for _, source := range sources {
		short = append(short, strings.TrimPrefix(source, file+": "))
	}
	return short
}
