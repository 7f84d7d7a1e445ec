package grids

import (
	"bytes"
	"cmp"
	"image"
	"slices"

	"l1sp/internal/format/features"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/space/grid"
)

// MaxTiledSize bounds the bytes of a map of the editor Tiled.
const MaxTiledSize = 256 << 20

// A tiledMap is what TMX and Tiled's JSON have in common (https://doc.mapeditor.org, under
// "Reference").
type tiledMap struct {
	orientation string
	layers      []tileLayer
	// objectLayers names those that hold objects, which are not read.
	objectLayers []string
}

// A tileLayer has one chunk, unless the map is infinite.
type tileLayer struct {
	name                  string
	encoding, compression string
	isShifted             bool // by some pixels, against the grid
	chunks                []chunk
}

// A chunk is a rectangle of tiles, as numbers between commas or in base64.
type chunk struct {
	x, y, width, height int
	tiles               []byte
}

func (c chunk) bounds() image.Rectangle { return image.Rect(c.x, c.y, c.x+c.width, c.y+c.height) }

// IsTiled reports whether data is a map of Tiled, as TMX or as JSON.
func IsTiled(data []byte) bool {
	const looked = 4096 // bytes
	data = bytes.TrimLeftFunc(data, text.IsSpace)
	if bytes.HasPrefix(data, []byte("<")) {
		head := data[:min(len(data), looked)]
		return bytes.Contains(head, []byte("<map")) && (bytes.Contains(head, []byte("tilewidth")) || bytes.Contains(head, []byte("orientation")))
	}
	return bytes.HasPrefix(data, []byte("{")) && bytes.Contains(data, []byte(`"tilewidth"`)) &&
		(bytes.Contains(data, []byte(`"tilelayer"`)) || bytes.Contains(data, []byte(`"objectgroup"`)))
}

// Tiled reads the tile layer of that name, or the only one if the name is empty. A cell's
// value is the global number of its tile, and 0 if it has none.
func (r *Reader) Tiled(data []byte, layer string) (*grid.Grid, error) {
	const copies = 12 // of the text, that decoding may take
	r.text = data
	if len(data) > MaxTiledSize {
		return nil, r.errorf("%w", text.TooLong(MaxTiledSize))
	}
	if err := memory.Check(copies * int64(len(data))); err != nil {
		return nil, r.errorf("%w", err)
	}
	decode := r.decodeTiledJSON
	if trim(data)[0] == '<' {
		decode = r.decodeTMX
	}
	m, err := decode()
	switch {
	case err != nil:
		return nil, err
	case !slices.Contains([]string{"", "orthogonal", "isometric"}, m.orientation):
		return nil, r.errorf("the Tiled map is %s, so its tiles make no square grid; give an orthogonal or an isometric one", text.Excerpt([]byte(m.orientation)))
	case len(m.layers) == 0:
		return nil, r.errorf("the Tiled map has no tile layer, and objects are not read; paint the walls in a tile layer")
	}
	names := make([]string, len(m.layers))
	for i, l := range m.layers {
		names[i] = l.name
	}
	chosen, err := features.ChooseLayer(names, layer)
	if err != nil {
		return nil, r.errorf("%w", err)
	}
	g, err := r.tileGrid(m, m.layers[chosen])
	if err != nil {
		return nil, err
	}
	if len(m.objectLayers) > 0 {
		r.Warn(r.errorf("the objects of the Tiled map, as in the layer %s, are left out; paint them as tiles if they are in the way", text.Excerpt([]byte(m.objectLayers[0]))))
	}
	if g.Origin != (geom.Point{}) {
		r.Warn(r.errorf("the infinite map starts at the tile (%v, %v), which is column 0 and row 0 where cells are counted", g.Origin.X, g.Origin.Y))
	}
	if m.layers[chosen].isShifted {
		r.Warn(r.errorf("the offset of the layer %q is ignored; its tiles lie on the grid", names[chosen]))
	}
	return g, nil
}

// tileGrid returns the grid of one layer. It spans the chunks of all, so that the floor
// of an infinite map lies within the grid of its walls.
func (r *Reader) tileGrid(m *tiledMap, layer tileLayer) (*grid.Grid, error) {
	var bounds image.Rectangle
	for _, l := range m.layers {
		for _, c := range l.chunks {
			if err := grid.CheckSize(c.width, c.height); err != nil {
				return nil, r.errorf("layer %q: %w", l.name, err)
			}
			if min(c.x, c.y) < -grid.MaxSide || max(c.x, c.y) > grid.MaxSide {
				return nil, r.errorf("layer %q: the chunk at (%d, %d) lies beyond the limit of %d; move the tiles", l.name, c.x, c.y, grid.MaxSide)
			}
			bounds = bounds.Union(c.bounds())
		}
	}
	g, err := newGrid(bounds.Dx(), bounds.Dy())
	values, valuesErr := r.newClassifier()
	if err != nil || valuesErr != nil {
		return nil, cmp.Or(valuesErr, r.errorf("%w", err))
	}
	g.Origin = geom.Point{X: float64(bounds.Min.X), Y: float64(bounds.Min.Y)}
	covered := 0
	for _, c := range layer.chunks {
		covered += c.width * c.height
	}
	if covered > len(g.Free) {
		return nil, r.errorf("the chunks of the layer %q overlap; save the map again in Tiled", layer.name)
	}
	if covered < len(g.Free) {
		isFree := values.isFree(0)
		for i := range g.Free {
			g.Free[i] = isFree
		}
	}
	for _, c := range layer.chunks {
		err := layer.eachTile(c, func(i int, tile uint32) {
			g.Row(c.y - bounds.Min.Y + i/c.width)[c.x-bounds.Min.X+i%c.width] = values.isFree(float64(tile &^ flipBits))
		})
		if err != nil {
			return nil, r.errorf("layer %q: %w; save the map again in Tiled", layer.name, err)
		}
	}
	return values.finish(g)
}
