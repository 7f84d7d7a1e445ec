package overlay

import (
	"l1sp/internal/accel"
	"l1sp/internal/memory"
)

// endRows hold the costs between each end on a floor and some columns on it.
type endRows struct {
	costs []float64
	width int
}

// mostKeptCosts bounds a table of costs, to 128 MB.
const mostKeptCosts = 1 << 24

func (r *endRows) row(i int) []float64 { return r.costs[i*r.width:][:r.width] }

// addEndRows has the rows of all ends kept, once as many have been asked for.
func (c *columns) addEndRows(set *accel.Set) {
	ends, width := c.level.ends, len(c.points)
	size := int64(len(ends)) * int64(width)
	if size == 0 || size > mostKeptCosts {
		return
	}
	c.kept = accel.Add(set, accel.EndRows, len(ends), func() *endRows {
		costs, err := memory.Reserve[float64](int(size))
		if err != nil {
			return nil
		}
		rows, s := &endRows{costs, width}, solverOfLevel(c.level)
		for i, end := range ends {
			s.row(c, end, rows.row(i))
		}
		if s.Err() != nil {
			return nil
		}
		return rows
	})
}

// solverOfLevel returns a solver that serves only for rows on one level.
func solverOfLevel(l *level) *Solver {
	g := &Graph{levels: make([]*level, l.storey+1)}
	g.levels[l.storey] = l
	return g.Solver(Options{})
}
