package grids

import (
	"bytes"
	"iter"
	"math"
	"slices"
	"strings"

	"l1sp/internal/format/text"
	"l1sp/internal/geom"
	"l1sp/internal/space/grid"
)

// esriKeys are the words of the header of an Esri ASCII grid. GDAL writes dx and dy for
// cells that are not square.
var esriKeys = []string{"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"}

// IsEsri reports whether data, after any titles, is an Esri ASCII grid.
func IsEsri(data []byte) bool { return esriStart(data) >= 0 }

// esriStart returns the offset of the header, or -1.
func esriStart(data []byte) int {
	const looked = 1024 // bytes
	head := Reader{text: data[:min(len(data), looked)]}
	start := -1
	var keys []string
	for l := range head.lines(0) {
		for _, word := range esriWords(l.text, 0, true) {
			if key := strings.ToLower(string(word)); slices.Contains(esriKeys, key) {
				if keys = append(keys, key); start < 0 {
					start = l.at
				}
			}
			break
		}
	}
	if !slices.Contains(keys, "ncols") || !slices.Contains(keys, "nrows") {
		return -1
	}
	return start
}

// esriWords yields the offset and the text of each word from an offset on. What a
// spreadsheet puts between fields counts as a space.
func esriWords(data []byte, at int, commasSeparate bool) iter.Seq2[int, []byte] {
	separates := func(c rune) bool {
		return c == ';' || c == '"' || c == '|' || c == ',' && commasSeparate || text.IsSpace(c)
	}
	return func(yield func(int, []byte) bool) {
		for {
			rest := bytes.TrimLeftFunc(data[at:], separates)
			at = len(data) - len(rest)
			length := bytes.IndexFunc(rest, separates)
			if length < 0 {
				length = len(rest)
			}
			if length == 0 || !yield(at, rest[:length]) {
				return
			}
			at += length
		}
	}
}

// Esri reads an Esri ASCII grid: a header of keys and numbers, and then the cells row by
// row from the north, with line ends anywhere.
func (r *Reader) Esri(data []byte) (*grid.Grid, error) {
	r.text = data
	start := esriStart(data)
	firstLine, _, _ := bytes.Cut(data[start:], []byte("\n"))
	commasSeparate := bytes.Contains(firstLine, []byte(",")) // otherwise they are decimal marks
	header, cellsAt, err := r.esriHeader(start, commasSeparate)
	if err != nil {
		return nil, err
	}
	g, err := r.esriGrid(header, start, len(data)-cellsAt)
	if err != nil {
		return nil, err
	}
	values, err := r.newClassifier()
	if err != nil {
		return nil, err
	}
	count := 0
	for at, word := range esriWords(data, cellsAt, commasSeparate) {
		v, ok := parseValue(word)
		switch {
		case !ok:
			return nil, r.errorAt(at, "found %s, want a number; write 0 for a free cell and 1 for a blocked one", text.Excerpt(word))
		case count == len(g.Free):
			return nil, r.errorAt(at, "more values follow the %d by %d cells of the Esri ASCII grid; mend ncols or nrows", g.Width, g.Height)
		}
		g.Free[count] = values.isFree(v)
		count++
	}
	if count < len(g.Free) {
		return nil, r.errorAt(len(data), "the Esri ASCII grid ends after %d of its %d cells; mend ncols or nrows, or copy it again", count, len(g.Free))
	}
	if noData, ok := header["nodata_value"]; ok && noData == 0 && r.Free == nil && hasFreeCell(g) {
		r.Warn(r.errorf("the cells of value 0 are free, though the header says that 0 stands for no data"))
	}
	return values.finish(g)
}

// esriHeader returns the numbers by their keys in lower case, and the offset of the cells.
func (r *Reader) esriHeader(start int, commasSeparate bool) (header map[string]float64, cellsAt int, err error) {
	header = make(map[string]float64)
	key := "" // whose number comes next
	for at, word := range esriWords(r.text, start, commasSeparate) {
		if key == "" {
			if key = strings.ToLower(string(word)); !slices.Contains(esriKeys, key) {
				return header, at, nil
			}
			if _, repeated := header[key]; repeated {
				return nil, 0, r.errorAt(at, "the header repeats %s; remove one of the lines", key)
			}
			continue
		}
		v, ok := parseValue(word)
		if !ok || !geom.Finite(v) && key != "nodata_value" {
			return nil, 0, r.errorAt(at, "the %s of the Esri ASCII grid is %s; give a number", key, text.Excerpt(word))
		}
		header[key], key = v, ""
	}
	return header, len(r.text), nil
}

// esriGrid returns the placed grid of a header, whose cells have so many bytes of text.
func (r *Reader) esriGrid(header map[string]float64, at, size int) (*grid.Grid, error) {
	side, ok := header["cellsize"]
	if !ok {
		side = header["dx"]
	}
	const slack = 1e-9 // for the digits that GDAL prints
	switch dy, hasDY := header["dy"]; {
	case side <= 0:
		return nil, r.errorAt(at, "the Esri ASCII grid has no cellsize above 0; add it to the header")
	case hasDY && math.Abs(dy-side) > slack*side:
		return nil, r.errorAt(at, "the cells of the Esri ASCII grid are %v by %v; make them square with: gdalwarp -tr SIZE SIZE", side, dy)
	}
	var corner [2]float64
	for i, axis := range []string{"x", "y"} {
		edge, hasEdge := header[axis+"llcorner"]
		centre, hasCentre := header[axis+"llcenter"]
		if hasEdge == hasCentre {
			return nil, r.errorAt(at, "the Esri ASCII grid needs either %sllcorner or %[1]sllcenter; give one in the header", axis)
		}
		if corner[i] = edge; hasCentre {
			corner[i] = centre - side/2
		}
	}
	width, height := header["ncols"], header["nrows"]
	switch {
	case width != math.Trunc(width) || height != math.Trunc(height) || min(width, height) < 1 || max(width, height) > grid.MaxSide:
		return nil, r.errorAt(at, "the Esri ASCII grid has %v by %v cells; give whole numbers from 1 to the limit of %d", width, height, grid.MaxSide)
	case width*height > float64(size) && width*height <= grid.MaxCells:
		return nil, r.errorAt(len(r.text), "the Esri ASCII grid ends before its %v by %v cells do; mend ncols or nrows, or copy it again", width, height)
	}
	g, err := newGrid(int(width), int(height))
	if err != nil {
		return nil, r.errorAt(at, "%w", err)
	}
	g.Origin, g.CellSize, g.YUp = geom.Point{X: corner[0], Y: corner[1]}, side, true
	return g, nil
}
