package trees

import (
	"context"
	"fmt"

	"github.com/dustin/go-humanize"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/engine/tiles"
	"l1sp/internal/index"
	"l1sp/internal/parallel"
)

// autoLimit is the largest size of the distances and records at which the engine suits a map.
const autoLimit = 256 << 20

// leastPairBytes is the least that those take for each pair of nodes of G.
const leastPairBytes = 2 + 2*recordArrays

func plan(in *engine.Input) (*engine.Plan, error) {
	nodes := int64(len(in.Core.G.Y))
	if !in.Chosen && nodes*nodes*leastPairBytes > autoLimit {
		return nil, engine.ErrUnsuited
	}
	return planOn(in, in.Sketch.Graph(core.SuperLevel(in.Holes)))
}

// planOn plans the trees from the nodes of g1.
func planOn(in *engine.Input, g1 *core.Graph) (*engine.Plan, error) {
	nodes, unit := len(in.Core.G.Y), tiles.UnitFor(in.Core, g1.Edges())
	bytes := unit.Form(len(g1.Y), nodes).Bytes() + recordForm(in.Core, &g1.Layer).Bytes()
	switch {
	case !in.Chosen && bytes > autoLimit:
		return nil, engine.ErrUnsuited
	case nodes > maxNodes && bytes <= in.MaxMemory:
		return nil, fmt.Errorf("%w: the table of the trees engine would take %s for %d graph nodes, and its limit is %d nodes",
			engine.ErrUnsuited, humanize.IBytes(uint64(bytes)), nodes, maxNodes)
	}
	return &engine.Plan{
		What: "the table of the trees engine", Memory: bytes,
		Build: func(ctx context.Context, w engine.Work) ([]index.Section, error) {
			return build(ctx, in, &g1.Layer, unit, w)
		},
	}, nil
}

// build grows the trees on the mesh, which unlike G is planar, as the order of paths
// round a root needs (Wang, section 3.1, remark).
func build(ctx context.Context, in *engine.Input, g1 *core.Layer, unit tiles.Unit, w engine.Work) (sections []index.Section, err error) {
	forest := newForest(in.Core, in.Mesh())
	roots, _ := g1.Within(&in.Mesh().Layer)
	var distances *tiles.Draft
	if !in.Added {
		if distances, err = tiles.NewDraft(unit, len(roots), len(forest.targets)); err != nil {
			return nil, err
		}
	}
	form := recordForm(in.Core, g1)
	growers := parallel.NewScratch(w.Threads, forest.newGrower)
	buffers := parallel.NewScratch(w.Threads, func() *[]uint64 { return new(make([]uint64, form.BlockWords())) })
	blocks := make([]index.Block, form.Blocks())
	err = parallel.ForContext(ctx, w.Threads, len(blocks), func(worker, block int) error {
		g, rows := growers.Of(worker), *buffers.Of(worker)
		clear(rows)
		for i := range min(tiles.BlockRows, len(roots)-block*tiles.BlockRows) {
			q := block*tiles.BlockRows + i
			g.Run(roots[q], nil)
			g.describe(tiles.View[uint16](rows[i*form.Words:]))
			if distances != nil {
				distances.SetRow(q, forest.targets, g.Dist)
			}
			w.Progress("growing trees", 1, len(roots))
		}
		blocks[block] = form.Pack(rows)
		return nil
	})
	if err == nil && distances != nil {
		sections, err = distances.Sections(ctx, name, w.Threads)
	}
	return append(sections, index.Encode(graphSection, g1.Code), index.Section{Name: recordsSection, Blocks: blocks}), err
}
