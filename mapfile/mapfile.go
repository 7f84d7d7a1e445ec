// Package mapfile reads a map from any file that the l1sp command reads: JSON rings,
// GeoJSON, WKT, tables of WKT or WKB, GeoPackages, shapefiles, pictures, ROS maps,
// matrices, mazes and Moving AI grids, plain or compressed. The format is told from
// the content. ReadBuilding also reads storeys, links, areas and IMDF venues.
// docs/input.md and docs/buildings.md give the rules and the limits.
package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"l1sp"
	"l1sp/internal/format/crs"
	"l1sp/internal/format/features"
	"l1sp/internal/format/grids"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
)

// The errors that an option mends. Read also gives fs.ErrNotExist and l1sp.ErrMemory,
// and l1sp.ErrMisuse for an option that it does not take.
var (
	// ErrLayer asks for Options.Layer, and lists the layers of the file.
	ErrLayer = features.ErrLayer
	// ErrAmbiguous reports numbers that could be a matrix or a list of points.
	// Options.IsGrid decides.
	ErrAmbiguous = grids.ErrAmbiguous
	// ErrNeedsWidth reports a wall or a door that is a line, while Options.LineWidth is 0.
	ErrNeedsWidth = maps.ErrNeedsWidth
)

// Options say how files make a map. The zero value reads one file as it is.
type Options struct {
	// Obstacles takes the file's polygons for obstacles in the open plane.
	Obstacles bool
	// Minus names further files, whose polygons and lines are obstacles, and Within one
	// whose polygons bound free space. Each may end in ":LAYER".
	Minus  []string
	Within string
	// Layer names the layer of a GeoPackage or of a zip archive of shapefiles.
	Layer string

	// Where, Block and Open are filters of the form "KEY=A,B" or "KEY!=A,B". A feature
	// is kept if it matches all of Where. It is then free if it matches one of Open,
	// and else an obstacle if it matches one of Block. A filter holds for the map's
	// file and those of Minus, as far as they have its key.
	Where, Block, Open []string
	// LineWidth is the side of the square that sweeps a line which is an obstacle or
	// is opened.
	LineWidth float64
	// Rooms are filters of the features whose outlines are walls, LineWidth thick.
	Rooms []string
	// DoorWidth is how much of its wall a door opens that is a point.
	DoorWidth float64
	// LonLat and Rotate should be those of the build. They give that square its
	// units and its axes, and decide the warnings about degrees.
	LonLat bool
	Rotate float64

	// CellSize is the side of a cell, for a grid that has no size of its own.
	CellSize float64
	// Free lists the free values of a matrix, the free characters of a maze, or the
	// free grey levels of a picture. Nil keeps the rule of the format.
	Free []string
	// IsGrid says that the map is a grid, even if its numbers could be points.
	// CellSize and Free settle that doubt too.
	IsGrid bool

	// The options from here to Cells are for ReadBuilding.

	// Storeys is the key that names a feature's storeys: by a value, a list such as "0;1",
	// an array, or a range such as "0-3". A file that lacks it holds on every storey.
	Storeys     string
	StoreyFiles []StoreyFile
	// Link are filters of the features that join each of their storeys to the next, and
	// Links are files of pairs or lines. StoreyCost is that of the building.
	Link, Links []string
	StoreyCost  float64
	// Area are filters of the features that are areas, and Areas are files of them.
	Area, Areas []string
	// AutoRotate takes the direction of most of the walls for Rotate.
	AutoRotate bool
	// ClearanceX, ClearanceY and Cells should be those of the build. They say where the
	// traveller fits at the end of a link, and that such an end is a column and a row.
	ClearanceX, ClearanceY float64
	Cells                  bool

	// FS opens all files. Nil stands for the operating system.
	FS fs.FS
	// Warn, unless nil, is told of what was skipped and of what looks wrong.
	Warn func(error)
}

// A StoreyFile holds the map of one storey, in any format.
type StoreyFile struct{ Storey, File string }

