package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
)

// table prints a heading, a note and the names of the columns.
func table(title, note string, columns ...string) {
	fmt.Printf("\n## %s\n\n%s\n\n| %s |\n| --- |%s\n", title, note, strings.Join(columns, " | "), strings.Repeat(" ---: |", len(columns)-1))
}

// row measures and prints a row. If that fails it says so, and the run goes on.
func (b *bench) row(name string, measure func() []string) {
	missed := b.missed
	var fields []string
	if b.check(b.interrupt.Err()) {
		fields = measure()
	}
	if b.err != nil {
		fmt.Fprintf(os.Stderr, "bench: %s: %v\n", name, b.err)
		fields = []string{"failed"}
		b.err, b.missed = nil, missed
		b.failed++
	}
	fmt.Printf("| %s | %s |\n", name, strings.Join(fields, " | "))
}

// rows prints a row for each map.
func (b *bench) rows(maps []*benchMap, measure func(*benchMap) []string) {
	for _, m := range maps {
		b.row(m.name, func() []string { return measure(m) })
	}
}

// atLeast and atMost print a figure beside its target. A target of 0 is none.
func (b *bench) atLeast(v, target float64) string {
	return b.verdict(v, "at least", target, v >= target)
}
func (b *bench) atMost(v, target float64) string { return b.verdict(v, "at most", target, v <= target) }

func (b *bench) verdict(v float64, relation string, target float64, met bool) string {
	switch {
	case v == 0:
		return missing
	case target == 0:
		return figure(v)
	case met:
		return fmt.Sprintf("%s (%s %s)", figure(v), relation, figure(target))
	}
	b.missed++
	return fmt.Sprintf("**%s (not %s %s)**", figure(v), relation, figure(target))
}

// missing stands for a figure of 0, which means that it was not measured.
const missing = "-"

// figure rounds to three digits, and keeps all digits before the point.
func figure(v float64) string {
	if v >= 99.95 {
		return humanize.Comma(int64(math.Round(v)))
	}
	return strconv.FormatFloat(v, 'g', 3, 64)
}

func count(n int) string { return humanize.Comma(int64(n)) }

func duration(seconds float64) string {
	if seconds == 0 {
		return missing
	}
	for _, unit := range []string{"s", "ms", "µs"} {
		if seconds >= 1 {
			return figure(seconds) + " " + unit
		}
		seconds *= 1000
	}
	return figure(seconds) + " ns"
}

func megabytes(bytes float64) string {
	if bytes == 0 {
		return missing
	}
	return figure(bytes/1e6) + " MB"
}

const gibibyte = 1 << 30

// over divides, and gives 0 if either figure is missing.
func over(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

func ratio(a, b float64) string {
	if over(a, b) == 0 {
		return missing
	}
	return figure(a / b)
}

func hardware() string {
	model := runtime.GOARCH
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if found := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(info); found != nil {
			model = string(found[1])
		}
	}
	return fmt.Sprintf("%s, %d processors, %s/%s, %s", model, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
}
