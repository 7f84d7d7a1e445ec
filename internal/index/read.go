package index

import (
	"encoding/binary"
	"errors"

	"l1sp/internal/memory"
)

// Read returns the file in a source of version 2 or later. Every size is checked
// before it is allocated, so no file can cause a panic or an endless loop.
func Read(s *Source) (*File, error) {
	const mostSections, longestName = 1 << 20, 64
	f := &File{Stored: Layout{Version: s.Version, Size: s.Size()}, source: s}
	scanner := s.Scanner()
	for range scanner.number(mostSections) {
		name := string(scanner.take(scanner.number(longestName)))
		section, err := scanner.Section(name)
		if err != nil {
			return nil, err
		}
		f.Stored.Add(section)
		f.Sections = append(f.Sections, section)
	}
	if err := scanner.End(); err != nil {
		return nil, err
	}
	if len(f.Sections) == 0 || f.Sections[0].Name != infoSection {
		return nil, Damaged(errors.New("it does not start with its description"))
	}
	if err := f.Sections[0].Decode(f.Info.code); err != nil {
		return nil, err
	}
	f.Sections = f.Sections[1:]
	return f, f.Info.Check()
}

// A Scanner walks through a source from section to section, without reading their
// blocks. It keeps its first error.
type Scanner struct {
	source *Source
	at     int64
	ahead  []byte // bytes from at on that have been read
	buffer []byte
	err    error
}

// Scanner returns a scanner at the start of the source.
func (s *Source) Scanner() *Scanner { return &Scanner{source: s} }

func (s *Scanner) left() int64 { return s.source.size - s.at }

// peek returns the next n bytes, or all that are left. n is at most a page.
func (s *Scanner) peek(n int) []byte {
	if len(s.ahead) < n && s.err == nil {
		s.ahead, s.err = s.source.read(&s.buffer, s.at, int(min(s.left(), pageSize)))
	}
	return s.ahead[:min(n, len(s.ahead))]
}

func (s *Scanner) skip(n int) {
	s.at += int64(n)
	s.ahead = s.ahead[min(n, len(s.ahead)):]
}

func (s *Scanner) take(n int) []byte {
	data := s.peek(n)
	s.skip(len(data))
	return data
}

func (s *Scanner) fail() {
	if s.err == nil {
		s.err = errSizes
	}
}

// number returns the next unsigned varint, or 0 after failing if that is above limit.
func (s *Scanner) number(limit int64) int {
	v, n := binary.Uvarint(s.peek(binary.MaxVarintLen64))
	if n <= 0 || v > uint64(limit) {
		s.fail()
		return 0
	}
	s.skip(n)
	return int(v)
}

// Section returns the blocks that come next, under the given name.
func (s *Scanner) Section(name string) (Section, error) {
	// zstd spends at least 4 bytes on each 128 KiB, and a block's two sizes take 2.
	const zstdRatio, leastBlock = 1 << 15, 2
	section := Section{Name: name}
	count, shared := s.number(s.left()/leastBlock), &store{source: s.source}
	if section.Blocks, s.err = reserveBlocks(count, s.err); s.err != nil {
		count = 0
	}
	for range count {
		b := Block{store: shared}
		b.Size = s.number(s.left() * zstdRatio)
		b.packedSize = s.number(s.left())
		if s.err != nil || b.Size > b.packedSize*zstdRatio {
			s.fail()
			break
		}
		section.Blocks = append(section.Blocks, b)
	}
	for i := range section.Blocks {
		b := &section.Blocks[i]
		if int64(b.packedSize) > s.left() {
			s.fail()
			break
		}
		b.offset = s.at
		s.skip(b.packedSize)
	}
	return section, section.damaged(s.err)
}

// reserveBlocks returns room for so many blocks, unless there has been an error.
func reserveBlocks(count int, err error) ([]Block, error) {
	if err != nil || count == 0 {
		return nil, err
	}
	blocks, err := memory.Reserve[Block](count)
	return blocks[:0], err
}

// End returns an error unless the scanner has met none, and is at the end of the source.
func (s *Scanner) End() error {
	switch {
	case s.err != nil:
		return Damaged(s.err)
	case s.left() > 0:
		return Damaged(errors.New("bytes follow the last section"))
	}
	return nil
}
