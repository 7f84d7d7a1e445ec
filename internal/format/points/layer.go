package points

import (
	"errors"
	"io"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/features"
)

// A layerSource gives the features of a shapefile or a GeoPackage.
type layerSource struct {
	*features.Layer
	text []byte // of the values of the last feature
}

// readLayer returns the reader of a layer.
func readLayer(in *features.Input, opt Options) (*Reader, error) {
	want := [...]features.Kind{Pairs: features.Line, Points: features.Point}[opt.Kind]
	layer, err := features.Open(in, features.Options{Layer: opt.Layer, Want: want, Properties: true})
	if err != nil {
		return nil, err
	}
	r, err := readFeatures(in.Name, &layerSource{Layer: layer}, func() bool { return true }, opt)
	if err != nil {
		return nil, err
	}
	for _, warning := range layer.Warnings {
		r.Note(errors.New(warning))
	}
	return r, nil
}

func (s *layerSource) next(f *feature) error {
	read, err := s.Next()
	if errors.Is(err, io.EOF) {
		return io.EOF
	}
	if err != nil {
		return &Error{Err: err}
	}
	f.reset(read.Number)
	f.geometry.addParts(read.Parts)
	s.text = s.text[:0]
	for _, value := range read.Values {
		start := len(s.text)
		s.text = append(s.text, value.Text...)
		f.addValue(s.text[start:], value.Kind == features.Text)
	}
	return nil
}

func (s *layerSource) atHand() bool       { return true }
func (s *layerSource) columns() []string  { return s.Columns }
func (s *layerSource) fixColumns()        {}
func (s *layerSource) saysDegrees() bool  { return s.CRS.Kind() == crs.Geographic }
func (s *layerSource) system() crs.System { return s.CRS }
