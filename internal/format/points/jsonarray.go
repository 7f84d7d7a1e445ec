package points

import (
	"bytes"
	"slices"

	"l1sp/internal/format/jsonscan"
	"l1sp/internal/format/text"
)

// This file reads JSON arrays whose elements are rows, as in [[0, 0], [4, 3]].

// maxFirstElement is the most bytes up to the end of the first row of an array.
const maxFirstElement = 4 << 10

// listKeys are those under which an object without coordinates may hold its rows.
var listKeys = []string{"locations", "coordinates", "points", "stops", "waypoints", "sites", "pairs"}

// startsAsArrayOfRows reports whether the text is an array whose first element has the fields of a row.
// Where a row has its line to itself, the text is read as lines, which need not be JSON.
func startsAsArrayOfRows(b *buffer, opt *Options) bool {
	at := 0
	for opened := 0; opened < 2; at++ {
		c, ok := b.byteAt(at)
		if !ok || at > maxFirstElement || c != '[' && !jsonscan.LenientSpaces.Has(c) {
			return false
		}
		if c == '[' {
			opened++
		}
	}
	start := at - 1
	// Wait for the element's end and for that of its line, but for no line beyond a row.
	var extent jsonscan.Extent
	lineStart := 0
	for ; at < maxFirstElement; at++ {
		c, ok := b.byteAt(at)
		if ok && !text.IsLineEnd(c) {
			continue
		}
		if opt.readsBare(oneLine(nil, b.pending()[lineStart:at])) {
			return false
		}
		lineStart = at
		if !ok || extent.Scan(b.pending()[start:at]) {
			break
		}
	}
	extent = jsonscan.Extent{}
	isWhole := extent.Scan(b.pending()[start:at])
	return isWhole && bytes.Count(b.pending()[start:][:extent.Size], []byte(",")) >= opt.Kind.numbers()-1
}

// readsBare reports whether a line is a sound row without a header.
func (opt *Options) readsBare(line []byte) bool {
	return opt.bareLayout().reads(line, new(rowScratch))
}

// oneLine appends JSON with a space for each tab and line end.
func oneLine(dst, value []byte) []byte {
	for _, c := range value {
		if c < ' ' {
			c = ' '
		}
		dst = append(dst, c)
	}
	return dst
}

// entersList reports whether the array at the position, the value of the given key, holds the rows.
func (s *jsonSource) entersList(key string) bool {
	if key == "features" {
		return true
	}
	for at := s.at + 1; s.seeksList && slices.Contains(listKeys, key) && at < maxObject; at++ {
		if c, ok := s.byteAt(at); !ok || !jsonscan.LenientSpaces.Has(c) {
			return c == '[' || c == '{'
		}
	}
	return false
}
