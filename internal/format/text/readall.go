package text

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"l1sp/internal/memory"
)

// dosEOF is the Ctrl-Z with which some DOS and Windows tools close a file.
const dosEOF = '\x1a'

// ReadAll returns all the text of r as valid UTF-8 in which every line end is
// "\n". It fails as soon as the unpacked, decoded text exceeds limit bytes.
func ReadAll(r io.Reader, limit int64) ([]byte, error) { return ReadSized(r, limit, 0) }

// ReadSized is ReadAll with a guess of the size, which saves a copy if it is right.
func ReadSized(r io.Reader, limit, guess int64) ([]byte, error) {
	r, err := NewReader(r)
	if err != nil {
		return nil, err
	}
	b, err := ReadBytes(r, limit, guess)
	if err != nil {
		return nil, err
	}
	if !utf8.Valid(b) {
		size := windows1252Size(b)
		if int64(size) > limit {
			return nil, TooLong(limit)
		}
		if err := memory.Check(int64(size)); err != nil {
			return nil, err
		}
		b = fromWindows1252(b, size)
	}
	return unifyLineEnds(bytes.TrimRight(b, string(dosEOF))), nil
}

// TooLong returns the error for a file of more than limit bytes.
func TooLong(limit int64) error {
	return fmt.Errorf("the file is longer than the limit of %s once unpacked; leave out what is not needed",
		humanize.IBytes(uint64(limit)))
}

// ReadBytes is io.ReadAll with the limit and the guess of ReadSized. Where memory
// runs short, it returns an error that wraps memory.ErrShort.
func ReadBytes(r io.Reader, limit, guess int64) ([]byte, error) {
	const leastChunk, mostChunk = 4 << 10, 16 << 20
	var chunks [][]byte
	var total int64
	// One byte more than expected shows the end, or that the limit is passed.
	for size := max(min(guess, limit)+1, leastChunk); ; size = min(total, mostChunk) {
		chunk, err := memory.Reserve[byte](int(size))
		if err != nil {
			// More memory would not help a file that is past the limit.
			if rest, _ := io.CopyN(io.Discard, r, min(limit-total, math.MaxInt64-1)+1); total+rest > limit {
				return nil, TooLong(limit)
			}
			return nil, err
		}
		n, err := fill(r, chunk)
		chunks = append(chunks, chunk[:n])
		total += int64(n)
		switch {
		case total > limit:
			return nil, TooLong(limit)
		case err == io.EOF: //nolint:errorlint // a reader's end is never wrapped
			return join(chunks, total)
		case err != nil:
			return nil, err
		}
	}
}

// fill reads until b is full or r gives an error. io.ReadFull would make the end
// of r look like that of a packed stream which is cut short.
func fill(r io.Reader, b []byte) (n int, err error) {
	for n < len(b) && err == nil {
		var more int
		more, err = r.Read(b[n:])
		n += more
	}
	return n, err
}

func join(chunks [][]byte, total int64) ([]byte, error) {
	if len(chunks) == 1 {
		return chunks[0], nil
	}
	all, err := memory.Reserve[byte](int(total))
	if err != nil {
		return nil, err
	}
	all = all[:0]
	for _, chunk := range chunks {
		all = append(all, chunk...)
	}
	return all, nil
}

// unifyLineEnds rewrites b in place. Besides "\r" and "\r\n" it takes "\r\r\n"
// for one line end: that is what a second conversion to Windows form leaves.
func unifyLineEnds(b []byte) []byte {
	n := bytes.IndexByte(b, '\r')
	if n < 0 {
		return b
	}
	for i := n; i < len(b); i++ {
		c := b[i]
		if c == '\r' {
			c = '\n'
			if bytes.HasPrefix(b[i+1:], []byte("\n")) {
				i++
			} else if bytes.HasPrefix(b[i+1:], []byte("\r\n")) {
				i += 2
			}
		}
		b[n] = c
		n++
	}
	return b[:n]
}
