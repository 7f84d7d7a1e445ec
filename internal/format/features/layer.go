// Package features reads the layers of GIS files: GeoPackages, shapefiles, and zip
// archives of either. A layer is a list of features, each with a geometry and a
// value for every column. Maps, points and pairs are all read from such layers.
package features

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"l1sp/internal/format/crs"
)

// Limits on a GIS file.
const (
	// MaxSize bounds the bytes of a file that is held in memory: a .shp file, a
	// member of an archive, or a GeoPackage that is packed or comes from a pipe.
	MaxSize = 1 << 30
	// MaxFeatures bounds the features of a layer.
	MaxFeatures = 20_000_000
	// MaxLayers bounds the layers of a file.
	MaxLayers = 10_000
	// MaxDepth bounds the nesting of collections in WKB.
	MaxDepth = 200
)

// ErrLayer says that the file has several layers that could be meant, or none of
// the given name. The message lists those that it has.
var ErrLayer = errors.New("no layer is chosen")

// Options say what to read of a file.
type Options struct {
	// FS opens the files beside a shapefile. Nil stands for the operating system.
	FS fs.FS
	// Layer names the layer. If it is empty, the file must have just one layer, or
	// just one that may hold a kind of geometry in Want.
	Layer string
	Want  Kind
	// Properties asks for Layer.Columns and Feature.Values.
	Properties bool
	// Keep is that of each feature's Geometry.
	Keep bool
}

// A Layer gives its features one after another.
type Layer struct {
	Name    string
	Columns []string
	CRS     crs.System
	// Others names the file's other layers.
	Others []string
	// Warnings tell of what could not be read, but need not be.
	Warnings []string

	file    string // for messages
	reader  featureReader
	feature Feature
}

// A featureReader is a layer of one format.
type featureReader interface {
	// read fills in the geometry and values of f, or returns io.EOF.
	read(f *Feature) error
	io.Closer
}

// A Feature is one row of a layer.
type Feature struct {
	// Number counts from 1.
	Number int
	Geometry
	// Values has one value for each column.
	Values []Value
}

// A Value is a property of a feature.
type Value struct {
	// Text is in UTF-8. A Number is a finite decimal, and a Bool "true" or "false".
	Text string
	Kind ValueKind
}

// A ValueKind is the type of a value.
type ValueKind uint8

// The types of value.
const (
	Null ValueKind = iota
	Text
	Number
	Bool
)

func numberValue(v float64) Value {
	if v-v != 0 { // NaN or infinite
		return Value{}
	}
	return Value{strconv.FormatFloat(v, 'f', -1, 64), Number}
}

func boolValue(v bool) Value { return Value{strconv.FormatBool(v), Bool} }

const (
	shapefileMagic = "\x00\x00\x27\x0a"
	sqliteMagic    = "SQLite format 3\x00"
	zipMagic       = "PK\x03\x04"
)

// Is reports whether a file that starts so is one for Open. Every zip archive is, since
// only the directory at its end tells what it holds.
func Is(head []byte) bool {
	return isZip(head) || bytes.HasPrefix(head, []byte(shapefileMagic)) || bytes.HasPrefix(head, []byte(sqliteMagic))
}

// isZip also knows an empty archive, and the marks of one that might have been split.
func isZip(head []byte) bool {
	return slices.ContainsFunc([]string{zipMagic, "PK\x05\x06", "PK\x07\x08", "PK00" + zipMagic},
		func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) })
}

// Open opens a layer of the file. Its errors, and those of the layer, start with
// the file's name.
func Open(in *Input, opt Options) (layer *Layer, err error) {
	if opt.FS == nil {
		opt.FS = OS{}
	}
	switch {
	case isZip(in.Head):
		layer, err = openZip(in, opt)
	case bytes.HasPrefix(in.Head, []byte(sqliteMagic)):
		layer, err = openGeoPackage(in, opt, in.logsIn(opt.FS))
	default:
		layer, err = openShapefile(in, opt)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	layer.file = in.Name
	layer.feature.Keep = opt.Keep
	return layer, nil
}

// Next returns the next feature, or io.EOF. The feature and its points are valid
// until the next call.
func (l *Layer) Next() (*Feature, error) {
	f := &l.feature
	f.Number++
	f.Reset()
	f.Values = f.Values[:0]
	err := l.reader.read(f)
	switch {
	case errors.Is(err, io.EOF):
		return nil, io.EOF
	case err != nil:
		return nil, fmt.Errorf("%s: feature %d: %w", l.file, f.Number, err)
	case f.Number > MaxFeatures:
		return nil, fmt.Errorf("%s: the layer has more features than the limit of %d; cut out the part that you need", l.file, MaxFeatures)
	}
	return f, nil
}

// Close frees what the layer holds. It leaves the reader of the Input open.
func (l *Layer) Close() error { return l.reader.Close() }

// A candidate is a layer that a file offers.
type candidate struct {
	name  string
	holds Kind // the kinds of geometry that it may have
}

// choose returns the position of the layer that the options mean, and the names
// of the others.
func choose(layers []candidate, opt Options) (chosen int, others []string, err error) {
	if len(layers) > MaxLayers {
		return 0, nil, fmt.Errorf("the file has more layers than the limit of %d; export the one that you need", MaxLayers)
	}
	tests := []func(candidate) bool{
		func(c candidate) bool { return c.holds&opt.Want != 0 || len(layers) == 1 },
	}
	if opt.Layer != "" {
		tests = []func(candidate) bool{
			func(c candidate) bool { return c.name == opt.Layer },
			func(c candidate) bool { return strings.EqualFold(c.name, opt.Layer) },
		}
	}
	for _, fits := range tests {
		chosen = slices.IndexFunc(layers, fits)
		if chosen < 0 || slices.ContainsFunc(layers[chosen+1:], fits) {
			continue
		}
		for i, c := range layers {
			if i != chosen {
				others = append(others, c.name)
			}
		}
		return chosen, others, nil
	}
	if opt.Layer != "" {
		return 0, nil, fmt.Errorf("%w: the file has none called %q, but %s", ErrLayer, opt.Layer, listLayers(layers))
	}
	return 0, nil, fmt.Errorf("%w: the file has %s", ErrLayer, listLayers(layers))
}

// ChooseLayer returns the position of the layer of that name, or of the only one if
// the name is empty. Its error is an ErrLayer.
func ChooseLayer(names []string, name string) (int, error) {
	layers := make([]candidate, len(names))
	for i, name := range names {
		layers[i] = candidate{name, anyKind}
	}
	chosen, _, err := choose(layers, Options{Layer: name, Want: anyKind})
	return chosen, err
}

// listLayers reads as: "racks" (polygons), "walls" (lines).
func listLayers(layers []candidate) string {
	const most = 50
	var names []string
	for _, c := range layers[:min(len(layers), most)] {
		name := strconv.Quote(c.name)
		switch c.holds {
		case Point:
			name += " (points)"
		case Line:
			name += " (lines)"
		case Polygon:
			name += " (polygons)"
		}
		names = append(names, name)
	}
	if len(layers) > most {
		names = append(names, fmt.Sprintf("and %d more", len(layers)-most))
	}
	return strings.Join(names, ", ")
}

// damaged returns the error for a file that does not keep to its format.
func damaged(format string, args ...any) error {
	return fmt.Errorf("%s; the file is damaged, so copy or export it again", fmt.Sprintf(format, args...))
}
