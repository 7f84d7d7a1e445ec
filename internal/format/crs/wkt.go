package crs

import (
	"slices"
	"strconv"
	"strings"
)

// A node is one element of a definition in WKT 1, Esri's WKT or WKT 2, such as
// AUTHORITY["EPSG","3067"].
type node struct {
	keyword  string // in upper case
	values   []string
	children []*node
}

// parseWKT returns the first element of a definition, and reports whether it is whole.
func parseWKT(s string) (*node, bool) {
	var open []*node
	for word := ""; s != ""; {
		end := strings.IndexAny(s, `[](),"`)
		if end < 0 {
			break
		}
		mark := s[end]
		word += strings.TrimSpace(s[:end])
		s = s[end+1:]
		switch {
		case mark == '[' || mark == '(':
			n := &node{keyword: strings.ToUpper(word)}
			if len(open) > 0 {
				parent := open[len(open)-1]
				parent.children = append(parent.children, n)
			}
			open = append(open, n)
		case len(open) == 0:
			return nil, false
		case mark == '"':
			var quoted string
			quoted, s, _ = strings.Cut(s, `"`)
			word += quoted
			continue
		default:
			n := open[len(open)-1]
			n.values = append(n.values, word)
			if mark != ',' {
				if open = open[:len(open)-1]; len(open) == 0 {
					return n, strings.HasSuffix(n.keyword, "CS") || strings.HasSuffix(n.keyword, "CRS")
				}
			}
		}
		word = ""
	}
	return nil, false
}

// title returns the first value. Every node that is closed has one.
func (n *node) title() string { return n.values[0] }

// child returns the first child with one of the keywords, or nil.
func (n *node) child(keywords ...string) *node {
	for _, c := range n.children {
		if slices.Contains(keywords, c.keyword) {
			return c
		}
	}
	return nil
}

// horizontal returns the system of x and y within one that has heights or a
// transformation too.
func (n *node) horizontal() *node {
	for slices.Contains([]string{"COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"}, n.keyword) && len(n.children) > 0 {
		n = n.children[0]
	}
	return n
}

func (n *node) kind() Kind {
	switch n.keyword {
	case "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS":
		return Geographic
	case "PROJCS", "PROJCRS", "PROJECTEDCRS":
		if n.isWebMercator() {
			return Mercator
		}
		return Projected
	}
	return Unknown
}

// isWebMercator knows that system by the names that programs have given it or its
// projection. Plain Mercator does not tell: with another true parallel or scale, it
// is the right system in some countries.
func (n *node) isWebMercator() bool {
	if projection := n.child("PROJECTION"); projection != nil && projection.title() == "Mercator_Auxiliary_Sphere" {
		return true
	}
	title := plainTitle(n.title())
	return strings.Contains(title, "mercator") && !strings.Contains(title, "transverse") &&
		slices.ContainsFunc([]string{"web", "pseudo", "google", "popularvisuali", "spherical", "auxiliarysphere"},
			func(word string) bool { return strings.Contains(title, word) })
}

// unit returns the metres in a unit of a projected system, or 0 if it states none.
func (n *node) unit() float64 {
	unit := n.child("UNIT", "LENGTHUNIT")
	if axis := n.child("AXIS"); unit == nil && axis != nil {
		unit = axis.child("UNIT", "LENGTHUNIT")
	}
	if unit == nil || len(unit.values) < 2 || n.kind() == Geographic {
		return 0
	}
	metres, _ := strconv.ParseFloat(unit.values[1], 64) // what is no number states nothing
	return metres
}

// fromWKT finds the code of a definition: the one that it states, or else the one
// that has its name. A definition with another unit than that code is a system of its own.
func fromWKT(root *node, definition string) System {
	n := root.horizontal()
	coded := func(code string) System {
		if e, ok := findCode(code); ok && !e.hasUnit(n.unit()) {
			return System{definition: definition}
		}
		return System{Code: code}
	}
	if id := n.child("AUTHORITY", "ID"); id != nil && len(id.values) >= 2 && isNumber(id.values[1]) {
		if authority := strings.ToUpper(id.values[0]); slices.Contains(authorities, authority) {
			return coded(usualCode(authority, id.values[1]))
		}
	}
	switch kind := n.kind(); kind {
	case Unknown:
		return System{} // a local system, as GDAL writes for a layer without one
	case Mercator:
		return coded(webMercator)
	default:
		if strings.Contains(plainTitle(n.title()), "undefined") {
			return System{}
		}
		if e, ok := findTitle(n.title(), kind == Projected, n.unit()); ok {
			return System{Code: e.code}
		}
	}
	return System{definition: definition}
}
