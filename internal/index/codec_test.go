package index

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNumbersOfEveryLengthComeBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	values := []int64{0, 1, math.MaxInt64, math.MinInt64, -1}
	for range 3 * runLength {
		values = append(values, int64(rng.Uint64())>>rng.IntN(64))
	}
	code := func(c *Codec, column *[]int64, singles []int64) {
		Array(c, column)
		for i := range singles {
			Number(c, &singles[i])
		}
	}
	section := Encode("numbers", func(c *Codec) { code(c, &values, values) })

	var column []int64
	singles := make([]int64, len(values))
	require.NoError(t, section.Decode(func(c *Codec) { code(c, &column, singles) }))
	require.Equal(t, values, column)
	require.Equal(t, values, singles)

	clear(column)
	require.NoError(t, section.Fill(0, func(c *Codec) { code(c, &column, singles) }))
	require.Equal(t, values, column)
	column = column[1:]
	require.ErrorIs(t, section.Fill(0, func(c *Codec) { code(c, &column, singles) }), ErrDamaged)
}
