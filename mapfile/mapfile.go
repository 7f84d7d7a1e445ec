// Package mapfile reads a map from any file that the l1sp command reads: JSON rings,
// GeoJSON, WKT, tables of WKT or WKB, GeoPackages, shapefiles, pictures, ROS maps,
// matrices, mazes and Moving AI grids, plain or compressed. The format is told from
// the content. docs/input.md gives the rules and the limits.
package mapfile

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"

	"l1sp"
	"l1sp/internal/format/features"
	"l1sp/internal/format/grids"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/recast"
	"l1sp/internal/space/grid"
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

	// FS opens all files. Nil stands for the operating system.
	FS fs.FS
	// Warn, unless nil, is told of what was skipped and of what looks wrong.
	Warn func(error)
}

// Read returns the map in the named file. Errors about a file start with its name
// and, where the cause has one, the place.
func Read(name string, opt Options) (l1sp.Map, error) {
	r, err := newReader(opt)
	if err != nil {
		return l1sp.Map{}, fmt.Errorf("%w: %w", l1sp.ErrMisuse, err)
	}
	if err := r.readAll(name); err != nil {
		return l1sp.Map{}, err
	}
	if err := r.checkSelection(); err != nil {
		return l1sp.Map{}, err
	}
	system, err := r.checkSystems()
	if err != nil {
		return l1sp.Map{}, err
	}
	m, err := r.join()
	if err != nil {
		return l1sp.Map{}, err
	}
	m.CRS = system.Name()
	return m, nil
}

// A reader holds the files of one map.
type reader struct {
	Options
	selection *maps.Selection
	main      *file
	minus     []*file
	within    *file // nil without one
}

func newReader(opt Options) (*reader, error) {
	for _, length := range []float64{opt.LineWidth, opt.CellSize} {
		if !(length >= 0 && length <= geom.MaxCoordinate) {
			return nil, fmt.Errorf("the width of lines is %v and the size of cells %v; each must be from 0 to %g",
				opt.LineWidth, opt.CellSize, geom.MaxCoordinate)
		}
	}
	if !geom.Finite(opt.Rotate) {
		return nil, fmt.Errorf("the rotation is %v degrees", opt.Rotate)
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
	selection, err := maps.NewSelection(maps.Filters{Where: opt.Where, Block: opt.Block, Open: opt.Open})
	return &reader{Options: opt, selection: selection}, err
}

// checkSelection reports the filters that found nothing, and what they left empty.
func (r *reader) checkSelection() error {
	warnings, err := r.selection.Check()
	if err != nil {
		return r.main.errorf("%w", err)
	}
	if r.main.Empty() && !r.main.Obstacles {
		return r.main.errorf("no feature matches %s; keep some", r.selection.Kept())
	}
	for _, w := range warnings {
		r.Warn(r.main.errorf("%w", w))
	}
	for _, f := range r.minus {
		if f.Empty() && !f.Obstacles {
			r.Warn(f.errorf("no feature matches %s, so the file takes nothing away", r.selection.Kept()))
		}
	}
	return nil
}

// join makes one map of the files.
func (r *reader) join() (l1sp.Map, error) {
	obstacles := r.Obstacles || r.main.Obstacles
	if !obstacles && r.main.Grid == nil && len(r.main.Polygons) == 0 {
		return l1sp.Map{}, maps.Marked(maps.ErrNoFloor, r.main.errorf("no polygon is left to be the floor"))
	}
	if r.Obstacles && r.main.Grid != nil {
		r.Warn(maps.Marked(maps.ErrInverted, r.main.errorf("as obstacles, the free cells of a grid are blocked and all others free")))
	}
	const bytesPerPolygon = 64 // its entry in this map, and in the build's
	for _, f := range r.files() {
		if err := memory.Check(bytesPerPolygon * int64(len(f.Polygons)+len(f.Blocked)+len(f.Opened))); err != nil {
			return l1sp.Map{}, f.errorf("%w", err)
		}
	}
	m := l1sp.Map{Polygons: appendPublic(nil, r.main.Polygons), Grid: publicGrid(r.main.Grid), Obstacles: obstacles}
	pen := r.newPen()
	for _, f := range append([]*file{r.main}, r.minus...) {
		walls, wallErr := pen.sweep(f.BlockedLines)
		doors, doorErr := pen.sweep(f.OpenedLines)
		if err := cmp.Or(wallErr, doorErr); err != nil {
			return l1sp.Map{}, f.errorf("%w", err)
		}
		m.Blocked = appendPublic(appendPublic(m.Blocked, f.Blocked), walls)
		m.Opened = appendPublic(appendPublic(m.Opened, f.Opened), doors)
		if f != r.main {
			m.Blocked = appendPublic(m.Blocked, f.Polygons)
		}
	}
	if r.LineWidth > 0 && pen.vertices == 0 {
		r.Warn(maps.Marked(maps.ErrNoLines, r.main.errorf("lines have a width, but none is an obstacle")))
	}
	if r.within != nil {
		m.Within = appendPublic(nil, r.within.Polygons)
	}
	return m, nil
}

func appendPublic(list []l1sp.Polygon, polygons []geom.Polygon) []l1sp.Polygon {
	list = slices.Grow(list, len(polygons))
	for _, p := range polygons {
		list = append(list, recast.Rings[l1sp.Ring](p.Rings))
	}
	return list
}

func publicGrid(g *grid.Grid) *l1sp.Grid {
	if g == nil {
		return nil
	}
	return &l1sp.Grid{
		Width: g.Width, Height: g.Height, Free: g.Free,
		Origin: l1sp.Point(g.Origin), CellSize: g.CellSize, YUp: g.YUp, Angle: g.Angle,
	}
}
