package overlay

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"l1sp/internal/accel"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/areas"
	"l1sp/internal/overlay/floor"
)

// The file of a building has its plan in one section, and then the file of each floor, nested
// under the storey's position. Its own description covers all floors.
const planSection = "overlay"

func prefixOf(storey int) string { return strconv.Itoa(storey) + "/" }

// WithoutPrefix returns the name that a section has in the file of its floor.
func WithoutPrefix(section string) string {
	if _, name, isNested := strings.Cut(section, "/"); isNested {
		return name
	}
	return section
}

// Is reports whether a file is that of a building.
func Is(f *index.File) bool { return f.Has(planSection) }

// FloorOf returns the file of one storey.
func FloorOf(f *index.File, storey int) (*index.File, error) { return f.Nested(prefixOf(storey)) }

// ReadPlan returns that of a building's file.
func ReadPlan(f *index.File) (*Plan, error) {
	plan := new(Plan)
	if err := f.Decode(planSection, plan.code); err != nil {
		return nil, err
	}
	if !plan.isSound() {
		return nil, index.Invalid("the plan of the building")
	}
	return plan, nil
}

// Open returns the graph of a building's file and its plan, with nothing closed.
func Open(f *index.File, plan *Plan, off accel.IDs) (*Graph, error) {
	floors := make([]floor.Floor, len(plan.Storeys))
	for i, storey := range plan.Storeys {
		file, err := FloorOf(f, i)
		if err != nil {
			return nil, err
		}
		open := floor.OpenPlain
		if len(storey.Areas) > 0 {
			open = areas.Open
		}
		if floors[i], err = open(file, off); err != nil {
			return nil, err
		}
	}
	return newGraph(plan, &f.Info, floors, off), nil
}

func (p *Plan) code(c *index.Codec) {
	index.Length(c, &p.Storeys, 2)
	for i := range p.Storeys {
		storey := &p.Storeys[i]
		c.Text(&storey.Name)
		index.Length(c, &storey.Areas, 5)
		for k := range storey.Areas {
			storey.Areas[k].code(c)
		}
	}
	index.Length(c, &p.Links, 10)
	for i := range p.Links {
		p.Links[i].code(c)
	}
}

func (l *Link) code(c *index.Codec) {
	for _, end := range []*Spot{&l.From, &l.To} {
		c.Floats(&end.X, &end.Y)
		index.Number(c, &end.Storey)
	}
	c.Floats(&l.Cost)
	c.Bools(&l.OneWay)
	c.Text(&l.Source)
	codeProperties(c, &l.Properties)
}

func (a *Area) code(c *index.Codec) {
	c.Floats(&a.Factor)
	index.Number(c, &a.OneWay)
	c.Text(&a.Source)
	codeProperties(c, &a.Properties)
	index.Length(c, &a.Polygons, 1)
	for i := range a.Polygons {
		rings := &a.Polygons[i].Rings
		index.Length(c, rings, 1)
		for r := range *rings {
			ring := (*[]geom.Point)(&(*rings)[r])
			index.Length(c, ring, 2)
			for k := range *ring {
				c.Floats(&(*ring)[k].X, &(*ring)[k].Y)
			}
		}
	}
}

// codeProperties codes them by rising key. It changes the map only if that is nil.
func codeProperties(c *index.Codec, properties *map[string]string) {
	keys := slices.Sorted(maps.Keys(*properties))
	isNew := *properties == nil
	index.Length(c, &keys, 2)
	if isNew && len(keys) > 0 {
		*properties = make(map[string]string)
	}
	for _, key := range keys {
		value := (*properties)[key]
		c.Text(&key)
		c.Text(&value)
		if isNew {
			(*properties)[key] = value
		}
	}
}

// isSound reports whether a plan from a file is safe to compute with.
func (p *Plan) isSound() bool {
	isOff := func(s Spot) bool { return !p.has(s.Storey) || !s.Position().Finite() }
	isBadLink := func(l Link) bool { return isOff(l.From) || isOff(l.To) || !(l.Cost >= 0 && geom.Finite(l.Cost)) }
	isBadArea := func(a Area) bool { return !(a.Factor > 0 && geom.Finite(a.Factor)) || a.OneWay > floor.West }
	isBadStorey := func(s Storey) bool {
		return s.Name == "" && len(p.Storeys) > 1 || slices.ContainsFunc(s.Areas, isBadArea)
	}
	return len(p.Storeys) > 0 && !slices.ContainsFunc(p.Links, isBadLink) && !slices.ContainsFunc(p.Storeys, isBadStorey)
}

func (p *Plan) has(storey int) bool { return storey >= 0 && storey < len(p.Storeys) }
