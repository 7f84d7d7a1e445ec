package answers

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// numbersFor returns the printer and the tolerance of a square map.
func numbersFor(origin, extent float64) (*Numbers, float64) {
	tolerance := 1e-9*extent + 1e-14*(origin+extent)
	box := geom.Box{Min: geom.Point{X: origin, Y: origin}, Max: geom.Point{X: origin + extent, Y: origin + extent}}
	return NewNumbers(tolerance, geom.Identity(), box), tolerance
}

func TestDistances(t *testing.T) {
	for _, tc := range []struct {
		tolerance, d float64
		want         string
	}{
		{1e-7, 51, "51"},
		{1e-7, 50.99999999999, "51"},
		{1e-7, 29.400000000000006, "29.4"},
		{1e-7, 0.0030000000001, "0.003"},
		{1e-7, 0, "0"},
		{1e-7, math.Copysign(0, -1), "0"},
		{1e-7, -1e-12, "0"},
		{1e-7, 1.0 / 3, "0.3333333"},
		{0.99e-7, 1.0 / 3, "0.33333333"},
		{1e-12, 0.1000000000012, "0.100000000001"},
		{1e-12, 0.12345678, "0.12345678"},
		{1e-7, 123456789012.3456, "123456789012.346"},
		{1e-7, 2e21, "2000000000000000000000"},
		{2, 123456789012.6, "123456789013"},
		{2000, 123456789012.6, "123456789000"},
		{2000, 600, "1000"},
		{2000, 400, "0"},
		{1e-25, 3.00000000001e-20, "0.00000000000000000003"},
		{1e-7, math.Inf(1), "inf"},
		{1e-7, math.NaN(), "nan"},
	} {
		n := NewNumbers(tc.tolerance, geom.Identity(), geom.Box{})
		assert.Equal(t, tc.want, string(n.AppendDistance(nil, tc.d)))
		assert.Equal(t, tc.want+"\n", string(n.AppendDistances(make([]byte, 0, 100), []float64{tc.d}, '\n')))
	}
}

// parseClean reads a number that must have no exponent and no needless zeros.
func parseClean(t *testing.T, b []byte) float64 {
	s := string(b)
	v, err := strconv.ParseFloat(s, 64)
	if err != nil || strings.Contains(s, "e") || s == "-0" || strings.Contains(s, ".") && strings.TrimRight(s, "0.") != s {
		t.Fatalf("%q is not clean", s)
	}
	return v
}

func TestPrintingErrorIsBounded(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	for range 2000 {
		extent := math.Pow(10, 34*rng.Float64()-20)
		n, tolerance := numbersFor(0, extent)
		for range 50 {
			v := extent * math.Pow(10, -12*rng.Float64())
			const slop = 1.0001 // for the subtraction here
			require.LessOrEqual(t, math.Abs(parseClean(t, n.AppendDistance(nil, v))-v), slop*tolerance/2, v)
			require.LessOrEqual(t, math.Abs(parseClean(t, n.x.append(nil, -v))+v), slop*tolerance/100, v)
			require.Equal(t, v, parseClean(t, n.AppendExact(nil, v)))
		}
	}
}

func TestPrintKernelEqualsPortableCode(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 0))
	special := []float64{0, math.Copysign(0, -1), -1e-12, -3, math.Inf(1), math.Inf(-1), math.NaN(), 1e8 - 1.5, 1e8 - 1e-3, 1e8, 1e30}
	for range 10_000 {
		n := NewNumbers(math.Pow10(2-rng.IntN(13)), geom.Identity(), geom.Box{})
		distances := make([]float64, rng.IntN(30)+60*(rng.IntN(10)/9))
		for i := range distances {
			grid := math.Pow10(rng.IntN(10))
			distances[i] = math.Round(math.Pow(10, 10*rng.Float64()-2)*grid)/grid + float64(rng.IntN(3)-1)*1e-11
			if rng.IntN(10) == 0 {
				distances[i] = special[rng.IntN(len(special))]
			}
		}
		require.Equal(t, string(n.appendEach([]byte("x"), distances, '\t')), string(n.AppendDistances([]byte("x"), distances, '\t')), distances)
	}

	// Every group of four digits, in each of the four places.
	n, _ := numbersFor(0, 1000)
	var distances []float64
	for i := range 10_000 {
		distances = append(distances, float64(i)*10001*0.9999, float64(i)*1.0001, math.Inf(1), float64(i)*1e-6)
	}
	want := n.appendEach(nil, distances, '\n')
	assert.Equal(t, want, n.AppendDistances(nil, distances, '\n'))
	if hasKernel {
		got, done := printKernel(nil, distances, &n.distance, '\n')
		assert.Equal(t, len(distances), done)
		assert.Equal(t, want, got)
	}
}

