package l1sp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"l1sp/internal/geom"
	"l1sp/internal/overlay"
	"l1sp/internal/overlay/floor"
)

// BuildStoreys is Build for a building, whose storeys all take the same options. One storey
// without a name, links or areas gives the index that Build does. A link's end that is not free
// is ErrBlocked.
func BuildStoreys(ctx context.Context, b Building, opt BuildOptions) (*Index, error) {
	if len(b.Storeys) == 1 && b.Storeys[0].Name == "" && len(b.Links)+len(b.Storeys[0].Areas) == 0 {
		return Build(ctx, b.Storeys[0].Map, opt)
	}
	if err := cmp.Or(opt.check(ctx), b.checkSize()); err != nil {
		return nil, err
	}
	in := &overlay.Input{StoreyCost: b.StoreyCost}
	for _, storey := range b.Storeys {
		if err := storey.addTo(in, opt); err != nil {
			return nil, err
		}
	}
	for _, link := range b.Links {
		if err := link.addTo(in); err != nil {
			return nil, err
		}
	}
	file, found, err := overlay.Build(ctx, in)
	if opt.Report != nil {
		*opt.Report = reportOf(found.Report)
		opt.Report.Warnings = found.Warnings
	}
	if err != nil {
		return nil, err
	}
	return newIndex(file)
}

func (b Building) checkSize() error {
	areas := 0
	for _, storey := range b.Storeys {
		areas += len(storey.Areas)
	}
	tooMany := func(count int, things string, most int) error {
		return misuse("there are %d %s, and an index holds at most %d; split the site, or leave some out", count, things, most)
	}
	isUnnamed := func(s Storey) bool { return s.Name == "" }
	switch {
	case len(b.Storeys) == 0:
		return misuse("the building has no storey")
	case len(b.Storeys) > MaxStoreys:
		return tooMany(len(b.Storeys), "storeys", MaxStoreys)
	case len(b.Links) > MaxLinks:
		return tooMany(len(b.Links), "links", MaxLinks)
	case areas > MaxAreas:
		return tooMany(areas, "areas", MaxAreas)
	case len(b.Storeys) > 1 && slices.ContainsFunc(b.Storeys, isUnnamed):
		return misuse("storey %d has no name, which each of several needs", slices.IndexFunc(b.Storeys, isUnnamed))
	case !isLength(b.StoreyCost):
		return misuse("the cost of a storey is %v, and must be from 0 to %g", b.StoreyCost, geom.MaxCoordinate)
	}
	return nil
}

func (s Storey) addTo(in *overlay.Input, opt BuildOptions) error {
	if slices.ContainsFunc(in.Storeys, func(other overlay.Storey) bool { return other.Name == s.Name }) {
		return misuse("two storeys have the name %q", s.Name)
	}
	where := ""
	if s.Name != "" {
		where = fmt.Sprintf("storey %q: ", s.Name)
	}
	if opt.Cells && !s.Map.isGridAlone() {
		return misuse("%ssteps from cell to cell need a map that is a grid and nothing else", where)
	}
	domain, err := s.Map.domain()
	if err != nil {
		return fmt.Errorf("%s%w", where, err)
	}
	storey := overlay.Storey{Name: s.Name}
	for i, a := range s.Areas {
		rules := floor.Area{
			Polygons: internalPolygons(a.Polygons), Factor: cmp.Or(a.Factor, 1), OneWay: floor.Direction(a.OneWay),
			Source: cmp.Or(a.Source, fmt.Sprintf("%sarea %d", where, i)),
		}
		switch {
		case !(rules.Factor > 0 && rules.Factor <= geom.MaxCoordinate):
			return misuse("%s: the factor is %v, and must be above 0 and at most %g", rules.Source, a.Factor, geom.MaxCoordinate)
		case a.OneWay > West:
			return misuse("%s: there is no direction %d", rules.Source, a.OneWay)
		}
		storey.Areas = append(storey.Areas, overlay.Area{Area: rules, Properties: a.Properties})
	}
	in.Storeys, in.Domains, in.Options = append(in.Storeys, storey), append(in.Domains, domain), append(in.Options, opt.forMap(s.Map))
	return nil
}

func (l Link) addTo(in *overlay.Input) error {
	link := overlay.Link{
		From: overlay.Spot(l.From), To: overlay.Spot(l.To), Cost: math.NaN(), OneWay: l.OneWay,
		Properties: l.Properties, Source: cmp.Or(l.Source, fmt.Sprintf("link %d", len(in.Links))),
	}
	if l.Cost != nil {
		if !isLength(*l.Cost) {
			return misuse("%s: the link's cost is %v, and must be from 0 to %g", link.Source, *l.Cost, geom.MaxCoordinate)
		}
		link.Cost = math.Abs(*l.Cost) // without the sign of -0
	}
	for _, end := range []Spot{l.From, l.To} {
		switch {
		case end.Storey < 0 || end.Storey >= len(in.Storeys):
			return misuse("%s: the link ends on storey %d, and the storeys are 0 to %d", link.Source, end.Storey, len(in.Storeys)-1)
		case !isLength(math.Abs(end.X)) || !isLength(math.Abs(end.Y)):
			return misuse("%s: the link ends at (%v, %v), and a coordinate is at most %g in size", link.Source, end.X, end.Y, geom.MaxCoordinate)
		}
	}
	in.Links = append(in.Links, link)
	return nil
}
