package mapfile

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"l1sp/internal/format/features"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/space/repair"
)

// A file is one of the files of a map, as read.
type file struct {
	maps.File
	name string
	// storey is that of all its features, for one of Options.StoreyFiles.
	storey string
	box    geom.Box // of all that it gave
	// usedLayer says that Options.Layer named its layer, and usedSize that
	// Options.CellSize scaled it.
	usedLayer, usedSize bool
	// hasPlace says that its grid has a place and a size of its own.
	hasPlace bool
}

func (f *file) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", f.name, fmt.Errorf(format, args...))
}

// floors returns the map's own files.
func (r *reader) floors() []*file { return append([]*file{r.main}, r.upper...) }

// floorBox returns the box of the map's own files.
func (r *reader) floorBox() geom.Box {
	box := geom.NoBox()
	for _, f := range r.floors() {
		box = box.Union(f.box)
	}
	return box
}

// files returns all files but those of links, the map's own first.
func (r *reader) files() []*file {
	all := slices.Concat(r.floors(), r.minus, r.areas)
	if r.within != nil {
		all = append(all, r.within)
	}
	return all
}

// planOptions are those of a file whose features the filters pick.
func (r *reader) planOptions() maps.Options {
	return maps.Options{Selection: r.selection, Lines: r.LineWidth > 0, PointDoors: r.DoorWidth > 0, AllFeatures: r.hasStoreys()}
}

// readFloor reads one of the map's own files. The storey is empty unless the file is that of one.
func (r *reader) readFloor(name, storey string) error {
	opt := r.planOptions()
	opt.Blocks, opt.Layer = r.Obstacles, r.Layer
	f, err := r.read(name, opt)
	switch {
	case err != nil:
		return err
	case r.IsGrid && f.Grid == nil:
		return maps.Marked(maps.ErrNoGrid, f.errorf("this is a map of polygons, not a grid of cells"))
	case r.main == nil:
		r.main = f
	default:
		r.upper = append(r.upper, f)
	}
	f.storey = storey
	return nil
}

func (r *reader) readAll(name string) (err error) {
	if name != "" {
		if err = r.readIfVenue(name); err == nil && !r.isVenue {
			err = r.readFloor(name, "")
		}
		if err != nil {
			return err
		}
	}
	for _, f := range r.StoreyFiles {
		if err := r.readFloor(f.File, storeyName(f.Storey)); err != nil {
			return err
		}
	}
	for _, name := range r.Minus {
		opt := r.planOptions()
		opt.Blocks, opt.NeedsLines, opt.IsMask = true, true, true
		f, err := r.readFurther(name, opt)
		if err != nil {
			return err
		}
		r.minus = append(r.minus, f)
	}
	for _, name := range r.Areas {
		f, err := r.readFurther(name, maps.Options{Selection: r.selection, AllFeatures: true})
		if err != nil {
			return err
		}
		if f.Grid != nil {
			return f.errorf("this is a grid, and areas are polygons; give them as GeoJSON, WKT or a table with a column of WKT")
		}
		r.areas = append(r.areas, f)
	}
	if r.Within != "" {
		if r.within, err = r.readFurther(r.Within, maps.Options{}); err != nil {
			return err
		}
		if r.within.Obstacles {
			return r.within.errorf(`the file has no boundary to stay within; give it a "boundary"`)
		}
	}
	return r.checkOptionsUsed()
}

// readFurther reads a file beside the map's own. Of a grid it makes polygons: its
// blocked cells if they are to block, and else its free ones.
func (r *reader) readFurther(name string, opt maps.Options) (*file, error) {
	f, err := r.read(name, opt)
	if errors.Is(err, features.ErrLayer) {
		return nil, maps.Marked(maps.ErrFurtherLayer, err)
	}
	if err != nil || f.Grid == nil {
		return f, err
	}
	cells := f.Grid
	if opt.Blocks {
		cells = cells.Inverse()
		if !slices.Contains(cells.Free, true) {
			r.Warn(f.errorf("no cell is blocked, so the file takes nothing away"))
		}
	}
	if f.Polygons, err = cells.Polygons(repair.MaxVertices); err != nil {
		return nil, f.errorf("%w", err)
	}
	return f, nil
}

func (r *reader) read(name string, opt maps.Options) (*file, error) {
	f := &file{}
	isOwn := opt.Layer != "" // one of the map's own files, under Options.Layer
	f.name, opt.Layer = features.SplitLayer(r.FS, name)
	// Options.Layer is meant for the map's own file, if that has layers.
	inherits := opt.Layer == "" && (isOwn || r.main == nil || !r.main.Format.HasLayers())
	if inherits {
		opt.Layer = r.Layer
	}
	opt.FS, opt.Warn, opt.Free = r.FS, r.Warn, r.Free
	opt.IsGrid = r.IsGrid || r.CellSize > 0

	in, err := r.openFile(f.name)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	if f.File, err = opt.Read(f.name, in); err != nil {
		return nil, err
	}
	f.usedLayer = f.Format.HasLayers() && inherits
	if !f.Format.HasLayers() && opt.Layer != "" && !inherits {
		return nil, f.errorf("the file has no layers, so none called %q; name just the file", opt.Layer)
	}
	if f.Grid == nil {
		f.box = boxOf(&f.File)
		return f, nil
	}
	if err := r.place(f); err != nil {
		return nil, err
	}
	if err := f.Grid.Check(); err != nil {
		return nil, f.errorf("%w", err)
	}
	f.box = f.Grid.Box()
	return f, nil
}

func (r *reader) openFile(name string) (fs.File, error) {
	if in := r.peeked; in != nil {
		r.peeked = nil
		return in, nil
	}
	in, err := r.FS.Open(name)
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return nil, fmt.Errorf("%s: cannot open: %w", name, pathErr.Err)
	}
	return in, err
}

func boxOf(f *maps.File) geom.Box {
	box := geom.NoBox()
	addRings := func(rings []geom.Ring) {
		for _, ring := range rings {
			box = box.Union(geom.BoxOf(ring))
		}
	}
	for _, polygons := range [][]geom.Polygon{f.Polygons, f.Blocked, f.Opened} {
		for _, p := range polygons {
			addRings(p.Rings)
		}
	}
	addRings(f.BlockedLines)
	addRings(f.OpenedLines)
	for i := range f.Features {
		box = box.Union(f.Features[i].Box())
	}
	return box
}

// checkOptionsUsed refuses an option that no file had a use for, since the caller
// then takes the map for another than it is.
func (r *reader) checkOptionsUsed() error {
	some := func(test func(*file) bool) bool { return slices.ContainsFunc(r.files(), test) }
	hasGrid := some(func(f *file) bool { return f.Grid != nil })
	switch {
	case r.Layer != "" && !some(func(f *file) bool { return f.usedLayer }):
		return maps.Marked(maps.ErrNoLayers, r.main.errorf("the file has no layers to choose %q from", r.Layer))
	case !hasGrid && (r.CellSize > 0 || r.Free != nil):
		return maps.Marked(maps.ErrNoGrid, r.main.errorf("this is a map of polygons, not a grid of cells"))
	case r.CellSize > 0 && !some(func(f *file) bool { return f.usedSize }):
		return maps.Marked(maps.ErrOwnSize, r.main.errorf("the file gives the size of its cells itself, as its resolution or cellsize"))
	}
	return nil
}
