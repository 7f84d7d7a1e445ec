package test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"l1sp/internal/build"
	"l1sp/internal/query"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

func TestEveryBudgetForLabelsGivesTheSameAnswers(t *testing.T) {
	run := func(families []family, seeds, points, doublings int) func(*testing.T) {
		return func(t *testing.T) {
			forScenes(t, families, seeds, points, func(t *testing.T, rng *rand.Rand, sc scene) {
				budget := int64(math.Exp2(rng.Float64() * float64(doublings)))
				t.Log("budget", budget)
				holds(t, sc, withOracle(func(sc scene, space *oracle.Space) error { return checkBudget(sc, space, budget) }))
			})
		}
	}
	t.Run("small", run(everyFamily, 4, 16, 13))
	t.Run("crowded", run(crowded, 3, 24, 18))
}

// checkBudget holds the distances, the rows and the paths of a partly labelled index
// against the oracle.
func checkBudget(sc scene, space *oracle.Space, budget int64) error {
	file, _, err := indexFile(sc.domain, build.Options{Options: repair.Options{Threads: 1}, Engine: "labels", Budget: budget})
	if err != nil {
		return err
	}
	m, err := indexes.Open(file)
	if err != nil {
		return err
	}
	solver, err := m.Solver(query.Options{})
	if err != nil {
		return err
	}
	want := space.Distances(sc.points)
	if err := compare(sc.points, subject{Solver: solver}.table(sc.points), want, space.Tolerance); err != nil {
		return err
	}

	n := len(sc.points)
	targets, err := solver.Targets(sc.points)
	if err != nil {
		return err
	}
	rows := make([]float64, n*n)
	for i, source := range sc.points {
		solver.Row(source, targets, rows[i*n:(i+1)*n])
	}
	if err := compare(sc.points, rows, want, space.Tolerance); err != nil {
		return fmt.Errorf("in a row: %w", err)
	}

	for i, pair := range mapgen.AllPairs(sc.points) {
		if want[i] < math.Inf(1) {
			_, path := solver.Path(pair, query.Taut, nil)
			if err := space.CheckTaut(pair, want[i], path); err != nil {
				return fmt.Errorf("%v to %v by %v: %w", pair.S, pair.T, path, err)
			}
		}
	}
	return nil
}
