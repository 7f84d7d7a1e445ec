// Package overlay answers questions on a building: floors, which it asks for costs within one
// storey, and above them a small directed graph of the links that join those.
//
// A way is a walk on one floor, or walks and links in turn:
//
//	s ···· u ══▶ v ···· u' ══▶ v' ···· t        ···· a walk    ══▶ a link
//
// The search (search.go) is Dijkstra's over the ends of links. It asks a floor for the costs from
// an end only when it comes to that end, so an index stores no costs, and a closure needs no rebuild.
package overlay

import (
	"l1sp/internal/geom"
	"l1sp/internal/overlay/floor"
)

// The limits of a building.
const (
	MaxStoreys = 200
	MaxLinks   = 20_000
)

// A Spot is a position on a storey, in the user's coordinates.
type Spot struct {
	X, Y   float64
	Storey int
}

// Position returns the spot without its storey.
func (s Spot) Position() geom.Point { return geom.Point{X: s.X, Y: s.Y} }

func spotAt(p geom.Point, storey int) Spot { return Spot{p.X, p.Y, storey} }

// A Pair is one question: what does it cost to go from S to T?
type Pair struct{ S, T Spot }

// A Plan is all of a building but its floors.
type Plan struct {
	Storeys []Storey
	Links   []Link
}

// A Storey has a name, which may be empty if it is the only one.
type Storey struct {
	Name  string
	Areas []Area
}

// An Area is that of a floor, with the properties by which it is closed.
type Area struct {
	floor.Area
	Properties map[string]string
}

// A Link is a way between two spots.
type Link struct {
	From, To   Spot
	Cost       float64
	OneWay     bool
	Properties map[string]string
	// Source names the link in errors.
	Source string
}

// Names returns those of the storeys, and none if the only one has no name.
func (p *Plan) Names() (names []string) {
	for _, storey := range p.Storeys {
		if storey.Name != "" {
			names = append(names, storey.Name)
		}
	}
	return names
}

// Closures mark the links, and the areas of each storey, that are shut.
type Closures struct {
	Links []bool
	Areas [][]bool
}

// NoClosures returns marks for all of a plan, none of which is set.
func (p *Plan) NoClosures() Closures {
	c := Closures{Links: make([]bool, len(p.Links))}
	for _, storey := range p.Storeys {
		c.Areas = append(c.Areas, make([]bool, len(storey.Areas)))
	}
	return c
}
