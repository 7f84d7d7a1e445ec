package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"l1sp"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/mapfile"
)

type buildFlags struct {
	read        mapfile.Options
	build       l1sp.BuildOptions
	storeyFiles []string // each NAME=FILE
	output      string
	clearance   geom.Point
	engine      uint8 // a position in engineChoices
	stats       bool
	threads     threadCount
}

func engineChoices() []string { return append([]string{"auto"}, l1sp.Engines()...) }

func (f *buildFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.output, "output", "o", "", "write the index to `INDEX`")

	flags.BoolVar(&f.read.Obstacles, "obstacles", false, "the polygons are obstacles in the open plane")
	flags.StringVar(&f.read.Within, "within", "", "cut free space to the polygons in `FILE`")
	flags.Var(listValue(&f.read.Minus, "FILE", parseFileName), "minus", "take further obstacles from FILE; may be repeated")
	flags.StringVar(&f.read.Layer, "layer", "", "read the layer `NAME` of a GeoPackage or a zip archive")
	flags.Var(listValue(&f.read.Where, "KEY=A,B", parseFilter), "where", "keep only these features; also KEY!=A,B; may be repeated")
	flags.Var(listValue(&f.read.Block, "KEY=A,B", parseFilter), "block", "make these features obstacles; may be repeated")
	flags.Var(listValue(&f.read.Open, "KEY=A,B", parseFilter), "open", "make these features free, as doors are; may be repeated")
	flags.Var(&checked[float64]{target: &f.read.LineWidth, placeholder: "W", parse: parsePositive},
		"line-width", "make lines that are obstacles into walls W thick")
	flags.Var(listValue(&f.read.Rooms, "KEY=A,B", parseFilter), "rooms", "the outlines of these features are walls; may be repeated")
	flags.Var(&checked[float64]{target: &f.read.DoorWidth, placeholder: "W", parse: parsePositive},
		"door-width", "a door that is a point opens so much of its wall")

	flags.StringVar(&f.read.Storeys, "storeys", "", "the property `KEY` names a feature's storeys, as in 2, 0;1 or 0-3")
	flags.Var(listValue(&f.storeyFiles, "NAME=FILE", parseStoreyFile), "storey", "read a storey from a file of its own; may be repeated")
	flags.Var(listValue(&f.read.Link, "KEY=A,B", parseFilter), "link", "these features join their storeys, as stairs do; may be repeated")
	flags.Var(listValue(&f.read.Links, "FILE", parseFileName), "links", "take links from a file of pairs or lines; may be repeated")
	flags.Var(&checked[float64]{target: &f.read.StoreyCost, placeholder: "C", parse: parseCost},
		"storey-cost", "what a link costs for each storey that it climbs")
	flags.Var(listValue(&f.read.Area, "KEY=A,B", parseFilter), "area",
		"these features are areas with a factor, a direction or a name; may be repeated")
	flags.Var(listValue(&f.read.Areas, "FILE", parseFileName), "areas", "take areas from a file; may be repeated")

	flags.Var(&checked[float64]{target: &f.read.CellSize, placeholder: "SIZE", parse: parsePositive},
		"cell-size", "the side of a grid's cell (default 1)")
	flags.Var(listValue(&f.read.Free, "LIST", parseFreeValues), "free", "the values of a grid's free cells, as in 0,255")
	flags.BoolVar(&f.build.Cells, "cells", false, "step from cell to cell; points are column and row numbers")

	flags.Var(&checked[geom.Point]{target: &f.clearance, placeholder: "R", parse: parseClearance},
		"clearance", "the traveller is a square reaching R from its centre, or an oblong: RXxRY")
	flags.Var(&checked[float64]{target: &f.build.Rotate, placeholder: "DEG", parse: f.parseRotation},
		"rotate", "turn the metric's axes counter-clockwise; auto follows most of the walls")
	flags.BoolVar(&f.build.LonLat, "lonlat", false, "coordinates are degrees, and distances metres")

	choiceFlag(cmd, &f.engine, "engine", engineChoices(), "a table, or labels for large maps")
	flags.Var(&checked[int64]{target: &f.build.LabelMemory, placeholder: "SIZE", parse: parseSize},
		"label-memory", "the budget for labels, as in 500M; more gives faster answers (default by the map)")
	flags.Var(&checked[int64]{target: &f.build.MaxMemory, placeholder: "SIZE", parse: parseSize},
		"max-memory", "refuse a build that needs more, as in 2G; 0 for no limit (default the memory available)")
	f.threads.addFlag(cmd)
	flags.BoolVar(&f.stats, "stats", false, "print figures of the build as JSON on standard error")
}

