package text

import (
	"errors"
	"io"
)

// Unpack returns the bytes that r holds, unpacked from gzip or zstd but otherwise
// untouched, and the first of them, by which to tell their format. The reader
// gives those again. Like NewReader, Unpack waits for no byte beyond a whole line.
func Unpack(r io.Reader) (head []byte, all io.Reader, packed bool, err error) {
	s, err := peek(r)
	if err != nil {
		return nil, nil, false, err
	}
	p := packingOf(s.head)
	if p == nil {
		return s.head, s, false, nil
	}
	if s, err = peek(p.unpack(s)); err != nil {
		return nil, nil, false, err
	}
	if packingOf(s.head) != nil {
		return nil, nil, false, errors.New("the file is compressed twice; unpack it once")
	}
	return s.head, s, true, nil
}