func TestPointsKernelEqualsPortableCode(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 0))
	special := []float64{0, math.Copysign(0, -1), -1e-13, 0.99999999999999, -9.9999999999, math.Inf(1), math.NaN(), 1e8 - 1.5, 1e8, -1e30}
	var all, byKernel int
	for range 10_000 {
		extent := math.Pow(10, 14*rng.Float64()-5)
		frame := geom.Frame{Scale: geom.Point{X: 1, Y: math.Pow(10, rng.Float64())}, Cos: 1}
		n := NewNumbers(1e-9*extent, frame, geom.Box{Max: geom.Point{X: extent, Y: extent}})
		coordinate := func() float64 {
			if rng.IntN(100) == 0 {
				return special[rng.IntN(len(special))]
			}
			grid := math.Pow10(rng.IntN(17))
			return math.Round(extent*(2*rng.Float64()-1)*grid)/grid + float64(rng.IntN(5)-2)*n.x.slack/2
		}
		points := make([]geom.Point, rng.IntN(70))
		for i := range points {
			points[i] = geom.Point{X: coordinate(), Y: coordinate()}
		}
		require.Equal(t, string(n.appendEachPoint([]byte("x"), points, ',', "],[")), string(n.appendPoints([]byte("x"), points, ',', "],[")), points)
		if all += len(points); n.kernelRoundings != nil {
			_, done := printPointsKernel(nil, points, n.kernelRoundings, ' ', ", ")
			byKernel += done
		}
	}
	assert.Equal(t, usePointKernel, byKernel > all/3)
}

func TestCoordinatesLoseTheirNoise(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	for _, tc := range []struct{ origin, extent, ulps float64 }{{0, 100, 64}, {385000, 2000, 64}, {6.7e6, 3000, 16}, {6.7e6, 10, 1}} {
		n, _ := numbersFor(tc.origin, tc.extent)
		largest := tc.origin + tc.extent
		ulp := math.Nextafter(largest, 2*largest) - largest
		for range 10_000 {
			clean := math.Round((tc.origin+tc.extent*rng.Float64())*1000) / 1000
			noisy := clean + ulp*tc.ulps*(2*rng.Float64()-1)
			require.Equal(t, strconv.FormatFloat(clean, 'f', -1, 64), string(n.x.append(nil, noisy)))
		}
	}
	n, _ := numbersFor(0, 100)
	assert.Equal(t, "LINESTRING (0 0, -1.5 2)", string(n.AppendWKT(nil, Line{Points: []geom.Point{{X: 1e-17, Y: -1e-17}, {X: -1.5, Y: 2}}})))
	assert.Equal(t, "LINESTRING EMPTY", string(n.AppendWKT(nil, Line{})))
}

func TestDegreesKeepThePrecisionOfMetres(t *testing.T) {
	frame := geom.Frame{Origin: geom.Point{X: 25, Y: 60}, Scale: geom.Point{X: 55800, Y: 111400}, Cos: 1}
	n := NewNumbers(1e-5, frame, geom.Box{Max: geom.Point{X: 1e4, Y: 1e4}})
	assert.Equal(t, "25.123456789013 60.05", string(n.AppendPoint(nil, geom.Point{X: 25.1234567890128, Y: 60.05000000000001}, ' ')))
}

const benchBatch = 512

// BenchmarkPrint reports the time for one distance.
func BenchmarkPrint(b *testing.B) {
	n, _ := numbersFor(0, 1000)
	rng := rand.New(rand.NewPCG(6, 0))
	for name, scale := range map[string]float64{"whole": 1, "decimals": 1000} {
		distances := make([]float64, 1<<16)
		for i := range distances {
			distances[i] = math.Round(2000*rng.Float64()*scale) / scale
		}
		var buf []byte
		b.Run(name+"/portable", func(b *testing.B) {
			for i := 0; i < b.N; i += benchBatch {
				buf = n.appendEach(buf[:0], distances[i%len(distances):][:benchBatch], '\n')
			}
		})
		b.Run(name+"/kernel", func(b *testing.B) {
			for i := 0; i < b.N; i += benchBatch {
				buf = n.AppendDistances(buf[:0], distances[i%len(distances):][:benchBatch], '\n')
			}
		})
		b.Run(name+"/strconv", func(b *testing.B) {
			for i := range b.N {
				buf = strconv.AppendFloat(buf[:0], distances[i%len(distances)], 'f', -1, 64)
			}
		})
	}
}

// BenchmarkWKT reports the time for one point of a path.
func BenchmarkWKT(b *testing.B) {
	rng := rand.New(rand.NewPCG(8, 0))
	for _, tc := range []struct {
		name                 string
		origin, extent, grid float64
	}{{"cells", 0, 1000, 1}, {"metres", 6.7e6, 3000, 100}, {"degrees", -180, 360, 1e12}} {
		n, _ := numbersFor(tc.origin, tc.extent)
		coordinate := func() float64 { return tc.origin + math.Round(tc.extent*rng.Float64()*tc.grid)/tc.grid }
		points := make([]geom.Point, 1<<15)
		for i := range points {
			points[i] = geom.Point{X: coordinate(), Y: coordinate()}
		}
		b.Run(tc.name, func(b *testing.B) {
			const pathLength = 16
			var buf []byte
			for i := 0; i < b.N; i += pathLength {
				buf = n.AppendWKT(buf[:0], Line{Points: points[i%len(points):][:pathLength]})
			}
		})
	}
}
