package mapgen

import (
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

func TestTownBuildingsStandApart(t *testing.T) {
	town := Town(1, 2500, 7)
	require.Len(t, town.Polygons, 2500)
	var boxes []geom.Box
	for i, building := range town.Polygons {
		require.Len(t, building.Rings[0], 7)
		a := Bounds(geom.Domain{Polygons: town.Polygons[i : i+1]})
		for j, b := range boxes {
			if a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y {
				t.Fatalf("buildings %d and %d meet", j, i)
			}
		}
		boxes = append(boxes, a)
	}
}

func TestMoreVerticesKeepTheCorners(t *testing.T) {
	plain, rough := Rings(Town(2, 50, 8)), Rings(Town(2, 50, 80))
	for i := range plain {
		for corner := range 4 {
			require.Equal(t, plain[i][2*corner], rough[i][20*corner])
		}
	}
}
