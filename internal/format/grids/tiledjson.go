package grids

import (
	"bytes"
	"encoding/json"
	"errors"
)

// A tiledObject is the map, a layer of any type or a chunk, in Tiled's JSON.
type tiledObject struct {
	Orientation string  `json:"orientation"`
	Type        string  `json:"type"`
	Name        string  `json:"name"`
	Encoding    string  `json:"encoding"`
	Compression string  `json:"compression"`
	X           float64 `json:"x"`
	Y           float64 `json:"y"`
	Width       int     `json:"width"`
	Height      int     `json:"height"`
	OffsetX     float64 `json:"offsetx"`
	OffsetY     float64 `json:"offsety"`

	Data    json.RawMessage `json:"data"` // an array of numbers, or a string
	Objects []struct{}      `json:"objects"`
	Chunks  []tiledObject   `json:"chunks"`
	Layers  []tiledObject   `json:"layers"`
}

func (r *Reader) decodeTiledJSON() (*tiledMap, error) {
	var root tiledObject
	if err := json.Unmarshal(trim(r.text), &root); err != nil {
		at := 0
		if syntax := new(json.SyntaxError); errors.As(err, &syntax) {
			at = int(syntax.Offset)
		}
		return nil, r.errorAt(at, "the Tiled map is damaged (%w); save it again in Tiled", err)
	}
	m := &tiledMap{orientation: root.Orientation}
	root.addTo(m, false)
	return m, nil
}

// addTo adds a layer, or the layers of a map or a group.
func (o *tiledObject) addTo(m *tiledMap, isShifted bool) {
	isShifted = isShifted || o.OffsetX != 0 || o.OffsetY != 0
	if o.Type == "tilelayer" {
		layer := tileLayer{name: o.Name, encoding: o.Encoding, compression: o.Compression, isShifted: isShifted}
		for _, c := range o.Chunks {
			layer.chunks = append(layer.chunks, chunk{int(c.X), int(c.Y), c.Width, c.Height, c.tiles()})
		}
		if o.Data != nil {
			layer.chunks = append(layer.chunks, chunk{0, 0, o.Width, o.Height, o.tiles()})
		}
		m.layers = append(m.layers, layer)
	}
	if len(o.Objects) > 0 {
		m.objectLayers = append(m.objectLayers, o.Name)
	}
	for _, l := range o.Layers {
		l.addTo(m, isShifted)
	}
}

// tiles returns the data without its brackets or quotes.
func (o *tiledObject) tiles() []byte {
	var encoded string
	if json.Unmarshal(o.Data, &encoded) == nil {
		return []byte(encoded)
	}
	return bytes.Trim(o.Data, "[]")
}
