package repair

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func bigOf(a int128) *big.Int {
	v := big.NewInt(a.hi)
	return v.Lsh(v, 64).Add(v, new(big.Int).SetUint64(a.lo))
}

func rationals(p position) (x, y *big.Rat) {
	f := p.fraction()
	x, y = new(big.Rat).SetFrac(bigOf(f.x), bigOf(f.den)), new(big.Rat).SetFrac(bigOf(f.y), bigOf(f.den))
	return x.Add(x, big.NewRat(p.x, 1)), y.Add(y, big.NewRat(p.y, 1))
}

func ratHeight(l line, x *big.Rat) *big.Rat {
	y := new(big.Rat).Sub(x, big.NewRat(l.through.x, 1))
	return y.Mul(y, big.NewRat(l.dir.y, l.dir.x)).Add(y, big.NewRat(l.through.y, 1))
}

func nearest(r *big.Rat) int64 {
	r = new(big.Rat).Add(r, big.NewRat(1, 2))
	return new(big.Int).Div(r.Num(), r.Denom()).Int64()
}

// The lines span the whole lattice or only a few units, may be all but vertical,
// and pass within a unit or two of one point.
func TestPredicatesMatchRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(0, 8))
	for range 2000 {
		centre := vec{rng.Int64N(99), -rng.Int64N(99)}
		size := func() int64 { return []int64{5, 1 << 26, 1<<53 - 200}[rng.IntN(3)] }
		arm := vec{size(), size()}
		var lines [3]line
		var edges [3]piece
		for i := range lines {
			d := vec{3 + rng.Int64N(arm.x), rng.Int64N(2*arm.y) - arm.y}
			edges[i] = edge(centre.minus(d), vec{centre.x + d.x + rng.Int64N(2), centre.y + d.y + rng.Int64N(3)})
			lines[i] = edges[i].line()
		}
		var positions []position
		for i := range lines {
			l, m := edges[i], lines[(i+1)%3]
			if m.side(l.first()) >= 0 || m.side(l.last()) <= 0 {
				l, m = edges[(i+1)%3], lines[i]
			}
			if m.side(l.first()) < 0 && m.side(l.last()) > 0 {
				steeper := l.line()
				p := steeper.meet(&m)
				x, y := rationals(p)
				require.Zero(t, ratHeight(steeper, x).Cmp(y))
				require.Zero(t, ratHeight(m, x).Cmp(y))
				require.Equal(t, vec{nearest(x), nearest(y)}, p.rounded())
				positions = append(positions, p)
			}
		}
		for _, p := range positions {
			x, y := rationals(p)
			for _, l := range lines {
				height := ratHeight(l, x)
				require.Equal(t, y.Cmp(height), l.side(p))
				if l.through.x <= p.x && p.x < l.through.x+l.dir.x {
					require.Equal(t, nearest(height), l.heightAt(p))
				}
			}
			for _, q := range positions {
				u, v := rationals(q)
				want := x.Cmp(u)
				if want == 0 {
					want = y.Cmp(v)
				}
				require.Equal(t, []bool{want < 0, want == 0}, []bool{p.before(q), p.same(q)})
			}
		}
	}
}
