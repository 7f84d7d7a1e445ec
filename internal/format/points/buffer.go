package points

import (
	"errors"
	"fmt"
	"io"

	"l1sp/internal/format/text"
)

// readSize is the room for one read of the file.
const readSize = 128 << 10

var errLongLine = fmt.Errorf("the line is longer than %d bytes; put each pair or point on a line of its own", MaxLine)

// A buffer holds the text that has been read and not yet handed on.
type buffer struct {
	src        io.Reader
	buf        []byte
	start, end int   // of the pending bytes in buf
	err        error // what ended src
	// afterCR says that the last byte handed on was a CR that ended a read. It
	// ended its line at once, for a conversation; an LF after it is dropped.
	afterCR bool
}

func newBuffer(src io.Reader) *buffer { return &buffer{src: src, buf: make([]byte, readSize)} }

func (b *buffer) pending() []byte { return b.buf[b.start:b.end] }

// drop forgets the first n pending bytes.
func (b *buffer) drop(n int) { b.start += n }

// fill reads once. Pending bytes may move, but keep their offsets from start.
func (b *buffer) fill() {
	if b.start > 0 {
		b.end = copy(b.buf, b.pending())
		b.start = 0
	}
	if b.end > len(b.buf)/2 {
		b.buf = append(b.buf, make([]byte, len(b.buf))...)
	}
	n, err := b.src.Read(b.buf[b.end:])
	fresh := b.buf[b.end:][:n]
	if b.afterCR && n > 0 {
		b.afterCR = false
		if fresh[0] == '\n' {
			n = copy(fresh, fresh[1:])
		}
	}
	b.end += n
	b.err = err
}

// byteAt waits for the pending byte at an offset. It reports false if the file ends first.
func (b *buffer) byteAt(at int) (byte, bool) {
	for b.start+at >= b.end {
		if b.err != nil {
			return 0, false
		}
		b.fill()
	}
	return b.buf[b.start+at], true
}

// record waits for the record that starts at the given offset in the pending
// bytes, and returns it with the offset of the next.
func (b *buffer) record(at int, q quoting) (record []byte, next int, err error) {
	for {
		rest := b.pending()[at:]
		if len(rest) == 0 && b.err != nil {
			return nil, at, b.err
		}
		// Only a clean end completes a last line: half a number is another number.
		end := recordEnd(rest, q, errors.Is(b.err, io.EOF))
		switch {
		case end > MaxLine || end < 0 && len(rest) > MaxLine:
			return nil, at, errLongLine
		case end >= 0:
			b.afterCR = end == len(rest)-1 && rest[end] == '\r'
			return rest[:end], at + text.AfterLineEnd(rest, end), nil
		case b.err != nil:
			return nil, at, b.err
		}
		b.fill()
	}
}
