package text

import (
	"bytes"
	"fmt"
	"slices"
)

// A signature marks a kind of binary file that people mistake for our input.
type signature struct {
	offset int
	magic  string
	// holds, if not empty, must occur in the head as well.
	holds        string
	kind, remedy string
}

const (
	zipMagic     = "PK\x03\x04"
	unpackIt     = "unpack it first, or compress the file with gzip or zstd"
	saveAsCSV    = "save the sheet as CSV"
	convertIt    = "convert it with: ogr2ogr -f GeoJSON out.geojson FILE"
	traceIt      = "give the map as polygons or as a Moving AI grid"
	exportAsText = "export it as text"
)

// The first signature that matches counts.
var signatures = []signature{
	{0, "l1sp", "\x00", "an l1sp index", "a text file belongs here, so check the order of the arguments"},
	{0, zipMagic, "[Content_Types].xml", "an Excel workbook or another Office file", saveAsCSV},
	{0, zipMagic, "xl/", "an Excel workbook", saveAsCSV},
	{0, zipMagic, "opendocument.spreadsheet", "an OpenDocument spreadsheet", saveAsCSV},
	{0, zipMagic, "", "a zip archive", unpackIt},
	{0, "\xd0\xcf\x11\xe0", "", "an Excel workbook or another Office file", saveAsCSV},
	{0, "\xfd7zXZ\x00", "", "compressed with xz", unpackIt},
	{0, "BZh", "1AY&SY", "compressed with bzip2", unpackIt},
	{0, "\x04\x22\x4d\x18", "", "compressed with lz4", unpackIt},
	{0, "7z\xbc\xaf\x27\x1c", "", "a 7-Zip archive", unpackIt},
	{0, "Rar!\x1a\x07", "", "a RAR archive", unpackIt},
	{257, "ustar", "\x00", "a tar archive", "take the file out of it first"},
	{0, "\x00\x00\x27\x0a", "", "a shapefile", convertIt},
	{0, "SQLite format 3\x00", "", "a GeoPackage or another SQLite database", convertIt},
	{0, "fgb\x03", "", "a FlatGeobuf file", convertIt},
	{4, "\x0a\x09OSMHeader", "", "an OpenStreetMap PBF file", convertIt + " multipolygons"},
	{0, "PAR1\x15", "", "a Parquet file", exportAsText},
	{0, "\x93NUMPY", "", "a NumPy array", "write it with numpy.savetxt"},
	{0, "\x89PNG", "", "a PNG image", traceIt},
	{0, "\xff\xd8\xff", "", "a JPEG image", traceIt},
	{0, "II*\x00", "", "a TIFF image", traceIt},
	{0, "MM\x00*", "", "a TIFF image", traceIt},
	{0, "AC10", "\x00", "a DWG drawing", "save it as DXF, and " + convertIt},
	{0, "%PDF-", "", "a PDF document", exportAsText},
}

// knownBinary returns an error if head starts a file with a known signature.
func knownBinary(head []byte) error {
	for _, s := range signatures {
		if len(head) > s.offset && bytes.HasPrefix(head[s.offset:], []byte(s.magic)) &&
			bytes.Contains(head, []byte(s.holds)) {
			return fmt.Errorf("this seems to be %s, not text; %s", s.kind, s.remedy)
		}
	}
	return nil
}

// looksBinary reports whether head is too rich in control bytes to be text; a
// tenth of all random bytes are controls. Mostly ASCII text that starts with a
// sound line is let through, so that its reader can name the damaged lines and
// use the rest.
func looksBinary(head []byte) bool {
	const header = 32 // bytes; a dBASE file has little but text after them
	n := countControls(head)
	if (n < 2 || 32*n <= len(head)) && 4*countControls(head[:min(len(head), header)]) <= header {
		return false
	}
	high := 0 // half of all random bytes
	for _, c := range head {
		high += int(c >> 7)
	}
	return !startsWithASCIILine(head) || 4*high > len(head)
}

// isControl reports whether c has no place in a text file. Of the controls,
// text may hold white space, the DOS end-of-file mark and the record separator.
func isControl(c byte) bool {
	return c < '\t' || c > '\r' && c < ' ' && c != dosEOF && c != '\x1e'
}

func countControls(b []byte) int {
	n := 0
	for _, c := range b {
		if isControl(c) {
			n++
		}
	}
	return n
}

// startsWithASCIILine reports whether head starts with a whole line of ASCII
// text, long enough not to be chance.
func startsWithASCIILine(head []byte) bool {
	end := bytes.IndexAny(head, "\r\n")
	return end >= len("0 0") && !slices.ContainsFunc(head[:end], func(c byte) bool { return c > '~' || isControl(c) })
}
