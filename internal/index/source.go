package index

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync/atomic"

	"l1sp/internal/memory"
)

const (
	magic      = "l1sp"
	headerSize = 20
	// A file of up to smallFile bytes is verified when it is opened, which takes a few milliseconds.
	smallFile = 64 << 20
)

// A Source is the sections of an index, of which it hands out no byte that fails its checksum.
//
// They stay in their file until a block is needed. Someone may overwrite that file
// meanwhile, so each page is held against the checksum whenever it is read. A mapped
// file would save the copy, but could change under the reader or end the program.
type Source struct {
	Version  int
	file     io.ReaderAt
	header   []byte
	fileSize int64
	size     int64 // of the sections
	sums     pageSums
	// verified says that all pages have once agreed with their sums.
	verified atomic.Bool
}

// NewSource checks the header and the length of an index, and the checksum unless the file is
// large and holds that of each page. A regular file that stands at its start must stay open; any
// other stream is read into memory.
func NewSource(r io.Reader) (*Source, error) {
	file, size, err := randomAccess(r)
	if err != nil {
		return nil, err
	}
	return newSource(file, size, size <= smallFile)
}

func newSource(file io.ReaderAt, size int64, verify bool) (*Source, error) {
	header := make([]byte, min(size, headerSize))
	if _, err := file.ReadAt(header, 0); err != nil && size > 0 {
		return nil, err
	}
	if err := checkHeader(header, size); err != nil {
		return nil, err
	}
	s := &Source{Version: int(binary.LittleEndian.Uint32(header[4:])), file: file, header: header, fileSize: size, size: size - headerSize}
	findSums := s.readSums
	if s.Version < firstWithSums {
		findSums = s.makeSums
	}
	if err := findSums(); err != nil {
		return nil, err
	}
	if s.sums.last() != binary.LittleEndian.Uint32(header[16:]) {
		return nil, errChecksum
	}
	if verify {
		return s, s.Verify()
	}
	return s, nil
}

var errChecksum = Damaged(errors.New("its checksum does not match"))

// Size returns that of the whole file.
func (s *Source) Size() int64 { return s.fileSize }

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

// readSums reads the sums with which the file ends.
func (s *Source) readSums() error {
	pages := (s.size + pageSize + sumSize - 1) / (pageSize + sumSize)
	if s.size -= sumSize * pages; s.size < 0 || pagesIn(s.size) != pages {
		return Damaged(errSizes)
	}
	trailer, err := memory.Reserve[byte](int(sumSize * pages))
	if err == nil {
		err = s.readUnchecked(trailer, s.size)
	}
	s.sums.start(s.Version)
	s.sums.readTrailer(trailer)
	return err
}

// makeSums is readSums for a file that has none. Their last one then verifies it.
func (s *Source) makeSums() (err error) {
	s.sums, err = s.sumPages()
	s.verified.Store(true)
	return err
}

// Verify holds all pages against their sums, unless it has done so before.
func (s *Source) Verify() error {
	if s.verified.Load() {
		return nil
	}
	sums, err := s.sumPages()
	if err != nil {
		return err
	}
	if !slices.Equal(sums.before, s.sums.before) {
		return s.mismatch()
	}
	s.verified.Store(true)
	return nil
}

// sumPages reads the sections once, through a buffer that stays in the cache.
func (s *Source) sumPages() (sums pageSums, err error) {
	buffer := make([]byte, min(s.size, 32*pageSize))
	for sums.start(s.Version); sums.size < s.size && err == nil; {
		buffer = buffer[:min(int64(len(buffer)), s.size-sums.size)]
		if err = s.readUnchecked(buffer, sums.size); err == nil {
			err = sums.add(buffer)
		}
	}
	return sums, err
}

// mismatch returns the error for a page that fails its checksum. Another index in the file's
// place has another header.
func (s *Source) mismatch() error {
	header := make([]byte, headerSize)
	if s.verified.Load() || s.readUnchecked(header, -headerSize) != nil || !bytes.Equal(header, s.header) {
		return ErrChanged
	}
	return errChecksum
}

func (s *Source) readUnchecked(dst []byte, at int64) error {
	if len(dst) == 0 {
		return nil
	}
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
	if checksum(s.sums.before[first], pages) != s.sums.before[after] {
		return nil, s.mismatch()
	}
	return pages[offset-first*pageSize:][:n], nil
}
