package points

// This file finds the parts of JSON without decoding them. encoding/json would
// hold a whole collection in memory, tells no lines, and refuses the NaN that
// Python writes for a missing property.

import (
	"bytes"
	"encoding/json"

	"l1sp/internal/format/text"
)

// isJSONSpace takes in the record separator, which starts each line of a GeoJSON sequence.
func isJSONSpace(c byte) bool {
	return c == ' ' || c == '\t' || isLineEnd(c) || c == '\x1e' || c == '\x1a'
}

func trimJSONSpace(b []byte) []byte {
	for len(b) > 0 && isJSONSpace(b[0]) {
		b = b[1:]
	}
	return b
}

// A valueScanner finds the end of a value that may come in pieces. It matches
// brackets and quotes, and checks nothing else.
type valueScanner struct {
	at       int // the bytes scanned so far
	depth    int
	inString bool
}

// scan goes on through b, which starts with the value, and reports whether that ends at s.at.
func (s *valueScanner) scan(b []byte) bool {
	for ; s.at < len(b); s.at++ {
		switch c := b[s.at]; {
		case s.inString && c == '\\':
			s.at++
			continue
		case c == '"':
			s.inString = !s.inString
		case s.inString:
			continue
		case c == '{' || c == '[':
			s.depth++
		case s.depth == 0 && (c == ',' || c == '}' || c == ']' || isJSONSpace(c)):
			return true // after a number or a word
		case c == '}' || c == ']':
			s.depth--
		default:
			continue
		}
		if s.depth == 0 && !s.inString {
			s.at++
			return true
		}
	}
	return false
}

// cutValue returns the value that b starts with, or nil, and the rest.
func cutValue(b []byte) (value, rest []byte) {
	b = trimJSONSpace(b)
	var s valueScanner
	if !s.scan(b) || s.at == 0 {
		return nil, b
	}
	return b[:s.at], trimJSONSpace(b[s.at:])
}

// eachItem calls visit for each member of an object, or with a nil key for each
// element of an array. It reports whether b is sound and opens with the given bracket.
func eachItem(b []byte, opening byte, visit func(key, value []byte)) bool {
	closing := byte(']')
	if opening == '{' {
		closing = '}'
	}
	if len(b) < 2 || b[0] != opening {
		return false
	}
	for rest := trimJSONSpace(b[1:]); len(rest) > 0; rest = trimJSONSpace(rest[1:]) {
		if rest[0] == closing {
			return true
		}
		var key, value []byte
		if opening == '{' {
			if key, rest = cutValue(rest); !isJSONString(key) || len(rest) == 0 || rest[0] != ':' {
				return false
			}
			key, rest = jsonText(key), rest[1:]
		}
		if value, rest = cutValue(rest); value == nil || len(rest) == 0 {
			return false
		}
		visit(key, value)
		if rest[0] != ',' {
			return rest[0] == closing
		}
	}
	return false
}

func isJSONString(value []byte) bool {
	return len(value) >= 2 && value[0] == '"' && value[len(value)-1] == '"'
}

// jsonText returns a value as UTF-8: a string's text, nothing for null, and any
// other value as it is written.
func jsonText(value []byte) []byte {
	if string(value) == "null" {
		return nil
	}
	value = text.UTF8(value)
	if !isJSONString(value) {
		return value
	}
	if bytes.IndexByte(value, '\\') >= 0 {
		var unescaped string
		if json.Unmarshal(value, &unescaped) == nil {
			return []byte(unescaped)
		}
	}
	return value[1 : len(value)-1]
}
