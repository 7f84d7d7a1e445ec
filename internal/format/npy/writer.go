package npy

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// Unknown is a first dimension that shows only when all numbers are written.
const Unknown = -1

// A Rewritable is an output that may be able to go back.
type Rewritable interface {
	// Rewriter returns what writes at offsets from the present position, or nil.
	Rewriter() io.WriterAt
}

// A Writer writes one array of float64, whose numbers it is given as AppendFloats has them.
//
// The header comes first, and holds the number of rows. If that is Unknown, the header is written last, into
// room that was left for it. Where the output cannot go back, the numbers wait for Close instead.
// In no case does an array that is not closed pass for complete.
type Writer struct {
	Out io.Writer
	// Shape must be set by the first Write.
	Shape Shape

	// body takes the numbers, and is nil before the first.
	body     io.Writer
	written  int64
	rewriter io.WriterAt
	waiting  spool
}

func (w *Writer) Write(numbers []byte) (int, error) {
	if err := w.begin(); err != nil {
		return 0, err
	}
	w.written += int64(len(numbers))
	return w.body.Write(numbers)
}

func (w *Writer) begin() (err error) {
	if w.body != nil {
		return nil
	}
	w.body = w.Out
	if out, ok := w.Out.(Rewritable); ok {
		w.rewriter = out.Rewriter()
	}
	switch {
	case w.Shape[0] != Unknown:
		_, err = w.Out.Write(AppendHeader(nil, w.Shape))
	case w.rewriter != nil:
		_, err = w.Out.Write(make([]byte, writtenHeaderSize))
	default:
		w.body = &w.waiting
	}
	return err
}

// Close completes the array.
func (w *Writer) Close() error {
	if err := w.begin(); err != nil || w.Shape[0] != Unknown {
		return err
	}
	shape := slices.Clone(w.Shape)
	shape[0] = w.written / 8
	for _, side := range shape[1:] {
		shape[0] /= max(side, 1)
	}
	header := AppendHeader(nil, shape)
	if w.rewriter != nil {
		_, err := w.rewriter.WriteAt(header, 0)
		return err
	}
	if _, err := w.Out.Write(header); err != nil {
		return err
	}
	return w.waiting.copyTo(w.Out)
}

// Release frees what the writer holds, whether it was closed or not.
func (w *Writer) Release() { w.waiting.release() }

// spoolMemory is the most bytes that a spool holds in memory.
const spoolMemory = 4 << 20

// A spool keeps bytes for later: the first in memory, and the rest in a temporary file.
type spool struct {
	first []byte
	rest  *os.File
	// named says that the file is still to be removed. Where the system allows, it loses its name
	// at once, so that not even a killed process leaves it behind.
	named bool
}

func (s *spool) Write(b []byte) (n int, err error) {
	if s.rest == nil && len(s.first)+len(b) <= spoolMemory {
		s.first = append(s.first, b...)
		return len(b), nil
	}
	if s.rest == nil {
		if s.rest, err = os.CreateTemp("", "l1sp-*.npy"); err != nil {
			return 0, spoolError(err)
		}
		s.named = os.Remove(s.rest.Name()) != nil
	}
	if n, err = s.rest.Write(b); err != nil {
		return n, spoolError(err)
	}
	return n, nil
}

func spoolError(err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("%s: cannot keep the answers there until their number is known: %w; "+
		"send the output to a file, or set TMPDIR to a folder with room", os.TempDir(), err)
}

func (s *spool) copyTo(w io.Writer) error {
	if _, err := w.Write(s.first); err != nil || s.rest == nil {
		return err
	}
	if _, err := s.rest.Seek(0, io.SeekStart); err != nil {
		return spoolError(err)
	}
	_, err := io.Copy(w, s.rest)
	return err
}

func (s *spool) release() {
	if s.rest != nil {
		s.rest.Close()
	}
	if s.named {
		os.Remove(s.rest.Name())
	}
	*s = spool{}
}
