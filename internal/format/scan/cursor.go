// Package scan has the cursor on which packages jsonscan and wkt work: white space,
// words, numbers, lists in brackets, and errors that say what was found.
package scan

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

// MaxDepth bounds the nesting of brackets.
const MaxDepth = 200

// A Cursor is a position in a text. A copy of it can look ahead.
type Cursor struct {
	// Data is the text of a file, or its start up to the end of the cell being read.
	Data  []byte
	Pos   int
	Depth int // open brackets
	Rules

	// Locate adds to an error the place of an offset. If it is nil, every fault is
	// ErrSyntax, which costs nothing to word.
	Locate func(at int, err error) error
	// FileSize tells the end of the file from that of a cell.
	FileSize int
}

// Rules hold all that the readers of maps, points and grids differ in.
type Rules struct {
	Spaces Spaces
	Commas Commas
	// Lenient is for rows of points. It lets through what does not change the row, and
	// leaves the size of numbers to the caller. Each function that heeds it says how.
	Lenient bool
}

// Spaces is a set of white space, with a bit for each byte up to the space.
type Spaces uint64

// The usual sets of white space.
const (
	// PlainSpaces are those of ASCII in a text whose lines end in LF.
	PlainSpaces Spaces = 1<<' ' | 1<<'\t' | 1<<'\n'
	// Controls are the space and all bytes below it.
	Controls Spaces = 1<<(' '+1) - 1
	// UnicodeSpaces are those beyond ASCII that text.IsSpace knows.
	UnicodeSpaces Spaces = 1 << 63
)

// Has reports whether a byte is in the set.
func (s Spaces) Has(b byte) bool { return b <= ' ' && s>>b&1 != 0 }

// Commas says where a list has them.
type Commas uint8

// The rules for commas.
const (
	BetweenItems   Commas = iota
	TrailingComma         // one may also follow the last item
	OptionalCommas        // one may follow any item, and none is needed
)

// IsLetter reports whether b is a letter of ASCII.
func IsLetter(b byte) bool { return (b|0x20)-'a' < 26 }

// InToken reports whether b can be part of a number or a bare word.
func InToken(b byte) bool { return number.StartsWith(b) || IsLetter(b) }

// AtEnd reports whether all is read.
func (c *Cursor) AtEnd() bool { return c.Pos >= len(c.Data) }

// Peek returns the next byte, or 0 at the end.
func (c *Cursor) Peek() byte {
	if c.Pos < len(c.Data) {
		return c.Data[c.Pos]
	}
	return 0
}

// Rest returns what is still to be read.
func (c *Cursor) Rest() []byte { return c.Data[c.Pos:] }

// Span moves past the bytes for which in holds, and returns them.
func (c *Cursor) Span(in func(byte) bool) []byte {
	start, i := c.Pos, c.Pos
	for i < len(c.Data) && in(c.Data[i]) {
		i++
	}
	c.Pos = i
	return c.Data[start:i]
}

// SkipSpace moves past white space.
func (c *Cursor) SkipSpace() {
	if b := c.Peek(); b <= ' ' || b >= utf8.RuneSelf {
		c.skipSomeSpace()
	}
}

// skipSomeSpace stands apart so that SkipSpace is inlined.
func (c *Cursor) skipSomeSpace() {
	for {
		c.Span(func(b byte) bool { return c.Spaces.Has(b) })
		if c.Peek() < utf8.RuneSelf || c.Spaces&UnicodeSpaces == 0 {
			return
		}
		r, size := utf8.DecodeRune(c.Rest())
		if !text.IsSpace(r) {
			return
		}
		c.Pos += size
	}
}

// Accept moves past white space, and past b if that comes next.
func (c *Cursor) Accept(b byte) bool {
	if c.Peek() != b {
		if c.SkipSpace(); c.Peek() != b {
			return false
		}
	}
	c.Pos++
	return true
}

// AcceptWord moves past white space, and past the word if that comes next in any
// letter case. Unless the cursor is lenient, no letter may follow it.
func (c *Cursor) AcceptWord(word string) bool {
	c.SkipSpace()
	if !HasPrefixFold(c.Rest(), word) {
		return false
	}
	end := c.Pos + len(word)
	if !c.Lenient && end < len(c.Data) && IsLetter(c.Data[end]) {
		return false
	}
	c.Pos = end
	return true
}

// HasPrefixFold reports whether b starts with a word of ASCII in any letter case.
func HasPrefixFold(b []byte, word string) bool {
	return len(b) >= len(word) && b[0]|0x20 == word[0]|0x20 && bytes.EqualFold(b[:len(word)], []byte(word))
}

// List reads the items between the bracket at the position and its closer. It passes
// each item its number, from 1.
func (c *Cursor) List(closer byte, item func(n int) error) error {
	if c.Depth == MaxDepth {
		return c.TooDeep()
	}
	c.Depth++
	c.Pos++
	for n := 1; !c.Accept(closer); n++ {
		if n > 1 && !c.Accept(',') && c.Commas != OptionalCommas {
			return c.Unexpected(fmt.Sprintf(`"," or "%c"`, closer), "look for a missing comma or bracket")
		}
		c.SkipSpace()
		if n > 1 && c.Peek() == closer {
			if c.Commas == BetweenItems {
				return c.Errorf(c.Pos, `nothing follows the comma before "%c"; remove the comma`, closer)
			}
			continue
		}
		if err := item(n); err != nil {
			return err
		}
	}
	c.Depth--
	return nil
}

// Revisit runs read at an earlier offset, and returns to the position.
func (c *Cursor) Revisit(at int, read func() error) error {
	pos := c.Pos
	c.Pos = at
	err := read()
	c.Pos = pos
	return err
}
