package index

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"

	"l1sp/internal/memory"
)

const (
	magic      = "l1sp"
	headerSize = 20
	// pageSize is the number of bytes that a Source vouches for at a time.
	pageSize = 4 << 10
)

func checksum(crc uint32, data []byte) uint32 {
	return crc32.Update(crc, crc32.MakeTable(crc32.Castagnoli), data)
}

// firstSum returns the checksum of no bytes. From version 3 on it tells the versions apart.
func firstSum(version int) uint32 { return uint32(max(version-2, 0)) }

// A Source is the bytes of an index after its header, with their checksum verified.
//
// They stay in their file until a block is needed. Someone may overwrite that file
// meanwhile, so each page is held against the checksum again when it is read. A mapped
// file would save the copy, but could change under the reader or end the program.
type Source struct {
	Version int
	file    io.ReaderAt
	size    int64 // without the header
	// sums holds the checksum of all bytes before each page, and last that of them all.
	sums []uint32
}

// NewSource checks the header and the checksum of an index. A regular file that
// stands at its start must stay open; any other stream is read into memory.
func NewSource(r io.Reader) (*Source, error) {
	file, size, err := randomAccess(r)
	if err != nil {
		return nil, err
	}
	header := make([]byte, min(size, headerSize))
	if _, err := file.ReadAt(header, 0); err != nil && size > 0 {
		return nil, err
	}
	if err := checkHeader(header, size); err != nil {
		return nil, err
	}
	s := &Source{Version: int(binary.LittleEndian.Uint32(header[4:])), file: file, size: size - headerSize}
	if err := s.sumPages(); err != nil {
		return nil, err
	}
	if s.sums[len(s.sums)-1] != binary.LittleEndian.Uint32(header[16:]) {
		return nil, Damaged(errors.New("its checksum does not match"))
	}
	return s, nil
}

// Size returns that of the whole file.
func (s *Source) Size() int64 { return headerSize + s.size }

func randomAccess(r io.Reader) (io.ReaderAt, int64, error) {
	if f, ok := r.(*os.File); ok {
		info, err := f.Stat()
		if err != nil {
			return nil, 0, err
		}
		if at, err := f.Seek(0, io.SeekCurrent); err == nil && at == 0 && info.Mode().IsRegular() {
			return f, info.Size(), nil
		}
	}
	data, err := readStream(bufio.NewReader(r))
	return bytes.NewReader(data), int64(len(data)), err
}

// readStream reads all of an index, but only the start of anything else, which may
// have no end.
func readStream(r *bufio.Reader) ([]byte, error) {
	if head, err := r.Peek(len(magic)); err == nil && string(head) != magic {
		return head, nil
	}
	var data []byte
	for {
		longer, err := memory.Reserve[byte](2*len(data) + pageSize)
		if err != nil {
			return nil, err
		}
		held := copy(longer, data)
		n, err := io.ReadFull(r, longer[held:])
		data = longer[:held+n]
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return data, nil
		}
		if err != nil {
			return nil, err
		}
	}
}

// checkHeader takes the first bytes of a file of the given size.
func checkHeader(header []byte, size int64) error {
	switch {
	case size == 0:
		return ErrEmpty
	case !bytes.HasPrefix(header, []byte(magic)):
		return ErrNoIndex
	case size < headerSize:
		return fmt.Errorf("%w within its header", ErrTruncated)
	}
	switch version := binary.LittleEndian.Uint32(header[4:]); {
	case version > Version:
		return fmt.Errorf("the index has format version %d, and %w", version, ErrNewer)
	case version == 0:
		return Damaged(errors.New("format version 0"))
	}
	switch stated := binary.LittleEndian.Uint64(header[8:]); {
	case stated > uint64(size):
		return fmt.Errorf("%w: it has %d of %d bytes", ErrTruncated, size, stated)
	case stated < uint64(size):
		return Damaged(fmt.Errorf("it has %d bytes, not %d", size, stated))
	}
	return nil
}

// sumPages reads the file once, through a buffer that stays in the cache.
func (s *Source) sumPages() error {
	buffer := make([]byte, min(s.size, 32*pageSize))
	s.sums = append(make([]uint32, 0, s.size/pageSize+2), firstSum(s.Version))
	for at := int64(0); at < s.size; at += int64(len(buffer)) {
		buffer = buffer[:min(int64(len(buffer)), s.size-at)]
		if err := s.readUnchecked(buffer, at); err != nil {
			return err
		}
		for rest := buffer; len(rest) > 0; rest = rest[min(len(rest), pageSize):] {
			s.sums = append(s.sums, checksum(s.sums[len(s.sums)-1], rest[:min(len(rest), pageSize)]))
		}
	}
	return nil
}

func (s *Source) readUnchecked(dst []byte, at int64) error {
	_, err := s.file.ReadAt(dst, headerSize+at)
	if errors.Is(err, io.EOF) {
		return ErrChanged
	}
	return err
}

// read returns n bytes from an offset, in the memory of buffer, which it may grow.
func (s *Source) read(buffer *[]byte, offset int64, n int) ([]byte, error) {
	if n == 0 {
		return nil, nil
	}
	first, after := offset/pageSize, (offset+int64(n)+pageSize-1)/pageSize
	size := int(min(after*pageSize, s.size) - first*pageSize)
	if size > cap(*buffer) {
		larger, err := memory.Reserve[byte](size)
		if err != nil {
			return nil, err
		}
		*buffer = larger
	}
	pages := (*buffer)[:size]
	if err := s.readUnchecked(pages, first*pageSize); err != nil {
		return nil, err
	}
	if checksum(s.sums[first], pages) != s.sums[after] {
		return nil, ErrChanged
	}
	return pages[offset-first*pageSize:][:n], nil
}
