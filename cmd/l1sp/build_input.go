package main

import (
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"slices"

	"l1sp"
	"l1sp/internal/format/features"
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
	opt.Warn = func(w error) { warn("%s", withRemedy(w)) }
	opt.Within = inputName(opt.Within)
	opt.Minus = nil
	for _, name := range f.read.Minus {
		opt.Minus = append(opt.Minus, inputName(name))
	}
	m, err := mapfile.Read(inputName(name), opt)
	if err != nil {
		return m, err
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
