package main

import (
	"errors"
	"slices"
	"strings"

	"l1sp"
	"l1sp/internal/batch"
	"l1sp/internal/build"
	"l1sp/internal/format/grids"
	"l1sp/internal/format/maps"
	"l1sp/internal/index"
	"l1sp/internal/query"
	"l1sp/internal/space"
	"l1sp/internal/space/repair"
	"l1sp/mapfile"
)

const (
	rebuild     = `make it anew with "l1sp build"`
	shrinkBuild = "raise --max-memory, simplify the map, or cut it down with --within"
)

// remedies holds what a user of the command can do about each error and warning of the
// library, which itself names no flags. The first row that fits counts.
var remedies = []struct {
	causes []error // all of them
	remedy string
}{
	{[]error{index.ErrNoIndex}, `make one from a map with "l1sp build MAP -o INDEX"`},
	{[]error{index.ErrTruncated}, "copy it again, or " + rebuild},
	{[]error{index.ErrNewer}, "use a newer l1sp, or " + rebuild},
	{[]error{l1sp.ErrDamaged}, rebuild},
	{[]error{l1sp.ErrChanged}, "run the command again, and replace an index in use with mv, not cp"},
	{[]error{l1sp.ErrNeedsTrees}, `for --method dc, rebuild it with "l1sp build --engine trees", or leave --method out`},
	{[]error{query.ErrNoArea}, "give the map a boundary, or build it with --within"},
	{[]error{batch.ErrNoLimit}, "give -d, or build the index with --within"},
	{[]error{l1sp.ErrUnbounded}, "for --beyond and --farthest, build the index with --within"},

	{[]error{build.ErrChosenEngine, build.ErrOverLimit}, "use --engine labels, or " + shrinkBuild},
	{[]error{build.ErrChosenEngine}, "use --engine labels"},
	{[]error{build.ErrOverLimit}, shrinkBuild},
	{[]error{l1sp.ErrMemory}, "free some, raise the limit, or work on less at a time; " +
		"an index needs less when built with --engine labels and a small --label-memory"},

	{[]error{space.ErrTooLarge}, "simplify the map, or cut it down with --within"},
	{[]error{repair.ErrNoOverlap}, "check that the --within polygons overlap the map and use its coordinates"},
	{[]error{repair.ErrAllBlocked}, "check what --block and --minus select"},
	{[]error{repair.ErrNoRoom}, "lower --clearance, which is half that side"},
	{[]error{repair.ErrOutOfScale}, "make --within or --clearance smaller"},
	{[]error{repair.ErrNotDegrees}, "drop --lonlat for a projected map, or put longitude first"},
	{[]error{repair.ErrTooWide}, "cut it with --within, or project it first (ogr2ogr -t_srs) and drop --lonlat"},
	{[]error{repair.ErrNoCentre}, "add one, or drop --lonlat"},

	{[]error{maps.ErrFurtherLayer}, "write its name after that of the file, as in FILE:LAYER"},
	{[]error{mapfile.ErrLayer}, "name one with --layer"},
	{[]error{maps.ErrOtherLayers}, "--layer chooses another, and --minus FILE:LAYER takes obstacles from one"},
	{[]error{maps.ErrNoLayers}, "drop --layer, or pick features with --where"},

	{[]error{mapfile.ErrAmbiguous}, "for a matrix add --cell-size 1, --free 0 or --cells; points and pairs go to query, " +
		"and a ring is written [[[x,y],...]]"},
	{[]error{grids.ErrNoFreeCell}, "name the values of free cells with --free"},
	{[]error{grids.ErrManyMarks}, `list the free characters with --free, as in --free " ,.,S,E"`},
	{[]error{maps.ErrUnknownCells}, `or list the free characters with --free, as in --free " ,.,S,E"`},
	{[]error{grids.ErrOwnValues}, "drop --free, and set free_thresh in the file"},
	{[]error{grids.ErrTurned}, "give --rotate that angle to measure along its rows and columns"},
	{[]error{maps.ErrNoGrid}, "drop --cells, --cell-size and --free"},
	{[]error{maps.ErrOwnSize}, "drop --cell-size"},
	{[]error{maps.ErrInverted}, "drop --obstacles unless that is meant"},

	{[]error{mapfile.ErrNeedsWidth}, "give it one with --line-width W"},
	{[]error{maps.ErrSkippedLines}, "or make walls of lines with --line-width W, and --obstacles, --block or --minus"},
	{[]error{maps.ErrNoLines}, "--line-width takes the lines that --obstacles, --block or --minus make obstacles"},
	{[]error{maps.ErrPointDoors}, "give them one with --door-width W"},
	{[]error{maps.ErrNoPointDoors}, "--door-width takes the points that --open picks"},
	{[]error{maps.ErrNoStoreys}, "name storeys with --storeys KEY or --storey NAME=FILE"},
	{[]error{maps.ErrNoFloor}, "leave one out of --block and --open, or add --obstacles for the open plane"},

	{[]error{maps.ErrDegrees}, "if they are, add --lonlat to get distances in metres"},
	{[]error{maps.ErrNotDegrees}, "if it is not, drop --lonlat"},
	{[]error{maps.ErrMercator}, "convert the map with ogr2ogr -t_srs EPSG:4326 and add --lonlat, or convert it to a local system such as UTM"},
}

// withRemedy returns the text of an error, and its remedy if there is one.
func withRemedy(err error) string {
	text := strings.TrimSpace(err.Error())
	lacks := func(cause error) bool { return !errors.Is(err, cause) }
	for _, row := range remedies {
		if !slices.ContainsFunc(row.causes, lacks) {
			return text + "; " + row.remedy
		}
	}
	return text
}
