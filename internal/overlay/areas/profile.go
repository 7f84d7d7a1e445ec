package areas

import "slices"

// A ramp is a linear cost on a range of a side.
type ramp struct {
	lo, hi float64
	// cost is the one at lo.
	cost, slope float64
}

func (r ramp) at(v float64) float64 { return r.cost + float64(r.slope*(v-r.lo)) }

func (r ramp) within(lo, hi float64) ramp {
	lo, hi = max(lo, r.lo), min(hi, r.hi)
	return ramp{lo, hi, r.at(lo), r.slope}
}

// A profile is a cost along a side: ramps in rising order that do not overlap. It is +Inf between them.
type profile []ramp

// costNoise is the difference of costs up to which two ramps are one. It covers the rounding of a long way.
const costNoise = 256

// add appends a ramp that lies beyond the others, unless it is empty.
func (p profile) add(r ramp) profile {
	if r.lo >= r.hi {
		return p
	}
	if n := len(p) - 1; n >= 0 && p[n].hi == r.lo && p[n].slope == r.slope {
		if gap := p[n].at(r.lo) - r.cost; max(gap, -gap) <= costNoise {
			p[n].hi = r.hi
			return p
		}
	}
	return append(p, r)
}

// appendShifted appends the part of another profile from lo to hi, raised by a cost, as far as it is within a limit.
func (p profile) appendShifted(other profile, lo, hi, raise, limit float64) profile {
	first, _ := slices.BinarySearchFunc(other, lo, func(r ramp, lo float64) int {
		if r.hi <= lo {
			return -1
		}
		return 1
	})
	for _, r := range other[first:] {
		if r.lo >= hi {
			break
		}
		r = r.within(lo, hi)
		if r.cost += raise; r.cost < inf && min(r.cost, r.at(r.hi)) <= limit {
			p = p.add(r)
		}
	}
	return p
}

// lower returns the lower envelope of two profiles.
func lower(a, b profile) (least profile) {
	if len(a) == 0 {
		return b
	}
	for at := -inf; len(a) > 0 || len(b) > 0; {
		// Unless b is used up, let a be the one that starts first.
		if len(a) == 0 || len(b) > 0 && max(b[0].lo, at) < max(a[0].lo, at) {
			a, b = b, a
		}
		at = max(at, a[0].lo)
		end := a[0].hi
		switch {
		case len(b) == 0:
			least = least.add(a[0].within(at, end))
		case b[0].lo > at:
			end = min(end, b[0].lo)
			least = least.add(a[0].within(at, end))
		default:
			end = min(end, b[0].hi)
			least = least.addLower(a[0].within(at, end), b[0].within(at, end))
		}
		if at = end; a[0].hi <= at {
			a = a[1:]
		}
		if len(b) > 0 && b[0].hi <= at {
			b = b[1:]
		}
	}
	return least
}

// addLower adds the lower envelope of two ramps with one range.
func (p profile) addLower(a, b ramp) profile {
	atLo, atHi := a.cost-b.cost, a.at(a.hi)-b.at(b.hi)
	switch {
	case max(atLo, atHi) <= costNoise:
		return p.add(a)
	case min(atLo, atHi) >= -costNoise:
		return p.add(b)
	case atLo > 0:
		a, b = b, a
	}
	crossing := a.lo + (a.hi-a.lo)*(atLo/(atLo-atHi))
	return p.add(a.within(a.lo, crossing)).add(b.within(crossing, b.hi))
}

// lowest returns the lower envelope of many profiles.
func lowest(all []profile) profile {
	switch len(all) {
	case 0:
		return nil
	case 1:
		return all[0]
	}
	return lower(lowest(all[:len(all)/2]), lowest(all[len(all)/2:]))
}
