// Package jsonscan reads the syntax of JSON in place, for maps, points and grids. The
// tokens of encoding/json cost several times as much (see BenchmarkJSON in package maps),
// tell no lines, and stop at the bare NaN that Python writes into properties.
package jsonscan

import (
	"bytes"

	"l1sp/internal/format/number"
	"l1sp/internal/format/scan"
	"l1sp/internal/format/text"
)

const syntaxRemedy = "check the JSON syntax here"

// LenientSpaces take in CR, the end of a DOS file, and the record separator, which starts
// each line of a GeoJSON sequence.
const LenientSpaces = scan.PlainSpaces | 1<<'\r' | 1<<'\x1a' | 1<<'\x1e'

// Lenient returns a lenient cursor at the start of b.
func Lenient(b []byte) scan.Cursor {
	return scan.Cursor{Data: b, Rules: scan.Rules{Spaces: LenientSpaces, Commas: scan.TrailingComma, Lenient: true}}
}

// Array reads an array, which is described as want if it is missing. It calls item at
// each element, with its number from 1.
func Array(c *scan.Cursor, want, remedy string, item func(n int) error) error {
	if c.Peek() != '[' {
		return c.Unexpected(want, remedy)
	}
	return c.List(']', item)
}

// Members reads an object. It calls member at each value, with the key and the offset
// of the key.
func Members(c *scan.Cursor, member func(key []byte, at int) error) error {
	if c.Peek() != '{' {
		return c.Unexpected("an object", syntaxRemedy)
	}
	return c.List('}', func(int) error {
		at := c.Pos
		key, err := Name(c)
		if err != nil {
			return err
		}
		if !c.Accept(':') {
			return c.Unexpected(`":"`, syntaxRemedy)
		}
		c.SkipSpace()
		return member(key, at)
	})
}

// maxNameLength is more than any name that a map may use takes, however escaped.
const maxNameLength = 256

// Name reads a string and, if it may be a known name, resolves its escapes. A lenient
// cursor returns the Text of any string.
func Name(c *scan.Cursor) ([]byte, error) {
	start := c.Pos
	if c.Peek() != '"' {
		return nil, c.Unexpected("a name in double quotes", syntaxRemedy)
	}
	if err := skipString(c); err != nil {
		return nil, err
	}
	quoted := c.Data[start:c.Pos]
	if c.Lenient {
		return Text(quoted), nil
	}
	if written := quoted[1 : len(quoted)-1]; len(written) > maxNameLength {
		return written, nil
	}
	name, ok := unquote(quoted)
	if !ok {
		return nil, c.Errorf(start, `the name %s has a bad escape; write a backslash as \\`, text.Excerpt(name))
	}
	return name, nil
}

// skipString moves past a string. Only under a lenient cursor may that hold line ends.
func skipString(c *scan.Cursor) error {
	end, closed := stringEnd(c.Data, c.Pos+1, c.Lenient)
	if !closed {
		return c.Errorf(c.Pos, "the string is not closed on its line; add the quote or, if the file is cut short, copy it again")
	}
	c.Pos = end
	return nil
}

// stringEnd returns the offset after the closing quote of the string in which b[i] lies.
// If it finds none, it returns the offset at which to go on once b is longer.
func stringEnd(b []byte, i int, spansLines bool) (end int, closed bool) {
	for ; i < len(b) && (b[i] != '\n' || spansLines); i++ {
		switch b[i] {
		case '\\':
			i++
		case '"':
			return i + 1, true
		}
	}
	return i, false
}

// Value moves past a value, and returns it as it is written.
func Value(c *scan.Cursor) ([]byte, error) {
	start := c.Pos
	if err := Skip(c); err != nil {
		return nil, err
	}
	return c.Data[start:c.Pos], nil
}

// Skip moves past a value. It checks the structure, on which the rest of the file
// depends, but not numbers or escapes. A lenient cursor only finds the value's Extent.
func Skip(c *scan.Cursor) error {
	start := c.Pos
	switch first := c.Peek(); {
	case c.Lenient:
		var extent Extent
		if extent.Scan(c.Rest()) && extent.Size > 0 {
			c.Pos += extent.Size
			return nil
		}
	case first == '[':
		return c.List(']', func(int) error { return Skip(c) })
	case first == '{':
		return Members(c, func([]byte, int) error { return Skip(c) })
	case first == '"':
		return skipString(c)
	case isLiteral(c.Span(scan.InToken)):
		return nil
	}
	c.Pos = start
	return c.Unexpected("a JSON value", syntaxRemedy)
}

// isLiteral reports whether a token starts as a number does, or is a word of JSON or Python.
func isLiteral(token []byte) bool {
	switch string(token) {
	case "null", "true", "false", "NaN", "nan", "Infinity", "inf":
		return true
	}
	return len(token) > 0 && number.StartsWith(token[0])
}

// AcceptNull moves past a null, if that comes next.
func AcceptNull(c *scan.Cursor) bool {
	if !bytes.HasPrefix(c.Rest(), []byte("null")) {
		return false
	}
	c.Pos += len("null")
	return true
}
