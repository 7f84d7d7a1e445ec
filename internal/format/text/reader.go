// Package text is the one place where bytes become text. It unpacks gzip and zstd,
// decodes UTF-16 and UTF-32, drops byte-order marks and turns away binary files, all
// by content. Its errors give cause and remedy; the caller adds the name of the file.
package text

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"

	"golang.org/x/text/transform"
)

// headSize is the most bytes that are looked at to tell what a stream holds.
const headSize = 4096

// NewReader returns the text that r holds, unpacked and without a byte-order
// mark. UTF-16 and UTF-32 come out as UTF-8. Anything else passes untouched,
// line ends and code-page bytes included: after the first few kilobytes, each
// Read goes straight to r.
//
// NewReader waits for the first bytes of r, but neither it nor the reader that
// it returns waits for bytes beyond a complete line, so r may be one side of a
// conversation.
func NewReader(r io.Reader) (io.Reader, error) {
	s, err := peek(r)
	if err != nil {
		return nil, err
	}
	if p := packingOf(s.head); p != nil {
		if s, err = peek(p.unpack(s)); err != nil {
			return nil, err
		}
		if packingOf(s.head) != nil {
			return nil, errors.New("the file is compressed twice; unpack it once")
		}
	}
	if m, ok := markOf(s.head); ok {
		s.head = s.head[len(m.magic):]
		if err := knownDrawing(s.head); err != nil {
			return nil, err
		}
		if m.encoding == nil {
			return s, nil
		}
		return transform.NewReader(s, m.encoding.NewDecoder()), nil
	}
	if err := cmp.Or(knownBinary(s.head), knownDrawing(s.head)); err != nil {
		return nil, err
	}
	if enc := unmarkedUTF16(s.head); enc != nil {
		return transform.NewReader(s, enc.NewDecoder()), nil
	}
	if looksBinary(s.head) {
		return nil, errors.New("this seems to be a binary file, not text; export it as UTF-8 text")
	}
	return s, nil
}

// A stream is a reader whose first bytes have been looked at.
type stream struct {
	head []byte // read from rest, and not yet handed on
	rest io.Reader
	err  error // what ended rest; a terminal must not be read again after its end
}

func (s *stream) Read(p []byte) (n int, err error) {
	if len(s.head) > 0 {
		n = copy(p, s.head)
		s.head = s.head[n:]
		return n, nil
	}
	if s.err == nil {
		n, s.err = s.rest.Read(p)
	}
	return n, s.err
}

// peek takes what r has ready, and more only while that leaves its kind open.
// An error that follows some bytes is kept for the reader of those bytes.
func peek(r io.Reader) (*stream, error) {
	s := &stream{head: make([]byte, 0, headSize), rest: r}
	for s.err == nil && undecided(s.head) {
		var n int
		n, s.err = r.Read(s.head[len(s.head):headSize])
		s.head = s.head[:len(s.head)+n]
	}
	if len(s.head) == 0 && !errors.Is(s.err, io.EOF) {
		return nil, s.err
	}
	return s, nil
}

// undecided reports whether more bytes could change what head is taken for.
// A first line shows what is needed: every signature is shorter than the first
// line of its file, and a line end in UTF-16 brings a zero byte.
func undecided(head []byte) bool {
	if len(head) == headSize || packingOf(head) != nil {
		return false
	}
	if len(head) < 2 {
		return true // "\n" may be half of a UTF-16 line end
	}
	end := bytes.IndexAny(head, "\r\n")
	if end < 0 {
		return true
	}
	// UTF-16LE without a mark shows its zero only after the "\n".
	return end == len(head)-1 && countControls(head) > 0 && len(head)%2 == 1 &&
		isUTF16(slices.Concat(head, []byte{0}), 0, 1)
}
