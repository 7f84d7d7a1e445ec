package grids

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
)

// A tmxElement is the map, a group, a layer or a layer of objects.
type tmxElement struct {
	Orientation string  `xml:"orientation,attr"`
	Name        string  `xml:"name,attr"`
	Width       int     `xml:"width,attr"`
	Height      int     `xml:"height,attr"`
	OffsetX     float64 `xml:"offsetx,attr"`
	OffsetY     float64 `xml:"offsety,attr"`

	Data         tmxData      `xml:"data"`
	Objects      []struct{}   `xml:"object"`
	Layers       []tmxElement `xml:"layer"`
	ObjectLayers []tmxElement `xml:"objectgroup"`
	Groups       []tmxElement `xml:"group"`
}

// A tmxData is the data of a layer, or one of its chunks.
type tmxData struct {
	Encoding    string `xml:"encoding,attr"`
	Compression string `xml:"compression,attr"`
	X           int    `xml:"x,attr"`
	Y           int    `xml:"y,attr"`
	Width       int    `xml:"width,attr"`
	Height      int    `xml:"height,attr"`

	Text   []byte    `xml:",chardata"`
	Chunks []tmxData `xml:"chunk"`
	Tiles  []struct {
		GID string `xml:"gid,attr"`
	} `xml:"tile"`
}

func (r *Reader) decodeTMX() (*tiledMap, error) {
	decoder := xml.NewDecoder(bytes.NewReader(r.text))
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil } // the text is UTF-8 by now
	var root tmxElement
	if err := decoder.Decode(&root); err != nil {
		return nil, r.errorAt(int(decoder.InputOffset()), "the Tiled map is damaged (%w); save it again in Tiled", err)
	}
	m := &tiledMap{orientation: root.Orientation}
	root.addTo(m, false)
	return m, nil
}

// addTo adds the layers of a map or a group.
func (e *tmxElement) addTo(m *tiledMap, isShifted bool) {
	isShifted = isShifted || e.hasOffset()
	for _, l := range e.Layers {
		layer := tileLayer{name: l.Name, encoding: l.Data.Encoding, compression: l.Data.Compression, isShifted: isShifted || l.hasOffset()}
		for _, c := range l.Data.Chunks {
			layer.chunks = append(layer.chunks, chunk{c.X, c.Y, c.Width, c.Height, c.tiles()})
		}
		if tiles := l.Data.tiles(); len(trim(tiles)) > 0 {
			layer.chunks = append(layer.chunks, chunk{0, 0, l.Width, l.Height, tiles})
		}
		m.layers = append(m.layers, layer)
	}
	for _, l := range e.ObjectLayers {
		if len(l.Objects) > 0 {
			m.objectLayers = append(m.objectLayers, l.Name)
		}
	}
	for _, group := range e.Groups {
		group.addTo(m, isShifted)
	}
}

func (e *tmxElement) hasOffset() bool { return e.OffsetX != 0 || e.OffsetY != 0 }

// tiles returns the text of the data, with any elements of tiles as a list.
func (d *tmxData) tiles() []byte {
	list := d.Text
	for _, tile := range d.Tiles {
		list = append(append(list, cmp.Or(tile.GID, "0")...), ',')
	}
	return list
}
