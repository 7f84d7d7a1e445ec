package build

import (
	"fmt"
	"slices"
	"strings"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels"
	"l1sp/internal/engine/table"
	"l1sp/internal/engine/trees"
	"l1sp/internal/index"
)

// kinds is the list of engines. A build that is left the choice takes the first that
// suits the map and fits the memory. An addition stands before the engine that it adds to.
var kinds = []engine.Kind{
	labels.GuideKind,
	table.Kind,
	trees.Kind,
	labels.Kind,
}

// Engines returns the names of the engines that a user can choose.
func Engines() []string {
	var names []string
	for _, kind := range kinds {
		if kind.AddsTo == "" {
			names = append(names, kind.Name)
		}
	}
	return names
}

// OpenEngines opens the engines of a file, each addition before the engine that it adds to.
func OpenEngines(f *index.File, c *core.Core) ([]engine.Engine, error) {
	stored := &engine.Stored{File: f, Core: c}
	var engines []engine.Engine
	for _, kind := range kinds {
		owned := func(s index.Section) bool { return strings.HasPrefix(s.Name, kind.Name+"/") }
		isAdded := kind.AddsTo != "" && kind.AddsTo == f.Info.Engine && slices.ContainsFunc(f.Sections, owned)
		isMain := kind.AddsTo == "" && kind.Name == f.Info.Engine
		if !isAdded && !isMain {
			continue
		}
		e, err := kind.Open(stored)
		if err != nil {
			return nil, err
		}
		engines = append(engines, e)
		if isMain {
			return engines, nil
		}
		stored.Lent = e.Lend()
	}
	return nil, index.Damaged(fmt.Errorf("it names the unknown engine %q", f.Info.Engine))
}
