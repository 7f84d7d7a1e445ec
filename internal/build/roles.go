package build

import (
	"fmt"
	"slices"
	"strings"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels"
	"l1sp/internal/engine/table"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/engine/trees"
	"l1sp/internal/index"
	"l1sp/internal/space"
)

type searchers = map[engine.Method]func(*engine.Stats) (engine.Searcher, error)

// OpenRoles opens the engines of a file, and says which plays which role. Large sections stay
// packed until a search needs them. raster gives that of the core's space, if it has one.
func OpenRoles(f *index.File, c *core.Core, raster func() (space.Raster, bool)) (*engine.Roles, error) {
	switch f.Info.Engine {
	case labels.Kind.Name:
		return labelRoles(f, c)
	case trees.Kind.Name:
		return treeRoles(f, c, raster)
	}
	return nil, index.Damaged(fmt.Errorf("it names the unknown engine %q", f.Info.Engine))
}

func labelRoles(f *index.File, c *core.Core) (*engine.Roles, error) {
	e, err := labels.Open(f, c)
	if err != nil {
		return nil, err
	}
	return &engine.Roles{
		Pairs: searchers{engine.Auto: e.Searcher, engine.Scan: e.Searcher},
		Paths: e.Walker, Matrices: e.Targets, TargetNodes: &c.G, Parts: []engine.Part{e},
	}, nil
}

// treeRoles gives all roles to the trees, and then some to the additions that the file has.
func treeRoles(f *index.File, c *core.Core, raster func() (space.Raster, bool)) (*engine.Roles, error) {
	var added table.Engine
	var lent *tiles.Distances
	if has(f, table.Kind) {
		var err error
		if added, err = table.Open(f, c, raster); err != nil {
			return nil, err
		}
		lent = added.Distances()
	}
	e, err := trees.Open(f, c, lent)
	if err != nil {
		return nil, err
	}
	roles := &engine.Roles{
		Pairs: searchers{engine.Auto: e.Searcher, engine.DC: e.Divider, engine.Scan: e.Scanner},
		Paths: e.Walker, Matrices: e.Targets, TargetNodes: e.G1(), Parts: []engine.Part{e},
	}
	if added != nil {
		roles.Parts = append(roles.Parts, added)
		// A table without nodes has no number for a search to read.
		if lent.Rows.Len() > 0 && c.Accelerators.Use(accel.Table) {
			roles.Pairs[engine.Auto], roles.Faces, roles.Matrices = added.Searcher, added.FaceSearcher, added.Targets
		}
	}
	if has(f, labels.PathsKind) {
		forPaths := labels.OpenPathLabels(f, c)
		roles.Paths, roles.Parts = forPaths.Walker, append(roles.Parts, forPaths)
	}
	return roles, nil
}

// has reports whether a file holds the sections of an engine.
func has(f *index.File, kind engine.Kind) bool {
	return slices.ContainsFunc(f.Sections, func(s index.Section) bool { return strings.HasPrefix(s.Name, kind.Name+"/") })
}
