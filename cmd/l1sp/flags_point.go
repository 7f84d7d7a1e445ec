package main

import (
	"errors"
	"math"
	"strings"

	"l1sp/internal/batch"
	"l1sp/internal/geom"
)

// farthestPoint bounds the coordinates in a flag, as those in a file of points are.
const farthestPoint = 1e100

// parseCoordinates reads exactly n numbers with commas between them.
func parseCoordinates(s string, n int) (numbers []float64, ok bool) {
	for field := range strings.SplitSeq(s, ",") {
		v, err := parseFinite(strings.TrimSpace(field))
		if err != nil || math.Abs(v) > farthestPoint {
			return nil, false
		}
		numbers = append(numbers, v)
	}
	return numbers, len(numbers) == n
}

func parsePoint(s string) (*geom.Point, error) {
	v, ok := parseCoordinates(s, 2)
	if !ok {
		return nil, errors.New("want two coordinates and a comma, such as 12.5,40")
	}
	return &geom.Point{X: v[0], Y: v[1]}, nil
}

// parseSpot reads a point, which may have the name of a storey after a second comma.
func parseSpot(s string) (*batch.NamedSpot, error) {
	x, rest, _ := strings.Cut(s, ",")
	y, storey, _ := strings.Cut(rest, ",")
	p, err := parsePoint(x + "," + y)
	if err != nil {
		return nil, err
	}
	return &batch.NamedSpot{Point: *p, Storey: strings.TrimSpace(storey)}, nil
}

func parseBox(s string) (*geom.Box, error) {
	v, ok := parseCoordinates(s, 4)
	if !ok || v[0] == v[2] || v[1] == v[3] {
		return nil, errors.New("want two opposite corners of a box, such as 0,0,40,25")
	}
	return new(geom.BoxOf([]geom.Point{{X: v[0], Y: v[1]}, {X: v[2], Y: v[3]}})), nil
}
