package index

import (
	"bytes"
	"encoding/binary"
	"io"
)

// An Unpacked is a section as plain bytes, block by block.
type Unpacked struct {
	Name   string
	Blocks [][]byte
}

// Unpack returns the sections of a valid file.
func Unpack(data []byte) (sections []Unpacked) {
	for _, s := range must(Read(must(NewSource(bytes.NewReader(data))))).allSections() {
		section := Unpacked{Name: s.Name}
		for _, b := range s.Blocks {
			section.Blocks = append(section.Blocks, must(b.Unpacked()))
		}
		sections = append(sections, section)
	}
	return sections
}

// Repack is the inverse of Unpack. The file has a valid checksum whatever the blocks hold.
func Repack(unpacked []Unpacked) []byte {
	var sections []Section
	for _, u := range unpacked {
		s := Section{Name: u.Name}
		for _, data := range u.Blocks {
			s.Blocks = append(s.Blocks, packNumbers(data))
		}
		sections = append(sections, s)
	}
	data := make([]byte, headerSize)
	binary.LittleEndian.PutUint32(data[copy(data, magic):], Version)
	for _, piece := range piecesOf(sections) {
		data = append(data, piece.store.packed...)
	}
	return sealed(data)
}

// Resealed makes a file's length and checksums valid again.
func Resealed(file []byte) []byte {
	if len(file) < headerSize {
		return file
	}
	if binary.LittleEndian.Uint32(file[4:]) >= firstWithSums {
		pages := (len(file) - headerSize + pageSize + sumSize - 1) / (pageSize + sumSize)
		file = file[:max(len(file)-sumSize*pages, headerSize)]
	}
	return sealed(file)
}

// sealed completes a header and the sections after it.
func sealed(file []byte) []byte {
	version := int(binary.LittleEndian.Uint32(file[4:]))
	var sums pageSums
	sums.start(version)
	_ = sums.add(file[headerSize:])
	if version >= firstWithSums {
		file = append(file, sums.trailer()...)
	}
	binary.LittleEndian.PutUint64(file[8:], uint64(len(file)))
	binary.LittleEndian.PutUint32(file[16:], sums.last())
	return file
}

// ReadAsLarge reads a file as if it were too large to be verified at once.
func ReadAsLarge(file io.ReaderAt, size int64) (*File, error) {
	s, err := newSource(file, size, false)
	if err != nil {
		return nil, err
	}
	return Read(s)
}
