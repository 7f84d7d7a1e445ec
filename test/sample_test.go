package test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"l1sp/internal/geom"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

func draw(sub subject, seed uint64, n int) ([]geom.Point, error) {
	sample, err := sub.Sample(seed)
	if err != nil {
		return nil, err
	}
	var points []geom.Point
	for p := range sample {
		if points = append(points, p); len(points) == n {
			break
		}
	}
	return points, nil
}

// sampled makes a property of a check on maps that have an area to sample.
func sampled(check func(scene, *oracle.Space) error) property {
	return withOracle(func(sc scene, space *oracle.Space) error {
		if freeArea(sc.domain, mapgen.Bounds(sc.domain)) == 0 {
			return nil
		}
		return check(sc, space)
	})
}

func freeArea(d geom.Domain, b geom.Box) float64 {
	return oracle.New(d, geom.Polygon{Rings: []geom.Ring{mapgen.Rectangle(b.Min.X, b.Min.Y, b.Max.X, b.Max.Y)}}).Area()
}

func TestSamplesAreFreeAndRepeatable(t *testing.T) {
	holdsOn(t, roundable, 3, 1, sampled(func(sc scene, space *oracle.Space) error {
		return setup{}.each(sc, func(sub subject) error {
			first, err1 := draw(sub, 7, 100)
			again, err2 := draw(sub, 7, 100)
			other, err3 := draw(sub, 8, 100)
			if err := errors.Join(err1, err2, err3); err != nil {
				return err
			}
			if !slices.Equal(first, again) || slices.Equal(first, other) {
				return errors.New("the seed does not decide the samples")
			}
			if i := slices.IndexFunc(first, func(p geom.Point) bool { return !space.Free(p) || !sub.Free(p) }); i >= 0 {
				return fmt.Errorf("the sample %v is not free", first[i])
			}
			return nil
		})
	}))
}

// Samples are counted in tiles of the bounding box. A count may stray six
// standard deviations, which chance exceeds twice in a billion times.
func TestSamplesAreUniformByArea(t *testing.T) {
	const samples, tiles = 40000, 4
	families := slices.Concat(grids[:1], diamonds, towns, []family{triangles[mapgen.Islands], tangles[mapgen.Room]})
	holdsOn(t, families, 2, 1, sampled(func(sc scene, _ *oracle.Space) error {
		all, err := setup{}.subjects(sc)
		if err != nil {
			return err
		}
		points, err := draw(all[0], 1, samples)
		if err != nil {
			return err
		}
		box := mapgen.Bounds(sc.domain)
		at := func(column, row int) geom.Point {
			return geom.Point{
				X: box.Min.X + (box.Max.X-box.Min.X)*float64(column)/tiles,
				Y: box.Min.Y + (box.Max.Y-box.Min.Y)*float64(row)/tiles,
			}
		}
		total, counted := freeArea(sc.domain, box), 0
		for i := range tiles * tiles {
			tile := geom.Box{Min: at(i%tiles, i/tiles), Max: at(i%tiles+1, i/tiles+1)}
			count := 0
			for _, p := range points {
				if p.X >= tile.Min.X && p.X < tile.Max.X && p.Y >= tile.Min.Y && p.Y < tile.Max.Y {
					count++
				}
			}
			counted += count
			want := samples * freeArea(sc.domain, tile) / total
			if math.Abs(float64(count)-want) > 6*math.Sqrt(math.Abs(want))+1 {
				return fmt.Errorf("%d samples fall in %v, want about %.0f", count, tile, want)
			}
		}
		if counted != samples {
			return fmt.Errorf("%d samples fall outside %v", samples-counted, box)
		}
		return nil
	}))
}
