package route

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/space"
	"l1sp/internal/vector"
)

// randomSection returns the posts of a winding passage to the right, and a knot at each end.
// Few heights and short steps make many of them tie.
func randomSection(rng *rand.Rand, unit int64) (posts []post, from, to knot) {
	x, floor, ceiling := int64(0), int64(100), int64(100)
	from = knotAt(0, 100*unit)
	for range rng.IntN(40) {
		x += 1 + rng.Int64N(3)
		floor = min(max(floor+rng.Int64N(9)-5, 0), 200)
		ceiling = floor + rng.Int64N(12)
		both := []post{floorPost(x*unit, floor*unit), ceilingPost(x*unit, ceiling*unit)}
		posts = append(posts, both[rng.IntN(2):][:1]...)
		if rng.IntN(3) == 0 {
			posts = append(posts, both...)
		}
	}
	return posts, from, knotAt((x+1)*unit, (floor+ceiling)/2*unit)
}

func TestTheSieveKeepsEveryCornerOfTheString(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	atlas := &Atlas{slack: 4}
	pull := func(from knot, posts []post, to knot, heading space.Side) (points []Point) {
		var f funnel
		f.pull(from.xy, posts, to.xy, heading)
		for _, c := range f.path {
			points = append(points, Point{X: c.X, Y: c.Y})
		}
		return atlas.tidy(points)
	}
	var s sieve
	all, kept := 0, 0
	for range 20_000 {
		posts, from, to := randomSection(rng, 1<<20+rng.Int64N(space.MaxSteps/256))
		heading := space.Side(rng.IntN(2))
		if heading == space.Left {
			slices.Reverse(posts)
			from, to = to, from
		}
		few := s.keep(slices.Clone(posts), from, to)
		require.Equal(t, pull(from, posts, to, heading), pull(from, few, to, heading))
		all, kept = all+len(posts), kept+len(few)
	}
	assert.Less(t, kept, all*2/3)
}

func TestTheVectorSieveEqualsItsTwin(t *testing.T) {
	if !vector.HasAVX2 {
		t.Skip("the processor lacks AVX2")
	}
	rng := rand.New(rand.NewPCG(2, 0))
	for range 20_000 {
		want, from, to := randomSection(rng, 1<<rng.IntN(45))
		want = append(want, floorPost(0, 0), ceilingPost(space.MaxSteps, space.MaxSteps), floorPost(1, 1), floorPost(2, 1))[:len(want)/4*4+4]
		got, overlaps := slices.Clone(want), make([]float64, len(want))
		line := slopedLine{from.xy, (to.Y - from.Y) / (to.X - from.X)}
		require.Equal(t, want[:keepNearLine(want, overlaps, &line)], got[:keepNearLineAVX2(got, overlaps, &line)])
	}
}
