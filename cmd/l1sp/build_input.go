package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"slices"

	"l1sp"
	"l1sp/internal/format/features"
	"l1sp/internal/format/grids"
	"l1sp/internal/format/maps"
	"l1sp/mapfile"
)

// inputs returns the files that the command line names, without their layers.
func (f *buildFlags) inputs(name string) []string {
	names := append([]string{name}, f.read.Minus...)
	if f.read.Within != "" {
		names = append(names, f.read.Within)
	}
	for i := range names {
		names[i], _ = features.SplitLayer(features.OS{}, names[i])
	}
	return names
}

// readMap reads all files of the map, and prints the warnings about them.
func (f *buildFlags) readMap(name string) (l1sp.Map, error) {
	opt := f.read
	opt.FS = mapFiles{readsStdin: slices.Contains(f.inputs(name), stdio), output: f.output}
	opt.Warn = func(w error) { warn("%s", withMapRemedy(w)) }
	opt.Within = inputName(opt.Within)
	opt.Minus = nil
	for _, name := range f.read.Minus {
		opt.Minus = append(opt.Minus, inputName(name))
	}
	m, err := mapfile.Read(inputName(name), opt)
	if err != nil {
		return m, withMapRemedy(err)
	}
	// The text of a large map is garbage now. Left in place, it would set how far the
	// collector lets the build's first steps grow.
	const many = 100_000
	if len(m.Polygons)+len(m.Blocked) > many || m.Grid != nil && len(m.Grid.Free) > 100*many {
		debug.FreeOSMemory()
	}
	return m, nil
}

// mapFiles opens the files of a map: those on the command line, and those that
// belong to them, such as the picture of a ROS map.
type mapFiles struct {
	features.OS
	readsStdin bool
	output     string
}

func (m mapFiles) Open(name string) (fs.File, error) {
	if m.readsStdin && name == inputName(stdio) {
		name = stdio
	} else if isSameFile(name, m.output) {
		return nil, fmt.Errorf("%s: this file is part of the map, and the index would replace it; give -o another name", name)
	}
	f, err := openInput(name)
	if err != nil {
		return nil, err
	}
	return f, nil
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
}

// mapRemedies are the flags that mend the errors and warnings of package mapfile.
// The first row that fits counts.
var mapRemedies = []struct {
	cause  error
	remedy string
}{
	{maps.ErrFurtherLayer, "write its name after that of the file, as in FILE:LAYER"},
	{mapfile.ErrLayer, "name one with --layer"},
	{maps.ErrOtherLayers, "--layer chooses another, and --minus FILE:LAYER takes obstacles from one"},
	{maps.ErrNoLayers, "drop --layer, or pick features with --where"},

	{mapfile.ErrAmbiguous, "for a matrix add --cell-size 1, --free 0 or --cells; points and pairs go to query, " +
		"and a ring is written [[[x,y],...]]"},
	{grids.ErrNoFreeCell, "name the values of free cells with --free"},
	{grids.ErrManyMarks, `list the free characters with --free, as in --free " ,.,S,E"`},
	{maps.ErrUnknownCells, `or list the free characters with --free, as in --free " ,.,S,E"`},
	{grids.ErrOwnValues, "drop --free, and set free_thresh in the file"},
	{grids.ErrTurned, "give --rotate that angle to measure along its rows and columns"},
	{maps.ErrNoGrid, "drop --cells, --cell-size and --free"},
	{maps.ErrOwnSize, "drop --cell-size"},
	{maps.ErrInverted, "drop --obstacles unless that is meant"},

	{mapfile.ErrNeedsWidth, "give it one with --line-width W"},
	{maps.ErrSkippedLines, "or make walls of lines with --line-width W, and --obstacles, --block or --minus"},
	{maps.ErrNoLines, "--line-width takes the lines that --obstacles, --block or --minus make obstacles"},
	{maps.ErrNoFloor, "leave one out of --block and --open, or add --obstacles for the open plane"},

	{maps.ErrDegrees, "if they are, add --lonlat to get distances in metres"},
	{maps.ErrNotDegrees, "if it is not, drop --lonlat"},
	{maps.ErrMercator, "convert the map with ogr2ogr -t_srs EPSG:4326 and add --lonlat, or convert it to a local system such as UTM"},
}

func withMapRemedy(err error) error {
	for _, row := range mapRemedies {
		if errors.Is(err, row.cause) {
			return fmt.Errorf("%w; %s", err, row.remedy)
		}
	}
	return err
}
