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
	"l1sp/internal/format/number"
	"l1sp/internal/format/points"
	"l1sp/internal/format/text"
)

// A linkReader reads a file of links, which is one of pairs with further columns.
type linkReader struct {
	*reader
	name  string
	links []l1sp.Link

	columns []string // all but those that package points reads
	// listColumn is the position of a column that names both storeys, as in 0;1, or -1.
	listColumn int

	layer           string
	isLayer         bool
	text            []byte // the whole file, unless it is a layer
	hasDecimalComma bool
	addedLines      int // that the file lacks: 1 if it was given a header
}

func (r *reader) appendLinksOfFile(links []l1sp.Link, name string) ([]l1sp.Link, error) {
	k := &linkReader{reader: r, links: links, listColumn: -1}
	k.name, k.layer = features.SplitLayer(r.FS, name)
	if err := k.load(); err != nil {
		return nil, err
	}
	// Package points reads the storeys of the ends, but not a list of the two.
	m := r.mapForPoints()
	if r.hasStoreys() {
		if err := k.withRows(m, k.findListColumn); err != nil || k.listColumn < 0 {
			m.Storeys = r.storeys.names
		}
	}
	if err := k.withRows(m, k.readRows); err != nil {
		return nil, err
	}
	if len(k.links) == len(links) {
		r.Warn(fmt.Errorf("%s: the file holds no link", k.name))
	}
	return k.links, nil
}

// withRows opens the rows of the file for a function.
func (k *linkReader) withRows(m points.Map, use func(*points.Reader) error) error {
	var in io.Reader = bytes.NewReader(k.text)
	if k.isLayer && k.text == nil {
		file, err := k.openFile(k.name)
		if err != nil {
			return err
		}
		defer file.Close()
		in = file
	}
	rows, err := points.NewReader(k.name, in, points.Options{Kind: points.Pairs, Carry: true, Layer: k.layer, Map: m})
	if errors.Is(err, features.ErrLayer) {
		return maps.Marked(maps.ErrFurtherLayer, err)
	}
	if err != nil {
		return k.placed(k.name, err)
	}
	defer rows.Close()
	k.columns = rows.Columns()
	return use(rows)
}

func (k *linkReader) findListColumn(*points.Reader) error {
	if found := storeyColumnsOf(k.columns, k.Storeys); len(found) == 1 {
		if name := k.columns[found[0]]; name == k.Storeys || slices.Contains(storeyWords, strings.ToLower(name)) {
			k.listColumn = found[0]
		}
	}
	return nil
}

func (r *reader) mapForPoints() points.Map {
	m := points.Map{CRS: r.system, Cells: r.Cells, LonLat: r.LonLat, Box: r.floorBox()}
	if g := r.main.Grid; g != nil {
		m.Columns, m.Rows, m.CellSize = g.Width, g.Height, g.CellSize
	}
	return m
}

// load reads the file, unless it is a layer that can be opened again. It gives a header to a
// table without one.
func (k *linkReader) load() error {
	file, err := k.openFile(k.name)
	if err != nil {
		return err
	}
	defer file.Close()
	in, err := features.Sniff(k.name, file)
	if err != nil {
		return err
	}
	switch k.isLayer = features.Is(in.Head); {
	case k.isLayer && in.Size > 0:
	case k.isLayer:
		k.text, err = in.ReadAll(features.MaxSize)
	default:
		k.text, err = text.ReadSized(in, maps.MaxSize, in.Size)
		k.hasDecimalComma = decimalComma().Match(k.text)
		if at, header := missingHeader(k.text); header != "" {
			k.text, k.addedLines = slices.Concat(k.text[:at], []byte(header), k.text[at:]), 1
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", k.name, err)
	}
	return nil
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
		link := l1sp.Link{From: l1sp.Spot{X: pair.S.X, Y: pair.S.Y}, To: l1sp.Spot{X: pair.T.X, Y: pair.T.Y}, Source: source}
		link.Properties = k.propertiesOf(batch.Fields(row))
		cost := valueOf(link.Properties, "cost")
		if _, marks, _ := parseAmount(cost); marks&number.DoubtfulPoint != 0 && k.hasDecimalComma {
			return fmt.Errorf("%s: the point in the cost %s may part thousands, since the file has decimal commas; write it without one",
				source, excerpt(cost))
		}
		if len(batch.Storeys) > 0 {
			link.From.Storey, link.To.Storey = batch.Storeys[row][0], batch.Storeys[row][1]
		} else if err := k.findStoreysOf(&link); err != nil {
			return fmt.Errorf("%s: %w", source, err)
		}
		if k.links, err = appendLink(k.links, link); err != nil {
			return err
		}
	}
	return nil
}

func (k *linkReader) propertiesOf(fields [][]byte) map[string]string {
	properties := map[string]string{}
	for i, field := range fields[:min(len(fields), len(k.columns))] {
		if value := strings.TrimSpace(string(field)); value != "" {
			properties[k.columns[i]] = value
		}
	}
	return properties
}

// findStoreysOf sets the storeys of a link from its list of them. On a map without
// storeys it refuses a link that leads from one to another.
func (k *linkReader) findStoreysOf(link *l1sp.Link) error {
	if k.listColumn < 0 {
		var names []string
		for _, column := range storeyColumnsOf(k.columns, "") {
			if name := link.Properties[k.columns[column]]; name != "" {
				names = append(names, storeyIdentity(name))
			}
		}
		if len(names) == 2 && names[0] != names[1] {
			return k.storeys.unknown(names[1])
		}
		return nil
	}
	written := link.Properties[k.columns[k.listColumn]]
	set, err := parseStoreys(written)
	switch {
	case err != nil:
		return err
	case len(set.names) == 0 || len(set.names) > 2:
		return fmt.Errorf("a link has two ends, but %s names %d storeys; write the two, as in 0;1; the storeys are %s",
			excerpt(written), len(set.names), maps.Listed(k.storeys.names))
	}
	for i, end := range []*l1sp.Spot{&link.From, &link.To} {
		name := set.names[min(i, len(set.names)-1)]
		position, found := k.storeys.find(name)
		if !found {
			return k.storeys.unknown(name)
		}
		end.Storey = position
	}
	return nil
}
