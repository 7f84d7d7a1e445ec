package filter

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/format/table"
)

func TestValuesAreCutAsARowOfCSVIs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		list := make([]byte, rng.IntN(9))
		for i := range list {
			list[i] = "a,\" \t"[rng.IntN(5)]
		}
		fields, closed := table.SplitFields(nil, list, ',')
		values, ok := splitValues(string(list))
		require.Equal(t, closed, ok, "%q", list)
		if !closed {
			continue
		}
		var want []string
		for _, field := range fields {
			want = append(want, string(field.Value()))
		}
		require.Equal(t, want, values, "%q", list)
	}
}
