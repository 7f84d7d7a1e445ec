package test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/mapgen"
)

func TestIndexBytesDoNotDependOnThreads(t *testing.T) {
	sameBytes := func(sc scene, engine string) error {
		var files [3][]byte
		var errs [3]error
		for i, threads := range []int{1, 2, 7} {
			files[i], _, errs[i] = indexFile(sc.domain, build.Options{Engine: engine, Options: repair.Options{Threads: threads}})
		}
		if !bytes.Equal(files[0], files[1]) || !bytes.Equal(files[0], files[2]) {
			return fmt.Errorf("files of %d, %d and %d bytes differ", len(files[0]), len(files[1]), len(files[2]))
		}
		return errors.Join(errs[:]...)
	}
	forScenes(t, crowded, 1, 0, func(t *testing.T, _ *rand.Rand, sc scene) {
		for _, e := range engines {
			assert.NoError(t, sameBytes(sc, e.engine), e.name)
		}
	})
	assert.NoError(t, sameBytes(scene{domain: mapgen.Town(3, 300, 6)}, "labels"), "a larger town")
}

func TestSolversShareAMap(t *testing.T) {
	holdsOn(t, crowded[:2], 1, 60, func(sc scene) error {
		return setup{}.each(sc, func(sub subject) error {
			// The goroutines go first, so that they meet whatever is prepared on first use.
			var tables [4][]float64
			var group sync.WaitGroup
			for i := range tables {
				solver, err := sub.Index.Solver(sub.options)
				if err != nil {
					return err
				}
				own := subject{Solver: solver}
				group.Go(func() { tables[i] = own.table(sc.points) })
			}
			group.Wait()
			var errs []error
			for _, table := range tables {
				errs = append(errs, compare(sc.points, table, sub.table(sc.points), 0))
			}
			return errors.Join(errs...)
		})
	})
}

// The count of allocations is the process's, so this test runs alone.
func TestDistancesAllocateNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, f := range crowded {
		d := f.draw(rng)
		pairs := mapgen.AllPairs(append(mapgen.Points(rng, d, 40), mapgen.FarPoints(rng, d, 5)...))
		out := make([]float64, len(pairs))
		for _, snap := range []float64{0, 2} {
			all, err := setup{snap: snap}.subjects(scene{domain: d})
			require.NoError(t, err)
			for _, sub := range all {
				// The test for monotone pairs is made once, after a thousand searches.
				for range 10 {
					sub.Distances(pairs, out)
				}
				assert.Zero(t, testing.AllocsPerRun(3, func() { sub.Distances(pairs, out) }), "%s, %s, snap %v", f.name, sub.name, snap)
			}
		}
	}
}
