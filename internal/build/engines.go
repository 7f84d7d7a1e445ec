package build

import (
	"l1sp/internal/engine"
	"l1sp/internal/engine/labels"
	"l1sp/internal/engine/table"
	"l1sp/internal/engine/trees"
)

// kinds is the list of engines. A build that is left the choice takes the first that
// suits the map and fits the memory. An addition stands before the engine that it adds to.
var kinds = []engine.Kind{
	labels.PathsKind,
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
