package space

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// However it is bracketed, a chain's transfer is that of passing its walls one by one.
func TestTransfersCompose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var compose func(chain []Transfer) Transfer
	compose = func(chain []Transfer) Transfer {
		if len(chain) == 1 {
			return chain[0]
		}
		cut := 1 + rng.IntN(len(chain)-1)
		return compose(chain[:cut]).Then(compose(chain[cut:]))
	}
	for range 2000 {
		chain := make([]Transfer, 1+rng.IntN(6))
		for i := range chain {
			lo := rng.Int64N(6)
			chain[i] = Transfer{Lo: lo, Hi: lo + rng.Int64N(8), Cost: rng.Int64N(3)}
		}
		whole := compose(chain)
		for start := int64(-1); start < 15; start++ {
			y, cost := start, int64(0)
			for _, wall := range chain {
				for ; y < wall.Lo; y++ {
					cost++
				}
				for ; y > wall.Hi; y-- {
					cost++
				}
				cost += wall.Cost
			}
			gotY, gotCost := whole.Apply(start)
			require.Equal(t, [2]int64{y, cost}, [2]int64{gotY, gotCost}, "%v from %d", chain, start)
		}
	}
}
