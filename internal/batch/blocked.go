package batch

// This file words the warnings about points that are not free.

import (
	"errors"
	"strconv"

	"l1sp"
	"l1sp/internal/geom"
	"l1sp/internal/locate"
)

func isNotFree(err error) bool {
	return err != nil && (errors.Is(err, l1sp.ErrBlocked) || errors.Is(err, l1sp.ErrOffMap))
}

func isFree(s Solver, p geom.Point) bool { return !isNotFree(s.Check(l1sp.Point(p))) }

func isOffMap(s Solver, p geom.Point) bool { return errors.Is(s.Check(l1sp.Point(p)), l1sp.ErrOffMap) }

// WhyNoAnswer words the warning for a pair with a point that is not free.
func (j *Job) WhyNoAnswer(s Solver, p geom.Pair) string {
	switch {
	case isFree(s, p.S):
		return j.whyNotFree(s, "target", p.T)
	case isFree(s, p.T) || j.cause(s, p.S) != j.cause(s, p.T):
		return j.whyNotFree(s, "start", p.S)
	}
	return "the start " + pointText(p.S) + " and the target " + pointText(p.T) + " are " + j.cause(s, p.S)
}

// whyNotFree words the warning for one point, which it calls by the noun.
func (j *Job) whyNotFree(s Solver, noun string, p geom.Point) string {
	return "the " + noun + " " + pointText(p) + " is " + j.cause(s, p)
}

// cause says where a point is that is not free, and what to do about it.
func (j *Job) cause(s Solver, p geom.Point) string {
	const offMap = "off the earth, or too far from the map for its projection; "
	err := s.Check(l1sp.Point(p))
	switch {
	case errors.Is(err, l1sp.ErrOffMap) && !isOffMap(s, geom.Point{X: p.Y, Y: p.X}):
		return offMap + `latitude seems to come first, so put longitude first, or name the columns "lat" and "lon" in a header`
	case errors.Is(err, l1sp.ErrOffMap):
		return offMap + "the index was built with --lonlat, so give degrees near the map"
	case errors.Is(err, locate.ErrNoCell):
		return "between cells; the index was built with --cells, so give whole column and row numbers"
	case j.Snap > 0:
		return "not within " + numberText(j.Snap) + " of free space; try a larger --snap"
	}
	return "not in free space; --snap D moves a point by up to D to free it"
}

func pointText(p geom.Point) string { return "(" + numberText(p.X) + ", " + numberText(p.Y) + ")" }

func numberText(v float64) string {
	if s := strconv.FormatFloat(v, 'f', -1, 64); len(s) <= 24 {
		return s
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
