package points

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/table"
)

// The features of JSON need not all have the same properties, so the columns are
// those of the first features: so many, or as many as fit so many bytes.
const (
	lookAheadFeatures = 10_000
	lookAheadBytes    = 16 << 20
)

// A feature is a row that comes with the names of its fields: a feature of a GIS
// layer or of GeoJSON, or a plain JSON object.
type feature struct {
	line int
	// number counts from 1 where the line does not tell the feature, and is else 0.
	number int
	// isPlain says that the feature is a plain object, which cannot have a geometry.
	isPlain  bool
	geometry summary
	// values has one field for each column, as UTF-8. Quotes in them are not doubled.
	values []table.Field
	// fault makes the feature unreadable, and note is a warning that does not.
	fault, note error
}

// size is about the memory that the feature's values take.
func (f *feature) size() int {
	const fieldBytes = 40
	size := fieldBytes * (1 + len(f.values))
	for _, v := range f.values {
		size += len(v.Text)
	}
	return size
}

func (f *feature) clone() feature {
	c := *f
	c.values = slices.Clone(f.values)
	for i := range c.values {
		c.values[i].Text = bytes.Clone(c.values[i].Text)
	}
	return c
}

// A featureSource gives the features of one file.
type featureSource interface {
	// next reads a feature, which is valid until the next call. It returns io.EOF
	// or an *Error.
	next(f *feature) error
	// atHand reports whether next is unlikely to wait for the writer of a pipe.
	atHand() bool
	// columns returns the names of the columns so far, and fixColumns bars new ones.
	columns() []string
	fixColumns()
	system() crs.System
	io.Closer
}

// A featureCutter turns features into chunks of one batch each.
type featureCutter struct {
	featureSource
	opt Options
	// ahead holds features that were read to learn the columns, and err is what
	// ends the source after them.
	ahead   []feature
	err     error
	current feature
	line    int // at which the next chunk starts

	// byGeometry says that a feature's geometry is its row. Otherwise, and for a
	// feature without one, the columns of layout give the row, if there are any.
	byGeometry bool
	layout     *layout
	scratch    scratch
}

var errNoCoordinates = errors.New("the JSON holds no coordinates")

// readFeatures returns the reader of a source. It looks ahead unless the source may
// be one side of a conversation.
func readFeatures(name string, source featureSource, mayWait func() bool, opt Options) (*Reader, error) {
	r := &featureCutter{featureSource: source, opt: opt, line: 1}
	size := 0
	wantsMore := func() bool {
		isSettled := r.byGeometry || len(r.ahead) > 0 && r.ahead[0].isPlain
		return len(r.ahead) < lookAheadFeatures && size < lookAheadBytes && (opt.Carry || !isSettled) && mayWait()
	}
	for len(r.ahead) == 0 || wantsMore() {
		if r.err = source.next(&r.current); r.err != nil {
			break
		}
		r.ahead = append(r.ahead, r.current.clone())
		size += r.current.size()
		r.byGeometry = r.byGeometry || r.current.geometry.suits(opt.Kind)
		if len(r.ahead) == 1 && r.current.isPlain {
			if err := r.findColumns(&r.current); err != nil {
				return nil, errorAt(name, r.current.line, err)
			}
		}
	}
	source.fixColumns()
	if err := r.settleLayout(); err != nil {
		source.Close()
		return nil, errorAt(name, r.ahead[0].line, err)
	}
	reader := &Reader{cutter: r, opening: opening{columns: r.layout.names, firstLine: r.line}}
	reader.noteCellNumbers(r.layout, opt.Map, r.line)
	if ours, theirs := opt.Map.CRS, source.system(); ours.Named() && theirs.Named() && ours.String() != theirs.String() {
		reader.notes = append(reader.notes, Fault{Line: r.line, Err: fmt.Errorf(
			"the file is in the coordinate system %s, but the map in %s; unless those are nearly the same, convert it with ogr2ogr -t_srs", theirs, ours)})
	}
	return reader, nil
}

// findColumns sets the layout to the columns that hold coordinates or whole points.
func (r *featureCutter) findColumns(first *feature) (err error) {
	names := r.columns()[:len(first.values)]
	if r.layout, err = namedLayout(names, ',', &r.opt); errors.Is(err, errNoFit) {
		r.layout, err = wholePointsLayout(names, first.values, ',', r.opt.Kind)
	}
	if errors.Is(err, errNoFit) {
		return fmt.Errorf("%w; give GeoJSON, or objects with the keys %s", errNoCoordinates, r.opt.Kind.names())
	}
	return err
}

// settleLayout chooses between geometry and columns, once all columns are known.
func (r *featureCutter) settleLayout() error {
	names, kind := r.columns(), r.opt.Kind
	if r.layout == nil {
		// Our own GeoJSON has no geometry where no path exists, but still names the pair.
		own := ownColumns(names, kind)
		if !r.byGeometry && own == nil && len(r.ahead) > 0 {
			if err := r.findColumns(&r.ahead[0]); isAmbiguous(err) {
				return err
			}
		}
		if r.layout == nil {
			r.byGeometry = true
			r.layout = newLayout(kind, tabular, ',', names, columnsOf(own))
		}
	}
	all := newLayout(kind, r.layout.style, ',', names, r.layout.columns)
	r.layout.others, r.layout.names, r.layout.width = all.others, all.names, all.width
	return nil
}

// take returns the next feature.
func (r *featureCutter) take() (*feature, error) {
	if len(r.ahead) > 0 {
		f := &r.ahead[0]
		r.ahead = r.ahead[1:]
		return f, nil
	}
	if r.err == nil {
		r.err = r.featureSource.next(&r.current)
	}
	return &r.current, r.err
}

func (r *featureCutter) next(c *Chunk, size int) error {
	c.clear()
	b := &c.decoded
	width := 0
	if r.opt.Carry {
		width = len(r.layout.others)
	}
	b.reset(0, width)
	for len(b.Rows) == 0 || size > 0 && !b.isFull() && (len(r.ahead) > 0 || r.atHand()) {
		f, err := r.take()
		if err != nil && len(b.Rows) == 0 {
			return err
		}
		if err != nil {
			break // the next call returns it
		}
		c.decodedLines = f.line - r.line
		r.addRow(c, f)
		size -= f.size()
	}
	c.at = len(c.data)
	r.line += c.decodedLines
	return nil //nolint:nilerr // an error after some rows waits for the next call
}

func (r *featureCutter) addRow(c *Chunk, f *feature) {
	b, line := &c.decoded, f.line-r.line
	for len(f.values) < r.layout.width {
		f.values = append(f.values, table.Field{})
	}
	b.jumpTo(line)
	if f.note != nil {
		b.note(line, f.note)
	}
	v, err := r.read(f)
	if err != nil && f.number > 0 {
		err = fmt.Errorf("feature %d: %w", f.number, err)
	}
	b.add(v, line, err)
	for _, column := range r.layout.others[:b.width] {
		start := len(c.data)
		c.data = append(c.data, f.values[column].Text...)
		b.fields = append(b.fields, c.data[start:])
	}
}

func (r *featureCutter) read(f *feature) (numbers, error) {
	switch {
	case f.fault != nil:
		return numbers{}, f.fault
	case r.byGeometry && (!f.geometry.isEmpty() || len(r.layout.columns) == 0):
		return f.geometry.row(r.opt.Kind)
	}
	return r.layout.readFields(f.values, &r.scratch)
}
