package maps

import (
	"encoding/json"

	"l1sp/internal/format/features"
)

// seeProperties shows the properties of a GeoJSON feature to the filters. Its "id"
// counts as one, unless they have their own.
func (p *parser) seeProperties(o *object) error {
	hasID := false
	if o.properties > 0 && p.data[o.properties] == '{' {
		err := p.revisit(o.properties, func() error {
			return p.jsonMembers(func(key []byte, _ int) error {
				hasID = hasID || string(key) == "id"
				return p.property(string(key))
			})
		})
		if err != nil {
			return err
		}
	}
	if o.id == 0 || hasID {
		return nil
	}
	return p.revisit(o.id, func() error { return p.property("id") })
}

// property reads the value of a key. Each item of an array is a value of its own,
// so a staircase with "level": [0, 1] is on both.
func (p *parser) property(key string) error {
	if !p.matcher.seeKey(key) {
		return p.skipValue()
	}
	if p.peek() == '[' {
		return p.list(']', func(int) error { return p.property(key) })
	}
	start := p.pos
	if err := p.skipValue(); err != nil {
		return err
	}
	p.matcher.seeValue(key, jsonValue(p.data[start:p.pos]))
	return nil
}

func jsonValue(raw []byte) features.Value {
	switch written := string(raw); {
	case raw[0] == '"':
		var resolved string
		if json.Unmarshal(raw, &resolved) != nil {
			resolved = written[1 : len(written)-1] // with a bad escape, as it stands
		}
		return features.Value{Text: resolved, Kind: features.Text}
	case written == "null", written == "NaN":
		return features.Value{}
	case written == "true", written == "false":
		return features.Value{Text: written, Kind: features.Bool}
	case startsNumber(raw[0]):
		return features.Value{Text: written, Kind: features.Number}
	default:
		return features.Value{Text: written, Kind: features.Text}
	}
}
