package maps

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func checkNumber(t *testing.T, s string) {
	t.Helper()
	p := parser{text: []byte(s), data: []byte(s)}
	got, ok := p.shortDecimal()
	if !ok {
		require.Zero(t, p.pos, s)
		return
	}
	want, err := strconv.ParseFloat(s[:p.pos], 64)
	require.NoError(t, err, s)
	require.Equal(t, math.Float64bits(want), math.Float64bits(got), s)
}

func TestShortDecimalMatchesStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 100_000 {
		checkNumber(t, strconv.FormatFloat(rng.NormFloat64()*math.Pow10(rng.IntN(20)-3), 'f', rng.IntN(18), 64))
	}
}

func FuzzNumber(f *testing.F) {
	for _, s := range []string{"-0", ".", "-", "5.", "-.5,", "1.2.3", "1e3", "999999999999999", "9007199254740993"} {
		f.Add(s)
	}
	f.Fuzz(checkNumber)
}
