package points

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
)

// This file finds the columns that tell the storeys of points.

// storeyWords are the words for a storey in a header, the most exact first.
var storeyWords = []string{"storey", "story", "level", "floor", "lvl", "ordinal", "etage", "stockwerk", "geschoss", "deck"}

// A storeyColumn is a column whose name speaks of a storey.
type storeyColumn struct {
	namedPoint // for its tag
	position   int
	rank       int // of its word
}

// parseStoreyName reads a name such as "level", "from_floor", "tstorey" or "floor_no".
func parseStoreyName(name string, words []string) (c storeyColumn, ok bool) {
	var tag []string
	for _, word := range nameWords(name, true) {
		rank := slices.IndexFunc(words, func(w string) bool {
			rest, found := strings.CutSuffix(word, w)
			return found && (rest == "" || endOf(rest) != 0)
		})
		switch {
		case rank >= 0 && !ok:
			c.rank, ok = rank, true
			tag = append(tag, strings.Fields(strings.TrimSuffix(word, words[rank]))...)
		case !slices.Contains([]string{"id", "no", "nr", "num", "number", "name"}, word):
			tag = append(tag, word)
		}
	}
	c.tag = strings.Join(tag, " ")
	return c, ok
}

// findStoreyColumns returns the column of the storey of each point of a row, or nil. One
// without a word for an end, such as "level", serves both points of a pair.
func (l *layout) findStoreyColumns(words []string) []int {
	var all []storeyColumn
	for i, name := range l.names {
		if c, ok := parseStoreyName(name, words); ok {
			c.position = l.others[i]
			all = append(all, c)
		}
	}
	slices.SortStableFunc(all, func(a, b storeyColumn) int { return a.rank - b.rank })
	own := func(point int) int {
		return slices.IndexFunc(all, func(c storeyColumn) bool { return c.tag != "" && c.tag == l.tags[point] })
	}
	if l.kind == Points {
		at := own(0)
		if at < 0 {
			at = slices.IndexFunc(all, func(c storeyColumn) bool { return c.tag == "" })
		}
		if at < 0 {
			return nil
		}
		return []int{all[at].position}
	}
	start, target := own(0), own(1)
	if start < 0 {
		start = slices.IndexFunc(all, func(c storeyColumn) bool { return c.end() < 0 })
	}
	if target < 0 {
		target = slices.IndexFunc(all, func(c storeyColumn) bool { return c.end() > 0 })
	}
	if start >= 0 && target >= 0 && start != target {
		return []int{all[start].position, all[target].position}
	}
	return l.orderStoreyColumns(all)
}

// orderStoreyColumns is findStoreyColumns for pairs, where the names do not tell both ends.
func (l *layout) orderStoreyColumns(all []storeyColumn) []int {
	all = slices.DeleteFunc(all, func(c storeyColumn) bool {
		_, isNumbered := c.number()
		return c.tag != "" && c.end() == 0 && !isNumbered && !slices.Contains(l.tags[:], c.tag)
	})
	switch {
	case len(all) == 0:
		return nil
	case len(all) == 2 || len(all) > 2 && all[2].rank > all[1].rank:
		s, t := all[0], all[1]
		// A number alone may count the uses of a name, as in "level,level.1".
		belongs := func(c storeyColumn, point int) bool {
			_, isNumbered := c.number()
			return c.tag != "" && !isNumbered && c.tag == l.tags[point]
		}
		if s.comesAfter(t.namedPoint) || belongs(s, 1) || belongs(t, 0) {
			s, t = t, s
		}
		if s.rank == t.rank || s.tag != t.tag {
			return []int{s.position, t.position}
		}
	}
	if slices.ContainsFunc(all, func(c storeyColumn) bool { return c.tag != "" }) {
		return nil
	}
	return []int{all[0].position, all[0].position}
}

// settleStoreys finds the columns of the storeys. On a map without any, it prepares the warning of
// noteLevels from the fields of the first row.
func (l *layout) settleStoreys(first []table.Field) {
	if l.storeys != nil {
		l.takeStoreyColumns()
		return
	}
	l.levelColumns = l.findStoreyColumns(storeyWords)
	if l.levelColumns != nil && l.levelColumns[0] < len(first) {
		l.firstLevel = bytes.Clone(first[l.levelColumns[0]].Value())
	}
}

// noteLevels warns of a row that is on another level than the first, on a map of one storey.
func (c *Chunk) noteLevels(b *Batch, l *layout, fields []table.Field, line int) {
	for _, column := range l.levelColumns {
		if column >= len(fields) || c.noted&aboutLevels != 0 {
			return
		}
		if err := LevelsDiffer(l.firstLevel, fields[column].Value()); err != nil {
			c.noteOnce(b, aboutLevels, len(b.Rows), line, err)
		}
	}
}

// LevelsDiffer returns the warning for two levels on a map of one storey, or nil if they
// are the same or the second is missing.
func LevelsDiffer(first, second []byte) error {
	if len(second) == 0 || bytes.EqualFold(first, second) {
		return nil
	}
	a, isNumber := number.Parse(first)
	if b, ok := number.Parse(second); isNumber && ok && a == b {
		return nil
	}
	return fmt.Errorf("the points lie on several levels, such as %s and %s, but the index has one, so all are taken to be on it; "+
		"build the index with --storeys", text.Excerpt(first), text.Excerpt(second))
}
