package points

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/geom"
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
	// isText is false for a value of another type. An empty one of those is null.
	isText []bool
	// bare is the whole of a row that is an array, such as [1.5, 2].
	bare []byte
	// fault makes the feature unreadable, and note is a warning that does not.
	fault, note error
}

// reset empties the feature, and keeps its memory.
func (f *feature) reset(line int) {
	*f = feature{line: line, values: f.values[:0], isText: f.isText[:0]}
}

func (f *feature) addValue(value []byte, isText bool) {
	f.values = append(f.values, table.Field{Text: value})
	f.isText = append(f.isText, isText)
}

// appendTyped appends a value as a carried field that keeps its type.
func (f *feature) appendTyped(dst []byte, column int) []byte {
	value := f.values[column].Text
	var compact bytes.Buffer
	switch _, isNonFinite := number.ParseNonFinite(value); {
	case f.isText[column]:
	case len(value) == 0 || isNonFinite:
		return table.AppendLiteral(dst, []byte("null"))
	case json.Compact(&compact, value) == nil:
		return table.AppendLiteral(dst, compact.Bytes())
	default:
		// A shapefile may have .5 or +7, which JSON has not.
		if v, ok := number.Parse(value); ok && geom.Finite(v) {
			return table.AppendLiteral(dst, strconv.AppendFloat(nil, v, 'g', -1, 64))
		}
	}
	return append(dst, value...)
}

// size is about the memory that the feature's values take.
func (f *feature) size() int {
	const fieldBytes = 40
	size := fieldBytes*(1+len(f.values)+len(f.geometry.middle)) + len(f.bare)
	for _, v := range f.values {
		size += len(v.Text)
	}
	return size
}

func (f *feature) clone() feature {
	c := *f
	c.values, c.isText = slices.Clone(f.values), slices.Clone(f.isText)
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
	// saysDegrees reports whether the format or the file has the geometries in degrees.
	saysDegrees() bool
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
	// warnedOfSystem says that the file's system is known not to be the map's.
	warnedOfSystem bool
}

var errNoCoordinates = errors.New("the JSON holds no coordinates")

// readFeatures returns the reader of a source. It looks ahead unless the source may
// be one side of a conversation.
func readFeatures(name string, source featureSource, mayWait func() bool, opt Options) (*Reader, error) {
	r := &featureCutter{featureSource: source, opt: opt, line: 1}
	size := 0
	wantsMore := func() bool {
		isSettled := r.byGeometry || len(r.ahead) > 0 && r.ahead[0].isPlain
		return len(r.ahead) < lookAheadFeatures && size < lookAheadBytes && (opt.Carry || opt.storeys != nil || !isSettled) && mayWait()
	}
	for len(r.ahead) == 0 || wantsMore() {
		if r.err = source.next(&r.current); r.err != nil {
			break
		}
		r.ahead = append(r.ahead, r.current.clone())
		size += r.current.size()
		r.byGeometry = r.byGeometry || r.current.geometry.suits(opt.Kind) ||
			opt.Kind == Points && r.current.geometry.isSeveralPoints() || r.current.bare != nil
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
	var first []table.Field
	if len(r.ahead) > 0 {
		first = r.ahead[0].values
	}
	r.layout.settleStoreys(first)
	reader := &Reader{cutter: r, opening: openingOf(r.layout, r.line)}
	reader.noteCellNumbers(r.layout, opt.Map, r.line)
	if ours, theirs := opt.Map.CRS, source.system(); ours.Named() && theirs.Named() && ours.String() != theirs.String() {
		r.warnedOfSystem = true
		reader.Note(fmt.Errorf(
			"the file is in the coordinate system %s, but the map in %s; unless those are nearly the same, convert it with ogr2ogr -t_srs", theirs, ours))
	}
	return reader, nil
}

// findColumns sets the layout to the columns that hold coordinates or whole points.
func (r *featureCutter) findColumns(first *feature) (err error) {
	names := r.columns()[:len(first.values)]
	if r.layout, err = namedLayout(names, ',', &r.opt); errors.Is(err, errNoFit) {
		r.layout, err = wholePointsLayout(names, first.values, ',', &r.opt)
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
			r.layout = newLayout(&r.opt, tabular, ',', names, columnsOf(own))
			r.layout.setTags(own)
		}
	}
	all := newLayout(&r.opt, r.layout.style, ',', names, r.layout.columns)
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
	if !r.warnedOfSystem && (r.layout.saysDegrees || r.byGeometry && r.saysDegrees()) {
		c.noteDegrees(b, &r.opt.Map, r.byGeometry)
	}
	c.at = len(c.data)
	r.line += c.decodedLines
	return nil // an error after some rows waits for the next call
}

func (r *featureCutter) addRow(c *Chunk, f *feature) {
	b, line := &c.decoded, f.line-r.line
	for len(f.values) < r.layout.width {
		f.addValue(nil, false)
	}
	b.jumpTo(line)
	if f.note != nil {
		b.note(line, f.note)
	}
	v, err := r.read(f)
	c.noteLevels(b, r.layout, f.values, line)
	rows := b.addPoints(r.layout, f.values, line, err)
	if rows == 0 {
		b.addSpots(r.layout, v, f.values, r.scratch.hints, line, err)
		if last := len(b.Faults) - 1; f.number > 0 && last >= 0 && b.Faults[last].Row == len(b.Rows)-1 {
			b.Faults[last].Err = fmt.Errorf("feature %d: %w", f.number, b.Faults[last].Err)
		}
	}
	for _, column := range r.layout.others[:b.width] {
		start := len(c.data)
		if r.opt.KeepTypes {
			c.data = f.appendTyped(c.data, column)
		} else {
			c.data = append(c.data, f.values[column].Text...)
		}
		b.fields = append(b.fields, c.data[start:])
	}
	b.repeatFields(rows - 1)
}

func (r *featureCutter) read(f *feature) (numbers, error) {
	r.scratch.storeys, r.scratch.hints = r.opt.storeys, f.geometry.hints()
	switch {
	case f.fault != nil:
		return numbers{}, f.fault
	case f.bare != nil:
		return r.scratch.readBare(f.bare, r.opt.Kind)
	case r.byGeometry && (!f.geometry.isEmpty() || len(r.layout.columns) == 0):
		return f.geometry.row(r.opt.Kind)
	}
	return r.layout.readFields(f.values, &r.scratch)
}
