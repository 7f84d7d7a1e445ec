package repair

import (
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

func TestNearDuplicateAtAContactKeepsRoomsApart(t *testing.T) {
	for step := 1e-15; step < 1e-6; step *= 1.5 {
		for name, room := range map[string]geom.Ring{
			"at a corner": ringOf(5, 5, 5-step, 5+step, 3, 8, 8, 8),
			"on a wall":   ringOf(2, 5, 2+step, 5+step, 4, 8, 0, 8),
		} {
			s, _ := decompose(t, geom.Domain{Polygons: separate(rect(0, 0, 5, 5), room)}, Options{})
			parts, _ := topology(s)
			require.Equal(t, 2, parts, "%s, step %g", name, step)
		}
	}
}
