package labels

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/index"
	"l1sp/internal/parallel"
)

// pack returns the labels in the index's form, and uses them up.
func pack(c *core.Core, labels []Label, threads int) HubLabels {
	out := HubLabels{Shift: c.CommonShift(), Blocks: make([]index.Block, (len(labels)+BlockLabels-1)/BlockLabels)}
	for _, label := range labels {
		out.Sizes = append(out.Sizes, int32(len(label.Hubs)))
	}
	var renamed []int32
	renamed, out.Scopes = numberByScope(labels)
	parallel.For(threads, len(out.Blocks), func(_, block int) {
		lo, hi := block*BlockLabels, min((block+1)*BlockLabels, len(labels))
		var order, dist []int64
		for _, label := range labels[lo:hi] {
			order, dist = order[:0], append(dist[:0], label.Dist...)
			for i, hub := range label.Hubs {
				order = append(order, int64(renamed[hub])<<32|int64(i))
			}
			slices.Sort(order)
			for i, key := range order {
				label.Hubs[i], label.Dist[i] = int32(key>>32), dist[int32(key)]
			}
		}
		out.Blocks[block] = PackLabels(labels[lo:hi], c.G.Y[lo:hi], out.Shift)
		clear(labels[lo:hi])
	})
	return out
}

// numberByScope returns a new number for each hub, and index.HubLabels.Scopes.
func numberByScope(labels []Label) (renamed, scopes []int32) {
	farthest := make([]int64, len(labels))
	for _, label := range labels {
		for i, hub := range label.Hubs {
			farthest[hub] = max(farthest[hub], label.Dist[i])
		}
	}
	// next[s] is the next number for scope s: at first, how many hubs have a larger one.
	var next [NumScopes]int32
	for _, dist := range farthest {
		next[Scope(2*dist)]++
	}
	for scope, larger := len(next)-1, int32(0); scope >= 0; scope-- {
		next[scope], larger = larger, larger+next[scope]
	}
	for _, dist := range farthest {
		renamed = append(renamed, next[Scope(2*dist)])
		next[Scope(2*dist)]++
	}
	return renamed, next[:]
}
