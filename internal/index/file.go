// Package index reads and writes the file of an index: named sections of compressed
// blocks. It knows nothing of what the sections mean. Each is written and read by
// the package that owns its data, and a reader passes over names that it does not know.
//
// The file, with fixed-width integers little-endian:
//
//	magic      "l1sp"
//	version    uint32; package v1 reads version 1, and any later than Version is refused
//	length     uint64, of the whole file
//	checksum   uint32, CRC-32C of the sections; from version 3 on it starts from the version less 2
//	sections   their number, then for each its name's length, its name and its blocks
//	sums       from version 3 on, for each page of the sections, that checksum up to its end
//
// The blocks of a section are their number, then each one's unpacked and packed size,
// then the packed bytes, which are zstd data. All those numbers are unsigned varints.
// The first section is "info". A section of numbers is in the encoding of Codec.
package index

import (
	"fmt"
	"slices"
)

// Version is the format version that Write produces.
const Version = 3

// A File is the contents of an index, still packed. It is read-only.
type File struct {
	Info Info
	// Sections are all but the one that holds Info.
	Sections []Section
	// Stored describes the file as it was read, or else as Write would write it.
	Stored Layout

	source *Source // nil in a file that was built
}

// Verify holds all of the file against its checksums. Reading does so only for a small one.
func (f *File) Verify() error {
	if f.source == nil {
		return nil
	}
	return f.source.Verify()
}

// A Section is a named list of blocks.
type Section struct {
	Name   string
	Blocks []Block
}

// A Layout is the version of a file, and the sizes of its parts in bytes.
type Layout struct {
	Version  int
	Size     int64
	Sections []SectionSize
}

// A SectionSize is the size of a section in the file and in memory.
type SectionSize struct {
	Name             string
	Packed, Unpacked int64
}

// Add notes the sizes of a section, unless that is empty.
func (l *Layout) Add(s Section) {
	size := SectionSize{Name: s.Name}
	for _, b := range s.Blocks {
		size.Packed += int64(b.packedSize)
		size.Unpacked += int64(b.Size)
	}
	if len(s.Blocks) > 0 {
		l.Sections = append(l.Sections, size)
	}
}

// New returns the file of a new index.
func New(info Info, sections []Section) *File {
	f := &File{Info: info, Sections: sections}
	all := f.allSections()
	f.Stored = Layout{Version: Version, Size: headerSize}
	for _, s := range all {
		f.Stored.Add(s)
	}
	var body int64
	for _, piece := range piecesOf(all) {
		body += int64(piece.packedSize)
	}
	f.Stored.Size += body + sumSize*pagesIn(body)
	return f
}

func (f *File) allSections() []Section {
	info := f.Info
	return append([]Section{Encode(infoSection, info.code)}, f.Sections...)
}

func (f *File) find(name string) int {
	return slices.IndexFunc(f.Sections, func(s Section) bool { return s.Name == name })
}

// Has reports whether the file has a section of that name.
func (f *File) Has(name string) bool { return f.find(name) >= 0 }

// Blocks returns the blocks of a section, and none if the file lacks it.
func (f *File) Blocks(name string) []Block {
	if i := f.find(name); i >= 0 {
		return f.Sections[i].Blocks
	}
	return nil
}

// Section returns the section of a name, without blocks if the file lacks it.
func (f *File) Section(name string) Section { return Section{name, f.Blocks(name)} }

// Decode has code read a section of numbers, which it must use up.
func (f *File) Decode(name string, code func(*Codec)) error { return f.Section(name).Decode(code) }

func (s Section) damaged(cause error) error {
	if cause == nil || isNoDamage(cause) {
		return cause
	}
	return Damaged(fmt.Errorf("section %s: %w", s.Name, cause))
}
