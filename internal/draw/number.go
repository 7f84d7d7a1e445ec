package draw

import (
	"math"
	"strconv"
)

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least v.
func roundStep(v float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= v {
			return factor * power
		}
	}
	return 10 * power
}

// A tick is a round number on a scale.
type tick struct {
	value float64
	text  string
}

// ticks returns the multiples of a round step from lo to hi.
func ticks(lo, hi, step float64) []tick {
	var all []tick
	first := math.Ceil(lo / step)
	for i := range int(math.Floor(hi/step)-first) + 1 {
		v := (first + float64(i)) * step
		all = append(all, tick{v, stepText(v, step)})
	}
	return all
}

// stepText prints a multiple of a round step with as many digits as the step needs.
func stepText(v, step float64) string {
	place := int(math.Floor(math.Log10(step * 1.01)))
	if v == 0 && (place < -9 || place > 9) {
		return "0"
	}
	if place < -9 || place > 9 {
		return strconv.FormatFloat(v, 'g', max(int(math.Floor(math.Log10(math.Abs(v)*1.01)))-place+1, 1), 64)
	}
	return strconv.FormatFloat(v+0, 'f', max(-place, 0), 64)
}

// distanceText prints a distance to five significant digits, or as a whole number.
func distanceText(d float64) string {
	if d >= 1e4 && d < 1e12 {
		return strconv.FormatFloat(d, 'f', 0, 64)
	}
	return strconv.FormatFloat(d, 'g', 5, 64)
}

// givenText prints a number that the user gave.
func givenText(v float64) string { return strconv.FormatFloat(v, 'g', 10, 64) }

// withUnit adds the unit to the text of a length, if the unit is known.
func (s *Scene) withUnit(length string) string {
	if s.LonLat {
		return length + " m"
	}
	return length
}
