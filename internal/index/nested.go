package index

import "strings"

// Nest returns the sections of a file, with its description, under names that start with a
// prefix. So one file can hold others.
func Nest(prefix string, f *File) []Section {
	sections := f.allSections()
	for i := range sections {
		sections[i].Name = prefix + sections[i].Name
	}
	return sections
}

// Nested returns the file whose sections Nest has given a prefix.
func (f *File) Nested(prefix string) (*File, error) {
	inner := &File{Stored: Layout{Version: f.Stored.Version}, source: f.source}
	first := f.find(prefix + infoSection)
	if first < 0 {
		return nil, Invalid("the part " + prefix)
	}
	if err := f.Sections[first].Decode(inner.Info.code); err != nil {
		return nil, err
	}
	for _, s := range f.Sections[first+1:] {
		name, isInside := strings.CutPrefix(s.Name, prefix)
		if !isInside {
			break
		}
		inner.Sections = append(inner.Sections, Section{name, s.Blocks})
	}
	return inner, inner.Info.Check()
}
