//go:build !purego

package points

import (
	"bytes"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

func needKernel(t *testing.T) {
	if !hasKernel {
		t.Skip("the processor lacks the instructions")
	}
}

// shortNumber returns one of any form with up to so many digits.
func shortNumber(rng *rand.Rand, digits int) string {
	s := strconv.FormatUint(rng.Uint64()|1<<63, 10)[2 : 3+rng.IntN(digits)]
	if at := rng.IntN(len(s) + 3); at <= len(s) {
		s = s[:at] + "." + s[at:]
	}
	return []string{"", "", "-"}[rng.IntN(3)] + s
}

// One cache serves all lines, so that damaged ones meet the shapes of sound ones.
func TestShapesReadWhatThePortableCodeDoes(t *testing.T) {
	needKernel(t)
	rng := rand.New(rand.NewPCG(5, 0))
	d, padding := dialect{' ', '.'}, make([]byte, 48)
	cache := shapeCache{slots: new([1 << shapeBits]shape), dialect: d}
	taken := 0
	for range 50_000 {
		digits := 1 + rng.IntN(9)
		line := plainLines(1, func(*rand.Rand) string { return shortNumber(rng, digits) }, " ", []string{"\n", "\r\n"}[rng.IntN(2)])
		b := append(bytes.Repeat(line, 3), padding...)
		const damage = "-+.,; \t\r\n/:e07\x00\xb0"
		b[len(line)+rng.IntN(len(line))] = damage[rng.IntN(len(damage))]
		var want, got [3]geom.Pair
		cache.debt = 0
		rows, size := cache.scan(b, got[:1+rng.IntN(3)], d)
		wantRows, wantSize := scanPlain(b, want[:rows], 4, d)
		require.Equal(t, [2]int{wantRows, wantSize}, [2]int{rows, size}, "%q", b)
		for i := range rows {
			require.Equal(t, bitsOf(want[i]), bitsOf(got[i]), "%q", b)
		}
		taken += rows
	}
	assert.Greater(t, taken, 30_000)
}

func TestShapesServeOnlyWhereTheyAreFew(t *testing.T) {
	needKernel(t)
	const lines = 20_000
	out := make([]geom.Pair, lines)
	var cache shapeCache
	for _, sep := range []string{" ", ","} {
		b := plainLines(lines, samples[0].number, sep, "\n")
		rows, _ := cache.scan(b, out, dialectOf(b))
		assert.Greater(t, rows, lines-5)
	}
	b := plainLines(lines, func(rng *rand.Rand) string { return shortNumber(rng, 5) }, " ", "\n")
	rows, _ := cache.scan(b, out, dialectOf(b))
	assert.Positive(t, rows)
	assert.Less(t, rows, lines/20)
}
