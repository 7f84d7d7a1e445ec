package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"l1sp"

	"l1sp/internal/testkit/mapgen"
)

// A benchMap is a map file and what has been measured on it so far.
type benchMap struct {
	name, path string
	flags      []string // for build
	fileBytes  int64

	built   builtIndex
	peer    peerTimes
	pairs   map[int]string // files, by their number of pairs
	perPair float64
}

type builtIndex struct {
	cost
	path  string
	bytes float64
	info  l1sp.Info
}

func (m *benchMap) isGrid() bool { return filepath.Ext(m.path) == ".map" }

// chooseMaps finds the maps of a run, smallest first.
func (b *bench) chooseMaps(folder, only string) ([]*benchMap, error) {
	if folder == "" {
		folder = filepath.Join(b.scratch, "maps")
		if err := writeOwnMaps(folder); err != nil {
			return nil, err
		}
	}
	maps, err := findMaps(folder)
	if err != nil || only == "" {
		return maps, err
	}
	return named(maps, only)
}

func writeOwnMaps(folder string) error {
	rng := rand.New(rand.NewPCG(1, 0))
	if err := os.MkdirAll(filepath.Join(folder, "town"), 0o755); err != nil {
		return err
	}
	write := func(name string, data []byte) error { return os.WriteFile(filepath.Join(folder, name), data, 0o644) }
	return errors.Join(
		write("cave-256.map", mapgen.Cave(rng, 256, 256, 12).MovingAI()),
		write("cave-768.map", mapgen.Cave(rng, 768, 768, 18).MovingAI()),
		write("town/domain.wkt", mapgen.WKT(mapgen.Town(1, 1000, 8))),
		write("town/flags", []byte("--obstacles\n")),
	)
}

// findMaps lists the maps below a folder. A file named domain.* takes the name
// of its folder, and the build flags in the file "flags" beside it.
func findMaps(folder string) ([]*benchMap, error) {
	var maps []*benchMap
	// The separator makes the walk follow a folder that is a symbolic link.
	err := filepath.WalkDir(folder+string(filepath.Separator), func(path string, _ fs.DirEntry, err error) error {
		ext := filepath.Ext(path)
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
		m := &benchMap{name: strings.TrimSuffix(info.Name(), ext), path: path, fileBytes: info.Size()}
		if m.name == "domain" {
			flags, err := os.ReadFile(filepath.Join(filepath.Dir(path), "flags"))
			if err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			m.name, m.flags = filepath.Base(filepath.Dir(path)), strings.Fields(string(flags))
		}
		maps = append(maps, m)
		return nil
	})
	if err == nil && maps == nil {
		err = fmt.Errorf("%s holds no .map, .json, .geojson or .wkt file", folder)
	}
	slices.SortStableFunc(maps, func(a, b *benchMap) int { return cmp.Compare(a.fileBytes, b.fileBytes) })
	return maps, err
}

// named picks maps by a list of names separated by commas.
func named(maps []*benchMap, names string) ([]*benchMap, error) {
	var picked []*benchMap
	for name := range strings.SplitSeq(names, ",") {
		i := slices.IndexFunc(maps, func(m *benchMap) bool { return m.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no map named %q", name)
		}
		picked = append(picked, maps[i])
	}
	return picked, nil
}

func (b *bench) gridMaps() []*benchMap {
	return slices.DeleteFunc(slices.Clone(b.maps), func(m *benchMap) bool { return !m.isGrid() })
}

func (b *bench) polygonMaps() []*benchMap {
	return slices.DeleteFunc(slices.Clone(b.maps), (*benchMap).isGrid)
}

// yardstick returns the grid map whose peer times the polygon maps are held
// against: Aurora, or else the last. It is nil if there is no grid map.
func (b *bench) yardstick() *benchMap {
	var last *benchMap
	for _, last = range b.gridMaps() {
		if last.name == "Aurora" {
			break
		}
	}
	return last
}

// detailMaps returns the few maps on which the slower sections run.
func (b *bench) detailMaps() ([]*benchMap, error) {
	if b.detail != "" {
		return named(b.maps, b.detail)
	}
	var largest *benchMap
	for _, m := range b.polygonMaps() {
		if err := b.build(m); err != nil {
			return nil, err
		}
		if largest == nil || m.built.bytes > largest.built.bytes {
			largest = m
		}
	}
	return slices.DeleteFunc([]*benchMap{b.yardstick(), largest}, func(m *benchMap) bool { return m == nil }), nil
}

// build fills m.built, once, using all cores.
func (b *bench) build(m *benchMap) error {
	if m.built.path != "" {
		return nil
	}
	dir, err := os.MkdirTemp(b.scratch, "index")
	if err != nil {
		return err
	}
	path := filepath.Join(dir, "index.bin")
	c, err := b.measure(nil, append([]string{b.tool, "build", m.path, "-o", path}, m.flags...)...)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	ix, err := l1sp.Read(bytes.NewReader(data))
	if err != nil {
		return err
	}
	m.built = builtIndex{c, path, float64(len(data)), ix.Info()}
	return nil
}
