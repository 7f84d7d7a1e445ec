// Package areas is the floor of a storey that has areas: parts of free space with a factor on the
// cost of a step, with one direction barred, or closed for a run. docs/internals/areas.md has the method.
//
// A build stores a plain index and the areas' outlines (build.go, slant.go, outer.go). The rest is
// made for each set of closed areas, when it is first asked:
//
//	pieces    trapezoids of open space, each with one rule    cut.go, pieces.go
//	network   a graph on their corners and rays               ray.go, network.go
//	pairs     gateways, a search, and the direct way          gateways.go, digraph.go, direct.go
//	paths     legs, drawn in a style                          legs.go, styles.go
//	zones     costs as linear functions on each piece         profile.go, zones.go
//
// A floor of cells has a node for each cell instead (cells.go).
package areas

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"l1sp/internal/build"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/overlay/floor"
)

// Max is the most areas of one storey.
const Max = 10_000

// maxFactor bounds a factor and its inverse, so that no cost overflows.
const maxFactor = 1e30

// ErrTooMany refuses a storey with more areas than Max.
var ErrTooMany = fmt.Errorf("more than the limit of %d on one storey; unite areas with the same properties, or split the map", Max)

// Build returns the file of a storey with areas, and warnings for the user.
func Build(ctx context.Context, d geom.Domain, areas []floor.Area, opt build.Options) (*index.File, build.Report, []string, error) {
	return buildWith(ctx, d, areas, opt, outerPays)
}

func buildWith(ctx context.Context, d geom.Domain, areas []floor.Area, opt build.Options, pays outerPolicy) (*index.File, build.Report, []string, error) {
	if len(areas) > Max {
		return nil, build.Report{}, nil, fmt.Errorf("%d areas are %w", len(areas), ErrTooMany)
	}
	file, report, err := build.Build(ctx, d, opt)
	if err != nil {
		return nil, report, nil, err
	}
	st, err := newStorey(file)
	if err != nil {
		return nil, report, nil, err
	}
	for _, a := range areas {
		if err := st.add(a); err != nil {
			return nil, report, nil, fmt.Errorf("%s: %w", a.Source, err)
		}
	}
	st.measure()
	warnings, err := st.findRuled(areas)
	if err != nil {
		return nil, report, nil, err
	}
	outer, err := st.buildOuter(ctx, opt, pays)
	if err != nil {
		return nil, report, nil, err
	}
	sections := slices.Concat(file.Sections, []index.Section{index.Encode(areaSection, st.code)}, outer)
	return index.New(file.Info, sections), report, warnings, ctx.Err()
}

// add adds an area's exact outline, in steps.
func (st *storey) add(a floor.Area) error {
	if !isFactor(a.Factor) {
		return fmt.Errorf("the factor is %g, and must be from %g to %g", a.Factor, 1/maxFactor, maxFactor)
	}
	if int(a.OneWay) >= len(barredBy) {
		return fmt.Errorf("there is no direction %d", a.OneWay)
	}
	stored := storedArea{factor: a.Factor, oneWay: a.OneWay, exact: clonePolygons(a.Polygons)}
	var err error
	eachPoint(stored.exact, func(p *geom.Point) {
		if *p = st.steps(*p); !isInRange(*p) {
			err = errors.New("the area has a point that is not finite, or is too far from the map")
		}
		if !st.info.Cells {
			*p = geom.Point{X: math.Round(p.X), Y: math.Round(p.Y)}
		}
	})
	st.areas = append(st.areas, stored)
	return err
}

func clonePolygons(polygons []geom.Polygon) []geom.Polygon {
	clones := make([]geom.Polygon, len(polygons))
	for i, polygon := range polygons {
		for _, ring := range polygon.Rings {
			clones[i].Rings = append(clones[i].Rings, slices.Clone(ring.Open()))
		}
	}
	return clones
}

// findRuled sets where each area's rule holds. An area without factor or direction matters only
// where it overlaps an earlier one that has some.
func (st *storey) findRuled(given []floor.Area) (warnings []string, err error) {
	var stepper *stepper
	if !st.info.Cells {
		if stepper, err = st.newStepper(); err != nil {
			return nil, err
		}
	}
	var earlier []shape
	for i := range st.areas {
		a := &st.areas[i]
		var under []shape
		if a.isNeutral() {
			box := newShape(a.exact, shut).box
			for _, s := range earlier {
				if meet(s.box, box) {
					under = append(under, s)
				}
			}
			if len(under) == 0 {
				continue
			}
		}
		if a.ruled = a.exact; stepper != nil {
			a.ruled = stepper.step(a, given[i].Source, under)
		}
		if !a.isNeutral() {
			earlier = append(earlier, newShape(a.ruled, shut))
		}
	}
	if stepper != nil {
		warnings = stepper.warnings()
	}
	return warnings, nil
}
