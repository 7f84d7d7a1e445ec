package number

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// checkNumber holds Scan to strconv, and reports whether it took all of s.
func checkNumber(t *testing.T, s string) bool {
	got, end := Scan([]byte(s), 0, '.')
	if end < 0 {
		return false
	}
	want, err := strconv.ParseFloat(s[:end], 64)
	if err != nil || math.Float64bits(want) != math.Float64bits(got) {
		t.Fatalf("%q: got %v, want %v (%v)", s[:end], got, want, err)
	}
	return end == len(s)
}

func TestScan(t *testing.T) {
	for _, s := range []string{
		"0", "-0", "+7", "5.", ".5", "-.5", "007", "1e3", "1.5E-3", "1.500000000000000000e+00", "0.000000000000000000",
		"9007199254740993", "9999999999999999999", "0.30000000000000004", "0.00012345678901234567", "4503599627370497.5",
	} {
		assert.True(t, checkNumber(t, s), s)
	}
	for _, s := range []string{"", "-", ".", "-.", "e5", "1e", "1e+", "1e999", "--1", "1.2.3", "0x10", "1_0", "nan", "99999999999999999999"} {
		assert.False(t, checkNumber(t, s), s)
	}
}

func TestScanRoundsCorrectly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 100_000 {
		v := (0.1 + rng.Float64()) * math.Pow10(rng.IntN(18)-3)
		require.True(t, checkNumber(t, strconv.FormatFloat(v, 'f', -1, 64)), v)
		// The hardest numbers lie next to the midpoint of two floats.
		mid := new(big.Float).SetPrec(80).SetFloat64(v)
		mid.Add(mid, big.NewFloat((math.Nextafter(v, 2*v)-v)/2))
		require.True(t, checkNumber(t, mid.Text('e', 18)), v)
	}
}

func FuzzScan(f *testing.F) {
	for _, s := range []string{"1.5", "-0.30000000000000004", "1.500000000000000000e+00", "9007199254740993"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) { checkNumber(t, s) })
}

func TestParse(t *testing.T) {
	for s, want := range map[string]float64{"1.5": 1.5, "1.50000000000000000000000001": 1.5, "1e99": 1e99, "-1e999": math.Inf(-1)} {
		got, ok := Parse([]byte(s))
		assert.True(t, ok, s)
		assert.Equal(t, want, got, s)
	}
	for _, s := range []string{"", "-", "1e", "1 ", "1.2.3", "0x10", "1_0", "nan", "Inf"} {
		_, ok := Parse([]byte(s))
		assert.False(t, ok, s)
	}
}
