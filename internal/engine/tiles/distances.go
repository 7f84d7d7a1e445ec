package tiles

import (
	"context"
	"math"
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// A Unit says how a table holds a distance d: as d >> Shift, in an unsigned integer of
// Width bytes. Nodes that no path joins have 0.
type Unit struct{ Width, Shift uint8 }

// UnitFor returns the narrowest unit that holds every distance in a graph on the core.
func UnitFor(c *core.Core, g *graph.Graph) Unit {
	shift := c.CommonShift()
	switch longest := diameterBound(g) >> shift; {
	case longest <= math.MaxUint16:
		return Unit{2, shift}
	case longest <= math.MaxUint32:
		return Unit{4, shift}
	}
	return Unit{8, shift}
}

// diameterBound returns a length that no distance exceeds: twice the farthest that
// any node is from the first node of its part of the graph.
func diameterBound(g *graph.Graph) int64 {
	search, reached := graph.NewSearch(g), make([]bool, g.Len())
	var radius int64
	for root := range reached {
		if !reached[root] {
			search.Run(graph.NodeID(root), func(v graph.NodeID, dist int64) bool {
				reached[v], radius = true, max(radius, dist)
				return true
			})
		}
	}
	return 2 * radius
}

// Form returns the size of a table of distances in the unit.
func (u Unit) Form(rows, columns int) Form {
	return Form{Rows: rows, Words: (columns*int(u.Width) + 7) / 8}
}

func (u *Unit) code(c *index.Codec) {
	index.Number(c, &u.Width)
	index.Number(c, &u.Shift)
}

// A Draft is a table of distances that is being filled.
type Draft struct {
	unit  Unit
	form  Form
	words []uint64
}

// NewDraft returns a table of zeros.
func NewDraft(u Unit, rows, columns int) (*Draft, error) {
	form := u.Form(rows, columns)
	words, err := memory.Reserve[uint64](form.Blocks() * form.BlockWords())
	return &Draft{u, form, words}, err
}

// SetRow stores, for each column, the distance of its node.
func (d *Draft) SetRow(row int, columns []graph.NodeID, dist []int64) {
	words := d.words[row*d.form.Words:][:d.form.Words]
	switch d.unit.Width {
	case 2:
		narrow(View[uint16](words), columns, dist, d.unit.Shift)
	case 4:
		narrow(View[uint32](words), columns, dist, d.unit.Shift)
	default:
		narrow(words, columns, dist, d.unit.Shift)
	}
}

func narrow[T Number](row []T, columns []graph.NodeID, dist []int64, shift uint8) {
	for i, v := range columns {
		if dist[v] != graph.Far {
			row[i] = T(dist[v] >> shift)
		}
	}
}

// Sections packs the table as sections of the named engine.
func (d *Draft) Sections(ctx context.Context, engine string, threads int) ([]index.Section, error) {
	blocks := make([]index.Block, d.form.Blocks())
	err := parallel.ForContext(ctx, threads, len(blocks), func(_, block int) error {
		blocks[block] = d.form.Pack(d.words[block*d.form.BlockWords():])
		return nil
	})
	return []index.Section{index.Encode(engine+"/unit", d.unit.code), {Name: engine + "/distances", Blocks: blocks}}, err
}

// Distances is a table of the distances from the nodes of one layer to those of another.
type Distances struct {
	*Table
	Unit
	RowAxis, ColumnAxis Axis
}

// An Axis is the nodes along one side of a table. They include those of G.
type Axis struct {
	Layer *core.Layer
	// Places gives each node's position along the side, or is nil if that is its number.
	Places []graph.NodeID
}

// Of returns the position of each node of a layer, and whether the axis has them all.
func (a Axis) Of(l *core.Layer) ([]graph.NodeID, bool) {
	nodes, ok := l.Within(a.Layer)
	if a.Places != nil {
		for i, v := range nodes {
			nodes[i] = a.Places[v]
		}
	}
	return nodes, ok
}

// OpenDistances opens the sections that Draft.Sections made for the named engine.
func OpenDistances(f *index.File, engine string, rows, columns Axis) (*Distances, error) {
	d := &Distances{RowAxis: rows, ColumnAxis: columns}
	err := f.Decode(engine+"/unit", d.code)
	if err != nil {
		return nil, err
	}
	if !slices.Contains([]uint8{2, 4, 8}, d.Width) || d.Shift >= 64 {
		return nil, ErrMisfit
	}
	d.Table, err = d.Unit.Form(len(rows.Layer.Y), len(columns.Layer.Y)).Open(f.Blocks(engine + "/distances"))
	return d, err
}