// Read returns the map in the named file. Errors about a file start with its name
// and, where the cause has one, the place. The options that only ReadBuilding takes
// are an l1sp.ErrMisuse.
func Read(name string, opt Options) (l1sp.Map, error) {
	r, err := newReader(name, opt)
	if err != nil {
		return l1sp.Map{}, err
	}
	if r.hasStoreys() || opt.AutoRotate || len(opt.Link)+len(opt.Links)+len(opt.Area)+len(opt.Areas) > 0 {
		return l1sp.Map{}, fmt.Errorf("%w: storeys, links, areas and AutoRotate need ReadBuilding", l1sp.ErrMisuse)
	}
	r.takesStoreys = false
	site, err := r.readBuilding(name)
	if err != nil {
		return l1sp.Map{}, err
	}
	return site.Storeys[0].Map, nil
}

// A reader holds the files of one map, and what it has made of them so far.
type reader struct {
	Options
	selection             *maps.Selection
	takesStoreys, isVenue bool
	// peeked is the map's own file from the look for a venue in it until it is read. A pipe opens only once.
	peeked fs.File

	// main is the first of the map's own files, and upper has the others.
	main                *file
	upper, minus, areas []*file
	within              *file // nil without one
	system              crs.System

	storeys      storeyList // empty for a map without any
	layouts      []*layout  // one for each storey, and at least one
	linkFeatures []linkFeature

	// What the warnings will tell.
	storeyless, floorless              findings
	idleDoors, deadEndDoors, shutRooms findings
	openDoors                          map[string]bool // by source
	usedWidth, usedDoorWidth           bool
}

func newReader(name string, opt Options) (*reader, error) {
	selection, err := maps.NewSelection(maps.Filters{
		Where: opt.Where, Block: opt.Block, Open: opt.Open, Rooms: opt.Rooms, Link: opt.Link, Area: opt.Area, StoreyKey: opt.Storeys,
	})
	if err = cmp.Or(opt.check(name), err); err != nil {
		return nil, fmt.Errorf("%w: %w", l1sp.ErrMisuse, err)
	}
	if opt.FS == nil {
		opt.FS = features.OS{}
	}
	if opt.Warn == nil {
		opt.Warn = func(error) {}
	}
	if len(opt.Free) == 0 {
		opt.Free = nil
	}
	opt.IsGrid = opt.IsGrid || opt.Cells
	return &reader{Options: opt, selection: selection, takesStoreys: true, openDoors: map[string]bool{}}, nil
}

func (opt *Options) check(name string) error {
	for _, length := range []struct {
		name  string
		value float64
	}{
		{"the width of lines", opt.LineWidth}, {"the width of doors", opt.DoorWidth}, {"the size of cells", opt.CellSize},
		{"the cost of a storey", opt.StoreyCost}, {"the clearance", opt.ClearanceX}, {"the clearance", opt.ClearanceY},
	} {
		if !(length.value >= 0 && length.value <= geom.MaxCoordinate) {
			return fmt.Errorf("%s is %v, and must be from 0 to %g", length.name, length.value, geom.MaxCoordinate)
		}
	}
	switch {
	case !geom.Finite(opt.Rotate):
		return fmt.Errorf("the rotation is %v degrees", opt.Rotate)
	case name == "" && len(opt.StoreyFiles) == 0:
		return errors.New("no file is named")
	case slices.ContainsFunc(opt.StoreyFiles, func(f StoreyFile) bool { return storeyName(f.Storey) == "" }):
		return errors.New("the file of a storey has no name for it")
	}
	return nil
}

// checkSelection reports the filters that found nothing, and what they left empty.
func (r *reader) checkSelection() error {
	warnings, err := r.selection.Check()
	if err != nil {
		return r.main.errorf("%w", err)
	}
	for _, f := range r.floors() {
		if f.Empty() && !f.Obstacles {
			return f.errorf("no feature matches %s; keep some", r.selection.Kept())
		}
	}
	for _, w := range warnings {
		r.Warn(r.main.errorf("%w", w))
	}
	for _, f := range r.minus {
		if f.Empty() && !f.Obstacles {
			r.Warn(f.errorf("no feature matches %s, so the file takes nothing away", r.selection.Kept()))
		}
	}
	for _, f := range r.areas {
		if f.Empty() {
			r.Warn(f.errorf("no feature matches %s, so the file gives no area", r.selection.Kept()))
		}
	}
	if r.Obstacles && r.main.Grid != nil {
		r.Warn(maps.Marked(maps.ErrInverted, r.main.errorf("as obstacles, the free cells of a grid are blocked and all others free")))
	}
	return nil
}
