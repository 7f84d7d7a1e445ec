package jsonscan

import "strings"

// An Extent finds the end of a value that may come in pieces, as from a pipe. It matches
// brackets and quotes and checks nothing else, so damage inside a value spoils no other.
type Extent struct {
	// Size counts the bytes scanned so far.
	Size     int
	depth    int
	inString bool
}

// Scan goes on through b, which starts with the value, and reports whether that ends at Size.
func (e *Extent) Scan(b []byte) bool {
	for i := e.Size; ; {
		if e.inString {
			var closed bool
			if e.Size, closed = stringEnd(b, i, true); !closed {
				return false
			}
			if i, e.inString = e.Size, false; e.depth == 0 {
				return true
			}
		}
		for i < len(b) && !endsWord[b[i]] {
			i++
		}
		if e.Size = i; i >= len(b) {
			return false
		}
		switch c := b[i]; {
		case c == '"':
			e.inString = true
		case c == '{' || c == '[':
			e.depth++
		case e.depth == 0:
			return true // after a number or a word
		case c == '}' || c == ']':
			if e.depth--; e.depth == 0 {
				e.Size++
				return true
			}
		}
		i++
	}
}

// endsWord marks the bytes that are no part of a number or a word.
var endsWord = func() (marked [256]bool) {
	for c := range marked {
		marked[c] = LenientSpaces.Has(byte(c)) || strings.IndexByte(`"{}[],`, byte(c)) >= 0
	}
	return marked
}()
