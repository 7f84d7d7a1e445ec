package jsonscan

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
	for e.Size < len(b) {
		if e.inString {
			var closed bool
			if e.Size, closed = stringEnd(b, e.Size, true); !closed {
				return false
			}
			if e.inString = false; e.depth == 0 {
				return true
			}
			continue
		}
		switch c := b[e.Size]; {
		case c == '"':
			e.inString = true
		case c == '{' || c == '[':
			e.depth++
		case e.depth == 0 && (c == ',' || c == '}' || c == ']' || LenientSpaces.Has(c)):
			return true // after a number or a word
		case c == '}' || c == ']':
			if e.depth--; e.depth == 0 {
				e.Size++
				return true
			}
		}
		e.Size++
	}
	return false
}
