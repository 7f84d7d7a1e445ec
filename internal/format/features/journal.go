package features

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math/bits"
)

// This file lays SQLite's write-ahead log and rollback journal over a database, and writes
// nothing. Their layouts are in sections 3 and 4 of https://sqlite.org/fileformat.html.

// A patchedFile is a database in which some pages come from a log or a journal.
type patchedFile struct {
	file     *io.SectionReader
	pageSize int64
	pages    map[int64][]byte // by their numbers, from 1
}

func (f *patchedFile) ReadAt(b []byte, at int64) (n int, err error) {
	for n < len(b) && err == nil {
		number, within := at/f.pageSize+1, at%f.pageSize
		part := b[n:][:min(int64(len(b)-n), f.pageSize-within)]
		var read int
		if page, ok := f.pages[number]; ok {
			read = copy(part, page[within:])
		} else if read, err = f.file.ReadAt(part, at); read == len(part) {
			err = nil
		}
		n, at = n+read, at+int64(read)
	}
	return n, err
}

func word(b []byte, at int64) int64 { return int64(binary.BigEndian.Uint32(b[at:])) }

func isPowerOfTwo(n, least, most int64) bool {
	return least <= n && n <= most && bits.OnesCount64(uint64(n)) == 1
}

func isPageSize(n int64) bool { return isPowerOfTwo(n, 512, 65536) }

// withLog returns the database after the transactions that its -wal file has committed.
// The log ends at its first frame with a wrong salt or checksum.
func withLog(file *io.SectionReader, log []byte) *io.SectionReader {
	const magic, headerSize, frameHeaderSize = 0x377f0682, 32, 24
	if len(log) < headerSize || word(log, 0)&^1 != magic || !isPageSize(word(log, 8)) {
		return file
	}
	var order binary.ByteOrder = binary.LittleEndian
	if word(log, 0)&1 != 0 {
		order = binary.BigEndian
	}
	var sum0, sum1 uint32
	add := func(b []byte) {
		for ; len(b) > 0; b = b[8:] {
			sum0 += order.Uint32(b) + sum1
			sum1 += order.Uint32(b[4:]) + sum0
		}
	}
	sumIs := func(b []byte) bool { return int64(sum0) == word(b, 0) && int64(sum1) == word(b, 4) }
	if add(log[:24]); !sumIs(log[24:]) {
		return file
	}
	patched := &patchedFile{file, word(log, 8), map[int64][]byte{}}
	salt, frameSize, size := log[16:24], frameHeaderSize+int(patched.pageSize), file.Size()
	var uncommitted [][]byte
	for rest := log[headerSize:]; len(rest) >= frameSize; rest = rest[frameSize:] {
		frame := rest[:frameSize]
		add(frame[:8])
		add(frame[frameHeaderSize:])
		if !bytes.Equal(frame[8:16], salt) || !sumIs(frame[16:]) {
			break
		}
		uncommitted = append(uncommitted, frame)
		if pages := word(frame, 4); pages > 0 { // the frame commits
			for _, frame := range uncommitted {
				patched.pages[word(frame, 0)] = frame[frameHeaderSize:]
			}
			uncommitted, size = uncommitted[:0], pages*patched.pageSize
		}
	}
	return io.NewSectionReader(patched, 0, size)
}

// rolledBack returns the database as it was before the transaction that its -journal
// file belongs to. A journal whose header is blank holds none.
func rolledBack(file *io.SectionReader, journal []byte) (*io.SectionReader, error) {
	const magic, headerSize = "\xd9\xd5\x05\xf9\x20\xa1\x63\xd7", 28
	startsSegment := func(at int64) bool {
		return at+headerSize <= int64(len(journal)) && bytes.HasPrefix(journal[at:], []byte(magic))
	}
	if !startsSegment(0) {
		return file, nil
	}
	pages, sectorSize, pageSize := word(journal, 16), word(journal, 20), word(journal, 24)
	switch {
	case !isPageSize(pageSize) || !isPowerOfTwo(sectorSize, 32, 65536):
		return file, nil
	case bytes.HasSuffix(journal, []byte(magic)): // it names a super-journal, which alone knows the outcome
		return nil, errors.New("its -journal file holds a change to several databases that was cut short; " +
			"open the file once in a program that may write to it")
	}
	patched := &patchedFile{file, pageSize, map[int64][]byte{}}
	before := io.NewSectionReader(patched, 0, pages*pageSize)
	for at := int64(0); startsSegment(at); at = (at + sectorSize - 1) / sectorSize * sectorSize {
		records, nonce := word(journal, at+8), word(journal, at+12)
		for at += sectorSize; records > 0; records-- {
			end := at + 4 + pageSize + 4 // the number, the page and the checksum
			if end > int64(len(journal)) {
				return before, nil
			}
			number, page := word(journal, at), journal[at+4:end-4]
			sum := uint32(nonce)
			for i := pageSize - 200; i > 0; i -= 200 {
				sum += uint32(page[i])
			}
			if number == 0 || int64(sum) != word(journal, end-4) {
				return before, nil
			}
			patched.pages[number] = page
			at = end
		}
	}
	return before, nil
}
