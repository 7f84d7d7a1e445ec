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

// A checker tells whether points of one kind are free or snap, and why not.
type checker struct {
	check func(l1sp.Point) error
	// flag is the one that lets them move, by up to limit.
	flag   string
	limit  float64
	toMain bool
}

// starts returns the checker of the points that --snap alone lets move.
func (j *Job) starts() checker {
	return checker{j.Index.Check, "--snap", j.Options.Snap, j.Options.SnapTo == l1sp.SnapToMain}
}

// sites returns the checker of sites, stops and targets.
func (j *Job) sites() checker {
	c := j.starts()
	if c.check = j.Index.CheckSite; j.Options.SnapSites > 0 {
		c.flag, c.limit = "--snap-sites", j.Options.SnapSites
	}
	return c
}

func (c checker) isFree(p geom.Point) bool { return !isNotFree(c.check(l1sp.Point(p))) }

// WhyNoAnswer words the warning for a pair with a point that is not free.
func (j *Job) WhyNoAnswer(p geom.Pair) string {
	start, target := j.starts(), j.sites()
	switch {
	case start.isFree(p.S):
		return target.whyNotFree("target", p.T)
	case target.isFree(p.T) || start.cause(p.S) != target.cause(p.T):
		return start.whyNotFree("start", p.S)
	}
	return "the start " + pointText(p.S) + " and the target " + pointText(p.T) + " are " + start.cause(p.S)
}

// whyNotFree words the warning for one point, which it calls by the noun.
func (c checker) whyNotFree(noun string, p geom.Point) string {
	return "the " + noun + " " + pointText(p) + " is " + c.cause(p)
}

// cause says where a point is that is not free, and what to do about it.
func (c checker) cause(p geom.Point) string {
	const offMap = "off the earth, or too far from the map for its projection; "
	err := c.check(l1sp.Point(p))
	switch {
	case errors.Is(err, l1sp.ErrOffMap) && !errors.Is(c.check(l1sp.Point{X: p.Y, Y: p.X}), l1sp.ErrOffMap):
		return offMap + `latitude seems to come first, so put longitude first, or name the columns "lat" and "lon" in a header`
	case errors.Is(err, l1sp.ErrOffMap):
		return offMap + "the index was built with --lonlat, so give degrees near the map"
	case errors.Is(err, locate.ErrNoCell):
		return "between cells; the index was built with --cells, so give whole column and row numbers"
	case c.limit > 0 && c.toMain:
		return "not within " + numberText(c.limit) + " of the largest part of free space; try a larger " + c.flag + ", or --snap-to any"
	case c.limit > 0:
		return "not within " + numberText(c.limit) + " of free space; try a larger " + c.flag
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
