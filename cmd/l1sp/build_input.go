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

// inputs returns the files that the command line names, without their layers. The domain
// is empty if there is a file for each storey.
func (f *buildFlags) inputs(domain string) []string {
	names := []string{domain}
	for _, storey := range f.read.StoreyFiles {
		names = append(names, storey.File)
	}
	names = slices.Concat(names, f.read.Minus, f.read.Links, f.read.Areas, []string{f.read.Within})
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	for i := range names {
		names[i], _ = features.SplitLayer(features.OS{}, names[i])
	}
	return names
}

// checkInputs is that of all commands, but lets the domain be the folder of a venue.
func (f *buildFlags) checkInputs(domain string) error {
	if info, err := statInput(domain); err == nil && info.IsDir() {
		domain = ""
	}
	return checkInputs(f.inputs(domain)...)
}

// readSite reads all files of the map, and prints the warnings about them.
func (f *buildFlags) readSite(domain string) (mapfile.Site, error) {
	opt := f.read
	opt.FS = mapFiles{readsStdin: slices.Contains(f.inputs(domain), stdio), output: f.output}
	opt.Warn = func(w error) { warn("%s", withRemedy(w)) }
	opt.Within = inputName(opt.Within)
	opt.Minus, opt.Links, opt.Areas = inputNames(opt.Minus), inputNames(opt.Links), inputNames(opt.Areas)
	opt.StoreyFiles = slices.Clone(opt.StoreyFiles)
	for i, storey := range opt.StoreyFiles {
		opt.StoreyFiles[i].File = inputName(storey.File)
	}
	site, err := mapfile.ReadBuilding(inputName(domain), opt)
	// The text of a large map is garbage now. Left in place, it would set how far the
	// collector lets the build's first steps grow.
	if slices.ContainsFunc(site.Storeys, isLarge) {
		debug.FreeOSMemory()
	}
	return site, err
}

func inputNames(files []string) (names []string) {
	for _, file := range files {
		names = append(names, inputName(file))
	}
	return names
}

func isLarge(storey l1sp.Storey) bool {
	const many = 100_000
	m := storey.Map
	return len(m.Polygons)+len(m.Blocked) > many || m.Grid != nil && len(m.Grid.Free) > 100*many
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
