package features

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
)

// A dbase reads the attributes of a shapefile, a table in the format of dBASE III.
type dbase struct {
	file   fs.File
	in     *bufio.Reader
	left   uint32 // rows
	row    []byte // a mark of deletion, then each field at its fixed width
	fields []dbaseField
	decode decoder
}

type dbaseField struct {
	start, end int  // in the row
	kind       byte // 'C' for text, 'N' or 'F' for a number, 'L' for a truth value, 'D' for a date
}

// openDBase opens the .dbf file, if there is one, and tells the layer its columns.
// Even if no properties are wanted, it says which features are deleted.
func openDBase(open companions, layer *Layer, properties bool) (*dbase, error) {
	codePage, err := open.readText(".cpg")
	if err != nil {
		return nil, err
	}
	file, err := open(".dbf")
	if file == nil || err != nil {
		return nil, err
	}
	t := &dbase{file: file, in: bufio.NewReaderSize(file, 64<<10)}
	header, err := t.readHeader()
	if err == nil && properties {
		const languageAt = 29
		var known bool
		if t.decode, known = decoderFor(codePage, header[languageAt]); !known {
			layer.Warnings = append(layer.Warnings, fmt.Sprintf(
				"the .cpg file names the encoding %s, which is unknown; text is taken as UTF-8 or Windows-1252", text.Excerpt([]byte(codePage))))
		}
		layer.Columns, err = t.readFields(header[dbaseEntrySize:])
	}
	if err != nil {
		_ = file.Close() // it was only read
		return nil, err
	}
	return t, nil
}

// dbaseEntrySize is the size of the header's first entry, and of one for each field.
const dbaseEntrySize = 32

func (t *dbase) readHeader() ([]byte, error) {
	first, err := t.in.Peek(dbaseEntrySize)
	if err != nil {
		return nil, dbaseError(err)
	}
	t.left = binary.LittleEndian.Uint32(first[4:])
	header := make([]byte, binary.LittleEndian.Uint16(first[8:]))
	t.row = make([]byte, binary.LittleEndian.Uint16(first[10:]))
	if len(header) < dbaseEntrySize || len(t.row) == 0 {
		return nil, damaged("the header of the .dbf file gives no sizes")
	}
	_, err = io.ReadFull(t.in, header)
	return header, dbaseError(err)
}

func dbaseError(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return damaged("the .dbf file is cut short")
	}
	return fmt.Errorf("the .dbf file: %w", err)
}

func (t *dbase) readFields(entries []byte) (names []string, err error) {
	const nameSize, kindAt, widthAt, endMark = 11, 11, 16, '\r'
	start := 1
	for ; len(entries) >= dbaseEntrySize && entries[0] != endMark; entries = entries[dbaseEntrySize:] {
		name, _, _ := bytes.Cut(entries[:nameSize], []byte{0})
		names = append(names, strings.TrimSpace(t.decode(name)))
		field := dbaseField{start: start, end: start + int(entries[widthAt]), kind: entries[kindAt]}
		if field.end > len(t.row) {
			return nil, damaged("the columns of the .dbf file are wider than its rows")
		}
		t.fields = append(t.fields, field)
		start = field.end
	}
	return names, nil
}

// read sets the values of f from the next row, unless that is deleted.
func (t *dbase) read(f *Feature) (deleted bool, err error) {
	if t.left == 0 {
		return false, damaged("the .dbf file has fewer rows than the .shp file has features")
	}
	t.left--
	if _, err := io.ReadFull(t.in, t.row); err != nil {
		return false, dbaseError(err)
	}
	if t.row[0] == '*' {
		return true, nil
	}
	for _, field := range t.fields {
		f.Values = append(f.Values, t.value(field.kind, bytes.Trim(t.row[field.start:field.end], " \x00")))
	}
	return false, nil
}

func (t *dbase) value(kind byte, field []byte) Value {
	if len(field) == 0 {
		return Value{}
	}
	switch kind {
	case 'N', 'F':
		v, ok := number.Parse(bytes.Replace(field, []byte(","), []byte("."), 1))
		switch {
		case !ok: // asterisks stand for no value
			return Value{}
		case field[0] != '0' && len(bytes.Trim(field, "0123456789")) == 0:
			return Value{string(field), Number} // an id may have more digits than a float64
		}
		return numberValue(v)
	case 'L':
		if !strings.ContainsRune("TtYyFfNn", rune(field[0])) {
			return Value{}
		}
		return boolValue(strings.ContainsRune("TtYy", rune(field[0])))
	case 'D':
		date := t.decode(field)
		if strings.Trim(date, "0") == "" {
			return Value{}
		}
		if len(date) == len("20060102") && strings.Trim(date, "0123456789") == "" {
			date = date[:4] + "-" + date[4:6] + "-" + date[6:]
		}
		return Value{date, Text}
	}
	return Value{t.decode(field), Text}
}
