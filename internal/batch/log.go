package batch

import (
	"fmt"
	"io"
	"strconv"

	"l1sp/internal/format/points"
)

// maxWarnings is how many warnings are printed. The rest are only counted.
const maxWarnings = 20

// A Log prints warnings about lines of the input. It is for one goroutine at a time.
type Log struct {
	w                io.Writer
	warnings, failed int
	passOvers        passOvers
}

// NewLog returns a log that prints to w.
func NewLog(w io.Writer) *Log { return &Log{w: w} }

// Fail warns of a line that gets no answer. Line 0 stands for none.
func (l *Log) Fail(name string, line int, cause string) {
	l.failed++
	l.Note(name, line, cause)
}

// fail is Fail for a cause that is worded only if it is printed.
func (l *Log) fail(name string, line int, cause func() string) {
	if l.warnings < maxWarnings {
		l.Fail(name, line, cause())
		return
	}
	l.failed++
	l.warnings++
}

// Note warns of a line, but does not count it as failed.
func (l *Log) Note(name string, line int, cause string) {
	if l.warnings++; l.warnings > maxWarnings {
		return
	}
	l.print(name, line, cause)
}

func (l *Log) print(name string, line int, cause string) {
	if line > 0 {
		name += ":" + strconv.Itoa(line)
	}
	fmt.Fprintf(l.w, "l1sp: %s: %s\n", name, cause)
}

// Failed returns how many lines got no answer.
func (l *Log) Failed() int { return l.failed }

// Close prints the count of warnings, if not all were printed, and the one for points that passed over.
func (l *Log) Close() {
	if l.warnings > maxWarnings {
		fmt.Fprintf(l.w, "l1sp: %d more not shown; %d warnings in all\n", l.warnings-maxWarnings, l.warnings)
	}
	if p := &l.passOvers; p.count > 0 {
		l.print(p.name, p.line, p.warning())
	}
}

// A warning waits for its chunk's turn to be logged.
type warning struct {
	line   int
	cause  string
	failed bool
	once   points.Topic // as points.Fault has it
}

// warnings holds those of one chunk. No more than maxWarnings can be printed, and
// a few may be dropped as repeats, so the rest are counted without being worded.
type warnings struct {
	list                 []warning
	hidden, hiddenFailed int
	passOvers            passOvers
}

// fail adds the warning of a line that gets no answer.
func (w *warnings) fail(line int, cause func() string) {
	if len(w.list) < maxWarnings+points.Topics {
		w.list = append(w.list, warning{line: line, cause: cause(), failed: true})
		return
	}
	w.hidden++
	w.hiddenFailed++
}

// note adds a note of a batch, whose lines count from firstLine.
func (w *warnings) note(n points.Fault, firstLine int) {
	if len(w.list) < maxWarnings+points.Topics || n.Once != 0 {
		w.list = append(w.list, warning{line: firstLine + n.Line, cause: n.Err.Error(), once: n.Once})
		return
	}
	w.hidden++
}

// merge logs warnings whose lines count from firstLine, and empties them.
func (l *Log) merge(f *file, firstLine int, found *warnings) {
	for _, w := range found.list {
		switch {
		case w.failed:
			l.Fail(f.name, firstLine+w.line, w.cause)
		case w.once&f.noted == 0:
			l.Note(f.name, firstLine+w.line, w.cause)
			f.noted |= w.once
		}
	}
	found.passOvers.name, found.passOvers.line = f.name, firstLine+found.passOvers.line
	l.passOvers.join(found.passOvers)
	l.warnings += found.hidden
	l.failed += found.hiddenFailed
	*found = warnings{list: found.list[:0]}
}
