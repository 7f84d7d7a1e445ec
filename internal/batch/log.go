package batch

import (
	"fmt"
	"io"
	"strconv"

	"l1sp/internal/geom"
)

// maxWarnings is how many warnings are printed. The rest are only counted.
const maxWarnings = 20

// A Log prints warnings about lines of the input. It is for one goroutine at a time.
type Log struct {
	w                io.Writer
	warnings, failed int
}

// NewLog returns a log that prints to w.
func NewLog(w io.Writer) *Log { return &Log{w: w} }

// Fail warns of a line that gets no answer.
func (l *Log) Fail(name string, line int, cause string) {
	l.failed++
	l.Note(name, line, cause)
}

// Note warns of a line, but does not count it as failed.
func (l *Log) Note(name string, line int, cause string) {
	if l.warnings++; l.warnings <= maxWarnings {
		fmt.Fprintf(l.w, "l1sp: %s:%d: %s\n", name, line, cause)
	}
}

// Failed returns how many lines got no answer.
func (l *Log) Failed() int { return l.failed }

// Close prints the count of warnings, if not all were printed.
func (l *Log) Close() {
	if l.warnings > maxWarnings {
		fmt.Fprintf(l.w, "l1sp: %d more not shown; %d warnings in all\n", l.warnings-maxWarnings, l.warnings)
	}
}

// A warning is about a line of a chunk, whose place in the file is not known
// until the chunks before it are parsed.
type warning struct {
	line   int
	cause  string
	failed bool
}

// warnings holds those of one chunk. No more than maxWarnings can be printed,
// so the rest are counted without being worded.
type warnings struct {
	list           []warning
	hidden, failed int
}

func (w *warnings) add(failed bool, word func() (line int, cause string)) {
	if len(w.list) < maxWarnings {
		line, cause := word()
		w.list = append(w.list, warning{line, cause, failed})
		return
	}
	if w.hidden++; failed {
		w.failed++
	}
}

// merge prints the warnings of a chunk that starts at the given line.
func (l *Log) merge(name string, line int, w warnings) {
	for _, w := range w.list {
		if w.failed {
			l.failed++
		}
		l.Note(name, line+w.line, w.cause)
	}
	l.warnings, l.failed = l.warnings+w.hidden, l.failed+w.failed
}

// BlockedPair words the warning for a pair with a point that is not free.
func BlockedPair(startFree, targetFree bool, p geom.Pair, snap float64) string {
	switch {
	case startFree:
		return blockedPoint("target", p.T, snap)
	case targetFree:
		return blockedPoint("start", p.S, snap)
	}
	return "the start " + pointText(p.S) + " and the target " + pointText(p.T) + " are " + notFree(snap)
}

func blockedPoint(noun string, p geom.Point, snap float64) string {
	return "the " + noun + " " + pointText(p) + " is " + notFree(snap)
}

func notFree(snap float64) string {
	if snap > 0 {
		return "not within " + numberText(snap) + " of free space; try a larger --snap"
	}
	return "not in free space; --snap D moves a point by up to D to free it"
}

func pointText(p geom.Point) string { return "(" + numberText(p.X) + ", " + numberText(p.Y) + ")" }

func numberText(v float64) string {
	if s := strconv.FormatFloat(v, 'f', -1, 64); len(s) <= 24 {
		return s
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
