package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
)

// A benchMap is a map file and the flags that it is built with.
type benchMap struct {
	name, path string
	flags      []string
	fileBytes  int64
}

func (m *benchMap) isGrid() bool { return filepath.Ext(m.path) == ".map" }

// with returns the same map with further flags.
func (m *benchMap) with(flags ...string) *benchMap {
	return &benchMap{name: m.name + ", `" + strings.Join(flags, " ") + "`", path: m.path, flags: slices.Concat(m.flags, flags)}
}

// generated writes a map.
func (b *bench) generated(name string, d geom.Domain, flags ...string) *benchMap {
	if d.Obstacles {
		flags = append(flags, "--obstacles")
	}
	return &benchMap{name: name, path: b.writeFile(".wkt", mapgen.WKT(d)), flags: flags}
}

// loadMaps finds the maps and the cities of a run, smallest first.
func (b *bench) loadMaps() {
	b.check(os.MkdirAll(b.keep, 0o755))
	if b.mapFolder != "" {
		b.maps = b.findMaps(b.mapFolder)
	} else {
		rng := rand.New(rand.NewPCG(1, 0))
		b.maps = []*benchMap{
			{name: "cave", path: b.writeFile(".map", mapgen.Cave(rng, 256, 256, 12).MovingAI())},
			b.generated("town", mapgen.Town(1, b.sized(1000), townVertices)),
		}
	}
	if b.cityFolder != "" {
		b.cities = b.findMaps(b.cityFolder)
	}
	if b.only == "" {
		return
	}
	names := strings.Split(b.only, ",")
	for _, name := range names {
		if named(slices.Concat(b.maps, b.cities), name) == nil {
			b.check(fmt.Errorf("there is no map named %q", name))
		}
	}
	b.maps, b.cities = named(b.maps, names...), named(b.cities, names...)
}

// findMaps lists the maps below a folder. A file named domain.* takes the name
// of its folder, and the build flags in the file "flags" beside it.
func (b *bench) findMaps(folder string) []*benchMap {
	var maps []*benchMap
	// The separator makes the walk follow a folder that is a symbolic link.
	b.check(filepath.WalkDir(folder+string(filepath.Separator), func(path string, _ fs.DirEntry, err error) error {
		unpacked := strings.TrimSuffix(filepath.Base(path), ".gz")
		ext := filepath.Ext(unpacked)
		if err != nil || !slices.Contains([]string{".map", ".json", ".geojson", ".wkt"}, ext) {
			return err
		}
		if path, err = filepath.Abs(path); err != nil {
			return err
		}
		info, err := os.Stat(path)
		if err != nil || info.IsDir() {
			return err
		}
		m := &benchMap{name: strings.TrimSuffix(unpacked, ext), path: path, fileBytes: info.Size()}
		if m.name == "domain" {
			flags, err := os.ReadFile(filepath.Join(filepath.Dir(path), "flags"))
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			m.name, m.flags = filepath.Base(filepath.Dir(path)), strings.Fields(string(flags))
		}
		maps = append(maps, m)
		return nil
	}))
	if maps == nil {
		b.check(fmt.Errorf("%s holds no .map, .json, .geojson or .wkt file", folder))
	}
	slices.SortStableFunc(maps, func(a, b *benchMap) int { return cmp.Compare(a.fileBytes, b.fileBytes) })
	return maps
}

// named returns those of the named maps that exist, in the order of the names.
func named(maps []*benchMap, names ...string) []*benchMap {
	var picked []*benchMap
	for _, name := range names {
		if i := slices.IndexFunc(maps, func(m *benchMap) bool { return m.name == name }); i >= 0 {
			picked = append(picked, maps[i])
		}
	}
	return picked
}

// The published maps on which the targets are set.
var (
	gridNames    = []string{"arena2", "AR0011SR", "brc202d", "Cauldron", "Aurora"}
	polygonNames = []string{"kotka", "water-huge3", "oceans-10m"}
	speedNames   = slices.Concat(gridNames, polygonNames)
)

// pick returns the maps for a table: the named ones or, in a run that has none
// of the published maps, all that it has.
func (b *bench) pick(names ...string) []*benchMap {
	if named(b.maps, slices.Concat(speedNames, []string{"touching-holes6", "iron-harvest"})...) == nil {
		return slices.Clone(b.maps)
	}
	return named(b.maps, names...)
}
