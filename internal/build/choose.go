package build

import (
	"cmp"
	"errors"

	"l1sp/internal/engine"
)

// ErrChosenEngine marks the refusal of an engine that the user named, where another might do.
var ErrChosenEngine = errors.New("the chosen engine does not fit the map")

// A choice is an engine and its additions, each with its plan.
type choice struct {
	engine string
	// plans has that of the engine itself last.
	plans []*engine.Plan
}

// memory returns the peak of the plans, which run one after the other, on so many threads.
func (c *choice) memory(threads int) int64 {
	var peak int64
	for _, p := range c.plans {
		peak = max(peak, p.Memory+int64(threads)*p.ThreadMemory)
	}
	return peak
}

// choose settles the engine, before the costly work. It asks what fits on one thread,
// so that the index does not depend on their number. held is the memory in use meanwhile.
func choose(in engine.Input, held int64, opt Options) (chosen *choice, err error) {
	in.Chosen = opt.Engine != ""
	in.MaxMemory = opt.limit() - held
	names := Engines()
	for _, name := range names {
		if in.Chosen && name != opt.Engine {
			continue
		}
		if chosen, err = planWithAdditions(in, name); err == nil {
			if chosen == nil {
				continue
			}
			err = opt.fits(chosen.plans[len(chosen.plans)-1].What, held+chosen.memory(1))
		}
		if err == nil {
			return chosen, nil
		}
		if in.Chosen && name != names[len(names)-1] {
			return nil, marked{err, ErrChosenEngine}
		}
	}
	return nil, err
}

// planWithAdditions returns no choice if the engine does not suit the map.
func planWithAdditions(in engine.Input, name string) (*choice, error) {
	c := &choice{engine: name}
	for _, kind := range kinds {
		if cmp.Or(kind.AddsTo, kind.Name) != name {
			continue
		}
		plan, err := kind.Plan(&in)
		switch {
		case err != nil:
			return nil, err
		case plan != nil:
			c.plans = append(c.plans, plan)
		case kind.AddsTo == "":
			return nil, nil
		}
	}
	return c, nil
}

// A marked error has the text of its cause, and counts as its mark too.
type marked struct{ cause, mark error }

func (e marked) Error() string   { return e.cause.Error() }
func (e marked) Unwrap() []error { return []error{e.cause, e.mark} }
