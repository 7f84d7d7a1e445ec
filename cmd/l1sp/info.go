package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"l1sp"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"l1sp/internal/batch"
	"l1sp/internal/format/crs"
	"l1sp/internal/geom"
)

func infoCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info INDEX [--json]",
		Short: "Tell what an index holds and how it was built",
		Long: `Info prints an index's extent, storeys, counts, engine, build flags, format
version and size by section.`,
		Example: `  l1sp info floor.idx
  l1sp info floor.idx --json | jq .tolerance`,
		Args: arguments(0, "INDEX"),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := checkInputs(args...); err != nil {
				return err
			}
			ix, err := openIndex(args[0])
			if err != nil {
				return err
			}
			facts, err := ix.Facts()
			if err != nil {
				return indexError(args[0], err)
			}
			s := summary{ix.Info(), facts}
			if asJSON {
				e := json.NewEncoder(&stdout)
				e.SetIndent("", "  ")
				return e.Encode(s)
			}
			_, err = stdout.Write(s.text())
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

// A summary is what info prints.
type summary struct {
	l1sp.Info
	facts []l1sp.Fact
}

// releasedFacts are in the JSON of every index, as 0 where its engine lacks them.
var releasedFacts = []string{"trapezoids", "junctions", "bands", "canals", "nodes_g", "nodes_g1", "nodes_grid", "label_entries"}

// An object is a JSON object that keeps the order of its members.
type object []member

type member struct {
	key   string
	value json.RawMessage
}

func add[T any](o *object, key string, value T) {
	text, _ := json.Marshal(value) // every number of an index is finite
	*o = append(*o, member{key, text})
}

func (o object) MarshalJSON() ([]byte, error) {
	var members []string
	for _, m := range o {
		members = append(members, fmt.Sprintf("%q:%s", m.key, m.value))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

func (s summary) MarshalJSON() ([]byte, error) {
	var o, flags object
	add(&o, "format_version", s.Version)
	add(&o, "engine", s.Engine)
	add(&o, "extent", s.extent())
	add(&o, "open_plane", s.OpenPlane)
	add(&o, "tolerance", s.Tolerance)
	if s.CRS != "" {
		add(&o, "crs", crs.FromName(s.CRS).Name())
	}
	if s.Columns > 0 {
		add(&o, "columns", s.Columns)
		add(&o, "rows", s.Rows)
		add(&o, "cell_size", s.CellSize)
	}
	if len(s.Storeys)+s.Links+s.Areas > 0 {
		add(&o, "storeys", append([]string{}, s.Storeys...))
		add(&o, "links", s.Links)
		add(&o, "areas", s.Areas)
	}
	add(&o, "vertices", s.Vertices)
	add(&o, "holes", s.Holes)
	s.addFacts(&o)

	add(&flags, "within", s.Within)
	add(&flags, "clearance", s.ClearanceX)
	if s.ClearanceY != s.ClearanceX {
		add(&flags, "clearance_y", s.ClearanceY)
	}
	add(&flags, "rotate", s.Rotate)
	add(&flags, "lonlat", s.LonLat)
	if s.Cells {
		add(&flags, "cells", true)
	}
	add(&o, "flags", flags)
	add(&o, "projection_error", s.ProjectionError)
	add(&o, "bytes", s.Bytes)

	sections := make([]object, len(s.Sections))
	for i, section := range s.Sections {
		add(&sections[i], "name", section.Name)
		add(&sections[i], "bytes", section.Bytes)
		add(&sections[i], "unpacked_bytes", section.UnpackedBytes)
	}
	add(&o, "sections", sections)
	return o.MarshalJSON()
}

func (s summary) addFacts(o *object) {
	values := map[string]float64{}
	keys := slices.Clone(releasedFacts)
	for _, f := range s.facts {
		values[f.Key] = f.Value
		if !slices.Contains(keys, f.Key) {
			keys = append(keys, f.Key)
		}
	}
	for _, key := range keys {
		add(o, key, values[key])
	}
}

// extent returns the least x and y, then the greatest, with the digits that answers have.
func (s summary) extent() (extent []json.Number) {
	numbers := batch.NumbersFor(s.Info)
	for _, corner := range []l1sp.Point{s.Min, s.Max} {
		for _, word := range bytes.Fields(numbers.AppendPoint(nil, geom.Point(corner), ' ')) {
			extent = append(extent, json.Number(word))
		}
	}
	return extent
}

func (s summary) text() []byte {
	var b bytes.Buffer
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	line := func(name, value string) { fmt.Fprintf(w, "%s\t%s\n", name, value) }
	size := func(bytes int64) string { return humanize.Bytes(uint64(bytes)) }
	extent := s.extent()

	line("format version", strconv.Itoa(s.Version))
	line("engine", s.Engine)
	line("build flags", s.flags())
	if s.CRS != "" {
		line("coordinate system", printable(crs.FromName(s.CRS).String()))
	}
	if s.Columns > 0 {
		line("grid", fmt.Sprintf("%d columns and %d rows, cells of side %v", s.Columns, s.Rows, s.CellSize))
	}
	line("extent", fmt.Sprintf("x %s to %s, y %s to %s", extent[0], extent[2], extent[1], extent[3]))
	line("tolerance", fmt.Sprintf("%.3g", s.Tolerance))
	if s.LonLat {
		line("projection error", percent(s.ProjectionError))
	}
	if len(s.Storeys) > 0 {
		line("storeys", printable(strings.Join(s.Storeys, ", ")))
	}
	if s.Links > 0 {
		line("links", strconv.Itoa(s.Links))
	}
	if s.Areas > 0 {
		line("areas", strconv.Itoa(s.Areas))
	}
	line("vertices", strconv.Itoa(s.Vertices))
	line("holes", strconv.Itoa(s.Holes))
	for _, f := range s.facts {
		if f.Text != "" {
			line(f.Name, f.Text)
		}
	}
	line("size", size(s.Bytes))
	for _, section := range s.Sections {
		line("  "+printable(section.Name), fmt.Sprintf("%s (%s unpacked)", size(section.Bytes), size(section.UnpackedBytes)))
	}
	w.Flush()
	return b.Bytes()
}

// printable quotes a text from a file if it could disturb a terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}

func (s summary) flags() string {
	var flags []string
	note := func(set bool, flag string) {
		if set {
			flags = append(flags, flag)
		}
	}
	oblong := s.ClearanceX != s.ClearanceY
	note(s.OpenPlane, "--obstacles")
	note(s.Within, "--within")
	note(s.ClearanceX != 0 && !oblong, fmt.Sprint("--clearance ", s.ClearanceX))
	note(oblong, fmt.Sprintf("--clearance %vx%v", s.ClearanceX, s.ClearanceY))
	note(s.Rotate != 0, fmt.Sprint("--rotate ", s.Rotate))
	note(s.LonLat, "--lonlat")
	note(s.Cells, "--cells")
	note(len(flags) == 0, "none")
	return strings.Join(flags, " ")
}

// percent returns a fraction in per cent, to two digits and without an exponent.
// It rounds up, so that a bound stays one.
func percent(fraction float64) string {
	if fraction <= 0 {
		return "0%"
	}
	decimals := max(1-int(math.Floor(math.Log10(100*fraction))), 0)
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Ceil(100*fraction*scale)/scale, 'f', decimals, 64) + "%"
}
