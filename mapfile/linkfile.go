package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"l1sp"
	"l1sp/internal/format/features"
	"l1sp/internal/format/maps"
	"l1sp/internal/format/points"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// A linkReader reads a file of links, which is one of pairs with further columns.
type linkReader struct {
	*reader
	name  string
	links []l1sp.Link

	columns       []string // all but the coordinates
	storeyColumns []int    // positions in columns: none, one for both ends, or that of each
	isLayer       bool
	addedLines    int // that the file lacks: 1 if it was given a header
}

func (r *reader) appendLinksOfFile(links []l1sp.Link, name string) ([]l1sp.Link, error) {
	k := &linkReader{reader: r, links: links}
	opt := points.Options{Kind: points.Pairs, Carry: true, Map: r.mapForPoints()}
	k.name, opt.Layer = features.SplitLayer(r.FS, name)
	file, err := r.openFile(k.name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	in, err := k.withHeader(file)
	if err != nil {
		return nil, err
	}
	rows, err := points.NewReader(k.name, in, opt)
	if errors.Is(err, features.ErrLayer) {
		return nil, maps.Marked(maps.ErrFurtherLayer, err)
	}
	if err != nil {
		return nil, k.placed(k.name, err)
	}
	defer rows.Close()
	k.columns = rows.Columns()
	k.storeyColumns = storeyColumnsOf(k.columns, r.Storeys)
	if err := k.readRows(rows); err != nil {
		return nil, err
	}
	if len(k.links) == len(links) {
		r.Warn(fmt.Errorf("%s: the file holds no link", k.name))
	}
	return k.links, nil
}

func (r *reader) mapForPoints() points.Map {
	m := points.Map{CRS: r.system, Cells: r.Cells}
	if g := r.main.Grid; g != nil {
		m.Columns, m.Rows, m.CellSize = g.Width, g.Height, g.CellSize
	}
	return m
}

// withHeader returns the content of a file, with a header if it is a table without one.
func (k *linkReader) withHeader(file io.Reader) (io.Reader, error) {
	in, err := features.Sniff(k.name, file)
	if err != nil {
		return nil, err
	}
	if k.isLayer = features.Is(in.Head); k.isLayer {
		return in, nil
	}
	data, err := text.ReadSized(in, maps.MaxSize, in.Size)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", k.name, err)
	}
	if at, header := missingHeader(data); header != "" {
		data, k.addedLines = slices.Concat(data[:at], []byte(header), data[at:]), 1
	}
	return bytes.NewReader(data), nil
}

// placed puts a place before an error of package points, unless it has one.
func (k *linkReader) placed(place string, err error) error {
	if errors.As(err, new(*points.Error)) {
		return err
	}
	return fmt.Errorf("%s: %w", place, err)
}

func (k *linkReader) source(line int) string {
	if k.isLayer {
		return fmt.Sprintf("%s: feature %d", k.name, line)
	}
	return fmt.Sprintf("%s:%d", k.name, max(line-k.addedLines, 1))
}

func (k *linkReader) readRows(rows *points.Reader) error {
	const chunkSize = 1 << 16
	var chunk points.Chunk
	var batch points.Batch
	for line := rows.FirstLine(); ; line += chunk.Lines() {
		if err := rows.Next(&chunk, chunkSize); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return k.placed(k.source(line), err)
		}
		for !chunk.Done() {
			if err := chunk.Parse(&batch); err != nil {
				return k.placed(k.source(line+chunk.Lines()), err)
			}
			if err := k.addBatch(&batch, line); err != nil {
				return err
			}
		}
	}
}

func (k *linkReader) addBatch(batch *points.Batch, firstLine int) (err error) {
	for _, note := range batch.Notes {
		k.Warn(k.placed(k.source(firstLine+note.Line), note.Err))
	}
	for row, pair := range batch.Rows {
		source := k.source(firstLine + batch.Line(row))
		if len(batch.Faults) > 0 && batch.Faults[0].Row == row {
			return k.placed(source, batch.Faults[0].Err)
		}
		link, kept, fault := k.linkOf(pair, batch.Fields(row))
		if fault != nil {
			return fmt.Errorf("%s: %w", source, fault)
		}
		if link.Source = source; kept {
			if k.links, err = appendLink(k.links, link); err != nil {
				return err
			}
		}
	}
	return nil
}

// linkOf returns the link of a row, and whether the filters keep its storeys.
func (k *linkReader) linkOf(pair geom.Pair, fields [][]byte) (link l1sp.Link, kept bool, err error) {
	link = l1sp.Link{From: l1sp.Spot{X: pair.S.X, Y: pair.S.Y}, To: l1sp.Spot{X: pair.T.X, Y: pair.T.Y}, Properties: map[string]string{}}
	values := make([]string, len(k.columns))
	for i, field := range fields[:min(len(fields), len(values))] {
		if values[i] = strings.TrimSpace(string(field)); values[i] != "" {
			link.Properties[k.columns[i]] = values[i]
		}
	}
	from, to, err := k.storeysOfRow(values)
	if err != nil {
		return link, false, err
	}
	if from == "" && to == "" && len(k.layouts) == 1 {
		return link, true, nil
	}
	if !k.selection.Keeps(k.Storeys, from) || !k.selection.Keeps(k.Storeys, to) {
		return link, false, nil
	}
	if link.From.Storey, err = k.position(from); err != nil {
		return link, false, err
	}
	link.To.Storey, err = k.position(to)
	return link, true, err
}

// storeysOfRow returns the names of the storeys at a link's two ends.
func (k *linkReader) storeysOfRow(values []string) (from, to string, err error) {
	switch len(k.storeyColumns) {
	case 0:
		return "", "", nil
	case 2:
		return storeyName(values[k.storeyColumns[0]]), storeyName(values[k.storeyColumns[1]]), nil
	}
	if !k.hasStoreys() { // the column is a property like any other
		return "", "", nil
	}
	written := values[k.storeyColumns[0]]
	set, err := parseStoreys(written)
	switch {
	case err != nil || len(set.names) == 0:
		return "", "", err
	case len(set.names) > 2:
		return "", "", fmt.Errorf("a link has two ends, but %s names %d storeys; give it a row for each two", excerpt(written), len(set.names))
	}
	return set.names[0], set.names[len(set.names)-1], nil
}

func (k *linkReader) position(name string) (int, error) {
	position, found := k.storeys.find(name)
	switch {
	case name == "":
		return 0, fmt.Errorf(`an end of the link has no storey; give the columns from_storey and to_storey, `+
			`or write it as "x y storey x y storey"; the storeys are %s`, maps.Listed(k.storeys.names))
	case !found:
		return 0, k.storeys.unknown(name)
	}
	return position, nil
}
