// Package answers prints distances, points and paths, as text or as the records of
// CSV, JSON Lines and GeoJSON.
package answers

import (
	"io"

	"l1sp/internal/format/text"
)

// A Document passes records on to a writer, and adds what their form needs
// around them all. Only GeoJSON needs anything.
type Document struct {
	w       io.Writer
	form    Form
	opening string // of the collection
	started bool
}

// NewDocument returns a document that has written nothing yet. If system is not
// empty, GeoJSON names it as its coordinate system, in the form of 2008 that GDAL reads.
func NewDocument(w io.Writer, form Form, system string) *Document {
	opening := `{"type":"FeatureCollection",`
	if system != "" {
		opening += `"crs":{"type":"name","properties":{"name":` + string(appendJSONText(nil, text.UTF8([]byte(system)))) + "}},"
	}
	return &Document{w: w, form: form, opening: opening + `"features":[`}
}

// Write writes whole records.
func (d *Document) Write(records []byte) (int, error) {
	if d.form != GeoJSON || d.started || len(records) == 0 {
		return d.w.Write(records)
	}
	d.started = true
	if _, err := io.WriteString(d.w, d.opening); err != nil {
		return 0, err
	}
	n, err := d.w.Write(records[len(","):])
	return n + len(","), err
}

// Close ends the document. One that is not closed does not pass for complete.
func (d *Document) Close() error {
	if d.form != GeoJSON {
		return nil
	}
	end := "\n]}\n"
	if !d.started {
		end = d.opening + end
	}
	_, err := io.WriteString(d.w, end)
	return err
}
