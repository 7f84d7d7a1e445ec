// Package format holds a limit that the draw command still takes from here.
package format

// MaxCoordinate bounds the coordinates of a query.
const MaxCoordinate = 1e100
