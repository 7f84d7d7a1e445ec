package maps

import (
	"bytes"
	"encoding/json"

	"l1sp/internal/format/text"
)

// This file holds the syntax of JSON. The tokens of encoding/json cost several
// times as much (see BenchmarkJSON), and stop at the bare NaN that Python
// writes into properties.

const jsonRemedy = "check the JSON syntax here"

// jsonArray reads an array, which is described as want if it is missing.
func (p *parser) jsonArray(want, remedy string, item func(n int) error) error {
	if p.peek() != '[' {
		return p.unexpected(want, remedy)
	}
	return p.list(']', item)
}

// jsonMembers reads the object at the position. It calls member at each value,
// with the key and the offset of the key.
func (p *parser) jsonMembers(member func(key []byte, at int) error) error {
	return p.list('}', func(int) error {
		at := p.pos
		key, err := p.jsonString()
		if err != nil {
			return err
		}
		if !p.accept(':') {
			return p.unexpected(`":"`, jsonRemedy)
		}
		p.skipSpace()
		return member(key, at)
	})
}

// maxNameLength is more than any name that we know takes, however escaped.
const maxNameLength = 256

// jsonString reads a string and, if it may be a known name, resolves its escapes.
func (p *parser) jsonString() ([]byte, error) {
	start := p.pos
	if p.peek() != '"' {
		return nil, p.unexpected("a name in double quotes", jsonRemedy)
	}
	if err := p.skipString(); err != nil {
		return nil, err
	}
	s := p.data[start+1 : p.pos-1]
	if len(s) > maxNameLength || bytes.IndexByte(s, '\\') < 0 {
		return s, nil
	}
	var resolved string
	if json.Unmarshal(p.data[start:p.pos], &resolved) != nil {
		return nil, p.errorf(start, `the name %s has a bad escape; write a backslash as \\`, text.Excerpt(s))
	}
	return []byte(resolved), nil
}

func (p *parser) skipString() error {
	for i := p.pos + 1; i < len(p.data) && p.data[i] != '\n'; i++ {
		switch p.data[i] {
		case '\\':
			i++
		case '"':
			p.pos = i + 1
			return nil
		}
	}
	return p.errorf(p.pos, "the string is not closed on its line; add the quote or, if the file is cut short, copy it again")
}

// skipValue moves past a value whose meaning does not matter. It checks the
// structure, on which the rest of the file depends, but not numbers or escapes.
func (p *parser) skipValue() error {
	switch c := p.peek(); {
	case c == '[':
		return p.list(']', func(int) error { return p.skipValue() })
	case c == '{':
		return p.jsonMembers(func([]byte, int) error { return p.skipValue() })
	case c == '"':
		return p.skipString()
	case startsNumber(c):
		p.span(inToken)
		return nil
	}
	start := p.pos
	switch string(p.span(inToken)) {
	case "null", "true", "false", "NaN", "nan", "Infinity", "inf":
		return nil
	}
	p.pos = start
	return p.unexpected("a JSON value", jsonRemedy)
}

// acceptNull moves past a null, if that comes next.
func (p *parser) acceptNull() bool {
	if !bytes.HasPrefix(p.data[p.pos:], []byte("null")) {
		return false
	}
	p.pos += len("null")
	return true
}

// revisit runs read at an earlier offset, and returns to the position.
func (p *parser) revisit(at int, read func() error) error {
	pos := p.pos
	p.pos = at
	err := read()
	p.pos = pos
	return err
}
