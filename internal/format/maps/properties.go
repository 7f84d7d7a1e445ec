package maps

import "l1sp/internal/format/jsonscan"

// seeProperties shows the properties of a GeoJSON feature to the filters. Its "id"
// counts as one, unless they have their own.
func (p *parser) seeProperties(o *object) error {
	hasID := false
	if o.properties > 0 && p.Data[o.properties] == '{' {
		err := p.Revisit(o.properties, func() error {
			return jsonscan.Members(&p.Cursor, func(key []byte, _ int) error {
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
	return p.Revisit(o.id, func() error { return p.property("id") })
}

// property reads the value of a key. Each item of an array is a value of its own,
// so a staircase with "level": [0, 1] is on both.
func (p *parser) property(key string) error {
	if !p.matcher.seeKey(key) {
		return jsonscan.Skip(&p.Cursor)
	}
	if p.Peek() == '[' {
		return p.List(']', func(int) error { return p.property(key) })
	}
	value, err := jsonscan.Value(&p.Cursor)
	if err != nil {
		return err
	}
	p.matcher.seeValue(key, jsonscan.Typed(value))
	return nil
}
