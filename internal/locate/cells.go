package locate

import (
	"fmt"
	"math"
	"sync"

	"l1sp/internal/accel"
	"l1sp/internal/space"
	"l1sp/internal/space/cells"
)

// ErrNoCell reports a point between the cells of an index that steps from cell to cell.
var ErrNoCell = fmt.Errorf("%w, whose points are whole column and row numbers", ErrBlocked)

func (m *Map) addBitmap() {
	m.bitmap = sync.OnceValue(m.newBitmap)
	if m.Info.Cells {
		const breakEven = 65 // points
		m.bitmapWhenRepaid = accel.Add(m.Core.Accelerators, accel.CellBitmap, breakEven, m.bitmap)
	}
}

// Cells returns the bitmap of an index that steps from cell to cell. It returns nil for
// any other, and after a fault of the index.
func (m *Map) Cells() *cells.Bitmap { return m.bitmap() }

func (m *Map) newBitmap() *cells.Bitmap {
	if !m.Info.Cells || m.Core.Unpack() != nil {
		return nil
	}
	b, err := cells.NewBitmap(m.Space, m.Info.Columns, m.Info.Rows)
	m.Fail(err)
	return b
}

// Raster returns the cells in which the map's points lie, if it is drawn on a grid.
func (m *Map) Raster() (space.Raster, bool) {
	if !m.Info.Cells {
		return m.Space.Raster()
	}
	if b := m.Cells(); b != nil {
		return b.Raster(m.Space), true
	}
	return space.Raster{}, false
}

// ontoCell moves an x at the end of a stub back to the stub's cell.
func (m *Map) ontoCell(x float64) float64 {
	if !m.Info.Cells {
		return x
	}
	return math.Round(x*m.unit) * m.Space.Scale
}
