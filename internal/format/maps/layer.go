package maps

import (
	"errors"
	"fmt"
	"io"

	"l1sp/internal/format/features"
)

// readLayer reads a layer of a GeoPackage or a shapefile.
func readLayer(in *features.Input, opt Options) (File, error) {
	want := features.Polygon
	if opt.Blocks && (opt.Lines || opt.NeedsLines) {
		want |= features.Line
	}
	layer, err := features.Open(in, features.Options{FS: opt.FS, Layer: opt.Layer, Want: want, Properties: opt.Selection != nil || opt.AllFeatures, Keep: true})
	if err != nil {
		return File{}, err
	}
	defer layer.Close()
	for _, w := range layer.Warnings {
		opt.Warn(fmt.Errorf("%s: %s", in.Name, w))
	}
	if opt.Layer == "" && len(layer.Others) > 0 {
		opt.Warn(Marked(ErrOtherLayers, fmt.Errorf("%s: read the layer %q, and left out %s", in.Name, layer.Name, sample(layer.Others))))
	}
	c := newCollector(in.Name, opt, func(number int) string { return fmt.Sprintf("%s: feature %d", in.Name, number) })
	c.file.Format, c.file.CRS = Layer, layer.CRS
	var asked []int // the columns that a filter reads
	for i, key := range layer.Columns {
		if c.Selection != nil && c.matcher.seeKey(key) {
			asked = append(asked, i)
		}
	}
	warnedOfWinding := false
	for {
		f, err := layer.Next()
		if errors.Is(err, io.EOF) {
			return c.finish()
		}
		if err != nil {
			return File{}, err
		}
		if f.Miswound && !warnedOfWinding {
			warnedOfWinding = true
			opt.Warn(fmt.Errorf("%s: a ring runs counter-clockwise, as holes do, but lies in no outer ring; "+
				"such rings are taken as outer ones, so check that these are no holes", c.place(f.Number)))
		}
		for _, i := range asked {
			c.matcher.seeValue(layer.Columns[i], f.Values[i])
		}
		if err = c.addGeometry(&f.Geometry, f.Number); err == nil {
			err = c.endFeature(f.Number)
		}
		if err != nil {
			return File{}, fmt.Errorf("%s: %w", c.place(f.Number), err)
		}
	}
}
