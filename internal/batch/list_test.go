package batch

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

func TestListCostsLittleMoreThanItsContents(t *testing.T) {
	j := &Job{Index: newFixture(t).Index, Log: NewLog(io.Discard)}
	allocated := func(n int) float64 {
		var file strings.Builder
		file.WriteString("id,x,y,note\n")
		for i := range n {
			fmt.Fprintf(&file, "%06d,1,%d,ab\n", i, i%10)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		list, err := j.ReadPoints(input("p", file.String()), "site", true)
		runtime.ReadMemStats(&after)
		require.NoError(t, err)
		require.Len(t, list.Points, n)
		for _, row := range []int{0, pageRows - 1, pageRows, n - 1} {
			assert.Equal(t, l1sp.Point{X: 1, Y: float64(row % 10)}, list.Points[row])
			assert.Equal(t, [][]byte{fmt.Appendf(nil, "%06d", row), []byte("ab")}, list.AppendFields(nil, row))
		}
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	const n = 40 * pageRows
	// The count is the process's, and now and then takes in a new solver or a look at the free memory.
	least := func(n int) float64 { return min(allocated(n), allocated(n), allocated(n)) }
	assert.Less(t, (least(2*n)-least(n))/n, 60.0)
}
