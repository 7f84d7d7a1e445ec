package index

import (
	"bytes"
	"encoding/binary"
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
		data = append(data, piece.packed...)
	}
	return Resealed(data)
}

// Resealed makes a file's length and checksum valid again.
func Resealed(file []byte) []byte {
	if len(file) >= headerSize {
		binary.LittleEndian.PutUint64(file[8:], uint64(len(file)))
		binary.LittleEndian.PutUint32(file[16:], checksum(firstSum(int(file[4])), file[headerSize:]))
	}
	return file
}
