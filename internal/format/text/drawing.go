package text

import (
	"bytes"
	"errors"
)

// The errors for drawings, which no reader takes.
var (
	// ErrDXF names a drawing of a CAD program.
	ErrDXF = errors.New("this is a DXF drawing, which is not read; convert it with: ogr2ogr -f GeoJSON out.geojson FILE, " +
		`where the property "Layer" tells walls from the rest`)
	// ErrIFC names a model of a building.
	ErrIFC = errors.New("this is an IFC model or another STEP file, which is not read; " +
		"export each storey's plan from a BIM program as DXF, and convert that with: ogr2ogr -f GeoJSON out.geojson FILE")
)

// knownDrawing returns an error if head, after any byte-order mark, starts a drawing.
func knownDrawing(head []byte) error {
	const dxfComment = "999"
	// Without its zero bytes, ASCII in UTF-16 or UTF-32 is plain ASCII.
	head = bytes.TrimSpace(bytes.ReplaceAll(head, []byte{0}, nil))
	switch {
	case bytes.HasPrefix(head, []byte("ISO-10303-21")), bytes.HasPrefix(head, []byte("<")) && bytes.Contains(head, []byte("ifcXML")):
		return ErrIFC
	case bytes.HasPrefix(head, []byte("AutoCAD Binary DXF")):
		return ErrDXF
	case !bytes.Contains(head, []byte("SECTION")):
		return nil
	}
	// DXF has pairs of lines: a code, and its value.
	lines := bytes.Split(unifyLineEnds(head), []byte("\n"))
	for ; len(lines) >= 2; lines = lines[2:] {
		code, value := string(bytes.TrimSpace(lines[0])), string(bytes.TrimSpace(lines[1]))
		if code == "0" && value == "SECTION" {
			return ErrDXF
		}
		if code != dxfComment {
			break
		}
	}
	return nil
}
