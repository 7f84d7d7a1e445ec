package points

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"sync"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// The columns of a row of a Moving AI scenario: bucket map width height sx sy tx ty length.
const (
	scenarioName    = 1
	scenarioSize    = 2
	scenarioCells   = 4
	scenarioColumns = 9
)

func scenarioLayout(opt *Options) *layout {
	names := []string{"bucket", "map", "map_width", "map_height", "sx", "sy", "tx", "ty", "optimal_length"}
	return newLayout(opt, scenario, ' ', names, []int{4, 5, 6, 7})
}

var versionLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^version\s+\d[\w.]*(,\d+)?$`) })

// isVersionLine reports whether a line is the first of a scenario, such as "version 1".
func isVersionLine(line []byte) bool {
	line = trimRow(line)
	return len(line) > 0 && (line[0] == 'v' || line[0] == 'V') && versionLine().Match(line)
}

// readScenario returns the numbers of a scenario's two cells. The name of the
// map may hold spaces, so without tabs the numbers are counted from the end.
func (l *layout) readScenario(record []byte, s *rowScratch) (v numbers, fields []table.Field, err error) {
	if s.row, _ = table.SplitFields(s.row[:0], text.TrimBlanks(record), '\t'); len(s.row) != scenarioColumns {
		s.row, _ = table.SplitFields(s.row[:0], record, ' ')
	}
	fields = s.row
	extra := len(fields) - scenarioColumns
	if extra < 0 {
		return v, nil, fmt.Errorf(`found %d fields, want 9; write each scenario as "bucket map width height sx sy tx ty length"`, len(fields))
	}
	if extra > 0 {
		if _, _, err := readNumber(fields[scenarioName+extra].Text); err == nil {
			return v, nil, fmt.Errorf("found %d fields, want 9; remove the extra ones", len(fields))
		}
		words := [][]byte{fields[scenarioName].Value()}
		for _, f := range fields[scenarioName+1:][:extra] {
			words = append(words, f.Text)
		}
		fields = slices.Replace(fields, scenarioName, scenarioName+len(words), table.Field{Text: bytes.Join(words, []byte(" "))})
	}
	cells := fields[scenarioCells:][:4]
	if v, err = s.readNumbers(cells, ';'); err != nil {
		return v, fields, err
	}
	if i := firstFraction(v); i >= 0 {
		return v, fields, fmt.Errorf("%s is not the number of a cell; give other coordinates as plain pairs", text.Excerpt(cells[i].Text))
	}
	return v, fields, nil
}

// firstFraction returns the position of the first number that is not whole, or -1.
func firstFraction(v numbers) int {
	for i := range v {
		if v[i] != math.Floor(v[i]) {
			return i
		}
	}
	return -1
}

// placeScenario turns the numbers of a scenario's cells into points of the map,
// and warns if the scenario is for a map of another size.
func (c *Chunk) placeScenario(b *Batch, v *numbers, fields []table.Field) {
	m := &c.opt.Map
	if !m.Cells {
		for i := range v {
			v[i] = (v[i] + 0.5) * cmp.Or(m.CellSize, 1)
		}
	}
	if m.Columns == 0 || c.noted&aboutScenarioSize != 0 {
		return
	}
	width, isWidth := number.Parse(fields[scenarioSize].Value())
	height, isHeight := number.Parse(fields[scenarioSize+1].Value())
	if isWidth && isHeight && (width != float64(m.Columns) || height != float64(m.Rows)) {
		err := fmt.Errorf("the scenario is for a map of %g by %g cells, but the index has %d by %d; check that the index was built from %s",
			width, height, m.Columns, m.Rows, text.Excerpt(fields[scenarioName].Value()))
		c.noteOnce(b, aboutScenarioSize, len(b.Rows), c.lines, err)
	}
}
