package text

import "bytes"

// This file finds the lines of a stream, which may end in LF, CR or CRLF.

// IsLineEnd reports whether c is LF or CR.
func IsLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// LineEnd returns the position of the first line end in b, or len(b). It looks
// at a window at a time, so that text with only one kind of line end is not
// searched to its end for the other.
func LineEnd(b []byte) int {
	const window = 256
	for at := 0; at < len(b); at += window {
		w := b[at:min(at+window, len(b))]
		lf := bytes.IndexByte(w, '\n')
		if lf >= 0 {
			w = w[:lf]
		}
		if cr := bytes.IndexByte(w, '\r'); cr >= 0 {
			return at + cr
		}
		if lf >= 0 {
			return at + lf
		}
	}
	return len(b)
}

// AfterLineEnd returns the position after the LF, CR or CRLF at b[i].
func AfterLineEnd(b []byte, i int) int {
	if i+1 < len(b) && b[i] == '\r' && b[i+1] == '\n' {
		return i + 2
	}
	return min(i+1, len(b))
}

// CountLines returns the number of line ends in b.
func CountLines(b []byte) (n int) {
	for i := LineEnd(b); i < len(b); i = LineEnd(b) {
		b = b[AfterLineEnd(b, i):]
		n++
	}
	return n
}
