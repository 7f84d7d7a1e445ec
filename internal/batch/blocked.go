package batch

// This file words the warnings about points that are not free.

import (
	"errors"
	"strconv"

	"l1sp"
	"l1sp/internal/locate"
)

func isNotFree(err error) bool {
	return err != nil && (errors.Is(err, l1sp.ErrBlocked) || errors.Is(err, l1sp.ErrOffMap))
}

// A checker tells whether points of one kind are free or snap, and why not.
type checker struct {
	*building
	check func(l1sp.Spot) error
	// flag is the one that lets them move, by up to limit.
	flag   string
	limit  float64
	toMain bool
	// closes says that areas may be closed.
	closes bool
}

// starts returns the checker of the points that --snap alone lets move.
func (j *Job) starts() checker {
	b := j.building()
	return checker{
		building: b, check: j.Index.Spots().Check, flag: "--snap", limit: j.Options.Snap,
		toMain: j.Options.SnapTo == l1sp.SnapToMain, closes: j.Options.Closed != "" && b.hasAreas,
	}
}

// sites returns the checker of sites, stops and targets.
func (j *Job) sites() checker {
	c := j.starts()
	if c.check = j.Index.Spots().CheckSite; j.Options.SnapSites > 0 {
		c.flag, c.limit = "--snap-sites", j.Options.SnapSites
	}
	return c
}

func (c checker) isFree(p l1sp.Spot) bool { return !isNotFree(c.check(p)) }

// WhyNoAnswer words the warning for a pair with a point that is not free.
func (j *Job) WhyNoAnswer(p l1sp.SpotPair) string {
	start, target := j.starts(), j.sites()
	switch {
	case start.isFree(p.S):
		return target.whyNotFree("target", p.T)
	case target.isFree(p.T) || start.cause(p.S) != target.cause(p.T):
		return start.whyNotFree("start", p.S)
	}
	return "the start " + start.spotText(p.S) + " and the target " + start.spotText(p.T) + " are " + start.cause(p.S)
}

// whyNotFree words the warning for one point, which it calls by the noun.
func (c checker) whyNotFree(noun string, p l1sp.Spot) string {
	return "the " + noun + " " + c.spotText(p) + " is " + c.cause(p)
}

// cause says where a point is that is not free, and what to do about it.
func (c checker) cause(p l1sp.Spot) string {
	const offMap = "off the earth, or too far from the map for its projection; "
	err := c.check(p)
	switch {
	case errors.Is(err, l1sp.ErrOffMap) && !errors.Is(c.check(l1sp.Spot{X: p.Y, Y: p.X, Storey: p.Storey}), l1sp.ErrOffMap):
		return offMap + `latitude seems to come first, so put longitude first, or name the columns "lat" and "lon" in a header`
	case errors.Is(err, l1sp.ErrOffMap):
		return offMap + "the index was built with --lonlat, so give degrees near the map"
	case errors.Is(err, locate.ErrNoCell):
		return "between cells; the index was built with --cells, so give whole column and row numbers"
	case c.limit > 0 && c.toMain:
		return "not within " + numberText(c.limit) + " of the largest part of free space; try a larger " + c.flag + ", or --snap-to any"
	case c.limit > 0:
		return "not within " + numberText(c.limit) + " of free space; try a larger " + c.flag
	case c.closes:
		return "not in free space, or in a closed area; --snap D moves a point by up to D to free it"
	}
	return "not in free space; --snap D moves a point by up to D to free it"
}

func numberText(v float64) string {
	if s := strconv.FormatFloat(v, 'f', -1, 64); len(s) <= 24 {
		return s
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
