package crs

import (
	"bytes"
	"cmp"
	_ "embed"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/klauspost/compress/gzip"
)

// packedRegister holds the codes and names of the EPSG Geodetic Parameter Dataset
// v10.076 (© IOGP, https://epsg.org/terms-of-use.html) and of Esri's Projection
// Engine database (Apache-2.0), as PROJ 9.1.1 has them. Debian's sqlite3 and
// proj-data make it anew.
//
//go:generate sh -c "sqlite3 /usr/share/proj/proj.db < systems.sql | gzip -9n > systems.tsv.gz"
//go:embed systems.tsv.gz
var packedRegister []byte

// An entry is a system in the register.
type entry struct {
	code      string
	projected bool
	unit      string // in metres; empty for the metre itself, and for degrees
	title     string
	esriTitle string
}

// register is unpacked on first use, so that no command starts slower for it.
var register = sync.OnceValue(func() []entry {
	r, err := gzip.NewReader(bytes.NewReader(packedRegister))
	var table strings.Builder
	if err == nil {
		_, err = io.Copy(&table, r)
	}
	if err != nil {
		panic(err) // the program itself is damaged
	}
	entries := make([]entry, 0, strings.Count(table.String(), "\n"))
	for line := range strings.Lines(table.String()) {
		var e entry
		var kind string
		e.code, line, _ = strings.Cut(line, "\t")
		kind, line, _ = strings.Cut(line, "\t")
		e.unit, line, _ = strings.Cut(line, "\t")
		e.title, e.esriTitle, _ = strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		e.projected = kind == "p"
		entries = append(entries, e)
	}
	return entries
})

func findCode(code string) (entry, bool) {
	for _, e := range register() {
		if e.code == code {
			return e, true
		}
	}
	return entry{}, false
}

// hasUnit reports whether the system may have a unit of so many metres, 0 being unknown.
func (e entry) hasUnit(metres float64) bool {
	const slack = 5e-7 // for rounding; the US survey foot is 2e-6 longer than the foot
	own, err := strconv.ParseFloat(cmp.Or(e.unit, "1"), 64)
	return metres == 0 || err == nil && math.Abs(metres/own-1) < slack
}

// findTitle finds a system by its name and its unit, since the .prj file of a shapefile
// has no code.
func findTitle(title string, projected bool, unit float64) (entry, bool) {
	for _, e := range register() { // most files have it letter for letter, which is quick to find
		if title != "" && e.projected == projected && e.esriTitle == title && e.hasUnit(unit) {
			return e, true
		}
	}
	title = plainTitle(title)
	for _, e := range register() {
		if title != "" && e.projected == projected && (plainTitle(e.esriTitle) == title || plainTitle(e.title) == title) && e.hasUnit(unit) {
			return e, true
		}
	}
	return entry{}, false
}

// plainTitle drops what Esri's spelling of a name changes: "NAD83 / UTM zone 17N"
// and "NAD83_UTM_zone_17N" come out alike.
func plainTitle(title string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, strings.TrimPrefix(title, "GCS_"))
}
