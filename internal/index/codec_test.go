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

func TestFixedValuesOfEveryWidthComeBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for shift := range 64 {
		values := []int64{math.MaxInt64 >> shift, math.MinInt64 >> shift}
		for range rng.IntN(20) {
			values = append(values, int64(rng.Uint64())>>shift)
		}
		data := AppendFixed(AppendFixed(nil, nil), values)
		c := NewReader(data)
		require.Empty(t, c.Fixed(nil))
		require.Equal(t, values, c.Fixed(nil))
		require.Empty(t, c.Rest())
		require.NoError(t, c.Err())

		c = NewReader(data[:len(data)-1])
		c.Fixed(c.Fixed(nil))
		require.Error(t, c.Err())
	}
}

func TestSymbolsComeBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for _, size := range []int{0, 1, 11, 40, 300, 5000, 128 << 10, 300 << 10} {
		for _, values := range []int{1, 2, 20, 256} {
			data := make([]byte, rng.IntN(3)*50+size)
			for i := range data {
				data[i] = byte(rng.IntN(values))
			}
			block := PackSymbols(data[:len(data)-size], data[len(data)-size:])
			got, err := block.Unpacked()
			require.NoError(t, err)
			require.Equal(t, data, got, "%d symbols of %d values", size, values)
			if size >= 5000 && values <= 20 {
				require.Less(t, block.packedSize, size*2/3)
			}
		}
	}
}