// finish checks the flags against each other, and completes the options from them.
func (f *buildFlags) finish(args []string, given func(flag string) bool) error {
	switch {
	case len(args) == 0 && len(f.storeyFiles) == 0:
		return usagef("DOMAIN is missing")
	case f.read.Storeys == "" && given("storeys"):
		return usagef("--storeys names no key")
	case len(f.read.Rooms) > 0 && f.read.LineWidth == 0:
		return usagef("--rooms makes walls of outlines, so it needs their thickness; add --line-width W")
	case f.output == "":
		return usagef("-o INDEX is missing")
	case f.read.Within == "" && given("within"):
		return usagef("--within names no file")
	case f.read.Layer == "" && given("layer"):
		return usagef("--layer names no layer")
	}
	for _, flag := range []string{"obstacles", "within", "minus", "cell-size", "clearance", "rotate", "lonlat"} {
		if f.build.Cells && given(flag) {
			return usagef("--cells counts steps between the cells as they are, so it cannot go with --%s", flag)
		}
	}
	// To the library 0 is the default.
	if given("max-memory") && f.build.MaxMemory == 0 {
		f.build.MaxMemory = -1
	}
	if given("label-memory") {
		f.build.LabelMemory = max(f.build.LabelMemory, 1)
	}
	f.build.Engine = engineChoices()[f.engine]
	f.build.ClearanceX, f.build.ClearanceY = f.clearance.X, f.clearance.Y
	f.read.ClearanceX, f.read.ClearanceY = f.clearance.X, f.clearance.Y
	f.read.LonLat, f.read.Rotate, f.read.Cells = f.build.LonLat, f.build.Rotate, f.build.Cells
	for _, text := range f.storeyFiles {
		storey, file, _ := strings.Cut(text, "=")
		f.read.StoreyFiles = append(f.read.StoreyFiles, mapfile.StoreyFile{Storey: storey, File: file})
	}
	return nil
}

// A list is the value of a flag that may be repeated.
type list struct {
	target      *[]string
	placeholder string // for the value, in the help
	parse       func(string) ([]string, error)
}

func listValue(target *[]string, placeholder string, parse func(string) ([]string, error)) list {
	return list{target, placeholder, parse}
}

func (l list) String() string { return strings.Join(*l.target, ",") }
func (l list) Type() string   { return l.placeholder }

func (l list) Set(text string) error {
	items, err := l.parse(text)
	*l.target = append(*l.target, items...)
	return err
}

func parseFileName(s string) ([]string, error) {
	if s == "" {
		return nil, errors.New("want the name of a file")
	}
	return []string{s}, nil
}

func parseStoreyFile(s string) ([]string, error) {
	if storey, file, _ := strings.Cut(s, "="); strings.TrimSpace(storey) == "" || file == "" {
		return nil, errors.New("want NAME=FILE, such as ground=hall.json; for a property that names storeys, use --storeys KEY")
	}
	return []string{s}, nil
}

func (f *buildFlags) parseRotation(s string) (float64, error) {
	if f.read.AutoRotate = strings.EqualFold(s, "auto"); f.read.AutoRotate {
		return 0, nil
	}
	degrees, err := parseFinite(s)
	if err != nil {
		return 0, errors.New("want a finite number, such as 12.5, or auto")
	}
	return degrees, nil
}

func parseCost(s string) (float64, error) {
	v, err := parseFinite(s)
	if err != nil || v < 0 || v > geom.MaxCoordinate {
		return 0, fmt.Errorf("want a cost from 0 to %g, such as 12", geom.MaxCoordinate)
	}
	return v, nil
}

func parseFilter(s string) ([]string, error) {
	if maps.CheckFilter(s) != nil {
		return nil, errors.New("want KEY=A,B or KEY!=A,B")
	}
	return []string{s}, nil
}

// parseFreeValues reads a list with commas, in which a space can be an item.
func parseFreeValues(s string) ([]string, error) {
	items := strings.Split(s, ",")
	if slices.Contains(items, "") {
		return nil, errors.New("want values with commas between them, such as 0,255")
	}
	for i, item := range items {
		if items[i] = strings.TrimSpace(item); items[i] == "" {
			items[i] = " "
		}
	}
	return items, nil
}

func parsePositive(s string) (float64, error) {
	v, err := parseFinite(s)
	if err != nil || v <= 0 || v > geom.MaxCoordinate {
		return 0, fmt.Errorf("want a length above 0 and at most %g, such as 0.2", geom.MaxCoordinate)
	}
	return v, nil
}

// parseClearance reads R or RXxRY. A hexadecimal number such as 0x1p-2 is one R.
func parseClearance(s string) (geom.Point, error) {
	x, y := s, s
	if _, err := parseFinite(s); err != nil {
		x, y, _ = strings.Cut(strings.NewReplacer("X", "x", "×", "x").Replace(s), "x")
	}
	reachX, errX := parseFinite(x)
	reachY, errY := parseFinite(y)
	if errX != nil || errY != nil || reachX < 0 || reachY < 0 {
		return geom.Point{}, errors.New("want a distance of 0 or more, such as 0.5, or one for each axis, such as 1.5x0.5")
	}
	return geom.Point{X: reachX, Y: reachY}, nil
}
