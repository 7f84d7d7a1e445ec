package plan

import (
	"cmp"
	"slices"

	"l1sp/internal/geom"
)

// A BoxTree finds the boxes that meet a given one. It is a bounding volume hierarchy,
// split at the median of the longer side.
type BoxTree struct {
	// The root of a run of nodes is its middle one, and its subtrees are the two halves.
	nodes []boxNode
}

type boxNode struct {
	item         int
	own, subtree geom.Box
}

// NewBoxTree returns the tree of the boxes of some items.
func NewBoxTree[T any](items []T, boxOf func(T) geom.Box) BoxTree {
	nodes := make([]boxNode, 0, len(items))
	for i, item := range items {
		if box := boxOf(item); !box.Empty() {
			nodes = append(nodes, boxNode{item: i, own: box})
		}
	}
	arrange(nodes)
	return BoxTree{nodes}
}

func arrange(nodes []boxNode) {
	if len(nodes) == 0 {
		return
	}
	all := geom.NoBox()
	for _, n := range nodes {
		all = all.Union(n.own)
	}
	isWide := all.Max.X-all.Min.X == all.Extent()
	slices.SortFunc(nodes, func(a, b boxNode) int {
		if isWide {
			return cmp.Compare(a.own.Centre().X, b.own.Centre().X)
		}
		return cmp.Compare(a.own.Centre().Y, b.own.Centre().Y)
	})
	middle := len(nodes) / 2
	nodes[middle].subtree = all
	arrange(nodes[:middle])
	arrange(nodes[middle+1:])
}

// Meeting returns the positions of the items whose boxes meet a box, in order.
func (t BoxTree) Meeting(box geom.Box) []int {
	items := appendMeeting(nil, t.nodes, box)
	slices.Sort(items)
	return items
}

func appendMeeting(items []int, nodes []boxNode, box geom.Box) []int {
	middle := len(nodes) / 2
	if len(nodes) == 0 || nodes[middle].subtree.Intersection(box).Empty() {
		return items
	}
	if !nodes[middle].own.Intersection(box).Empty() {
		items = append(items, nodes[middle].item)
	}
	return appendMeeting(appendMeeting(items, nodes[:middle], box), nodes[middle+1:], box)
}

func polygonBox(p geom.Polygon) geom.Box {
	if len(p.Rings) == 0 {
		return geom.NoBox()
	}
	return geom.BoxOf(p.Rings[0])
}
