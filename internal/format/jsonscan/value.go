package jsonscan

import (
	"bytes"
	"encoding/json"

	"l1sp/internal/format/features"
	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

// Text returns a value as UTF-8: a string's text, nothing for null, and any other value
// as it is written. So is a string that has a bad escape, but for its quotes.
func Text(value []byte) []byte {
	if string(value) == "null" {
		return nil
	}
	value = text.UTF8(value)
	if len(value) >= 2 && value[0] == '"' && value[len(value)-1] == '"' {
		value, _ = unquote(value)
	}
	return value
}

// unquote returns the text of a string, and whether its escapes could be resolved.
func unquote(quoted []byte) (_ []byte, ok bool) {
	written := quoted[1 : len(quoted)-1]
	if bytes.IndexByte(written, '\\') < 0 {
		return written, true
	}
	var resolved string
	if json.Unmarshal(quoted, &resolved) != nil {
		return written, false
	}
	return []byte(resolved), true
}

// Typed returns a value with its type. An array or an object is text.
func Typed(value []byte) features.Value {
	kind := features.Text
	switch written := string(value); {
	case written == "null", written == "NaN":
		return features.Value{}
	case written == "true", written == "false":
		kind = features.Bool
	case number.StartsWith(value[0]):
		kind = features.Number
	}
	return features.Value{Text: string(Text(value)), Kind: kind}
}
