package answers

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/geom"
)

func TestLinesAreCutAtThe180thMeridian(t *testing.T) {
	n := NewNumbers(1e-6, geom.Frame{Scale: geom.Point{X: 1, Y: 1}, Cos: 1}, geom.Box{Max: geom.Point{X: 180, Y: 90}})
	n.LonLat = true
	const line, lines = `{"type":"LineString","coordinates":`, `{"type":"MultiLineString","coordinates":`
	for _, tc := range []struct {
		x, z []float64
		want string
	}{
		{[]float64{179, -177}, nil, lines + "[[[179,0],[180,0.25]],[[-180,0.25],[-177,1]]]}"},
		{[]float64{-179, 179, -179}, nil, lines + "[[[-179,0],[-180,0.5]],[[180,0.5],[179,1],[180,1.5]],[[-180,1.5],[-179,2]]]}"},
		{[]float64{179, -180, -179}, nil, lines + "[[[179,0],[180,1]],[[-180,1],[-179,2]]]}"},
		{[]float64{179, -180, 179}, nil, line + "[[179,0],[180,1],[179,2]]}"},
		{[]float64{180, -179}, nil, line + "[[-180,0],[-179,1]]}"},
		{[]float64{179, 181}, nil, line + "[[179,0],[181,1]]}"},
		{[]float64{179, -179}, []float64{2, 2}, lines + "[[[179,0,2],[180,0.5,2]],[[-180,0.5,2],[-179,1,2]]]}"},
	} {
		path := Line{Z: tc.z}
		for y, x := range tc.x {
			path.Points = append(path.Points, geom.Point{X: x, Y: float64(y)})
		}
		assert.Equal(t, tc.want, string(n.appendGeometry(nil, path)))
	}
}
