package floor

import (
	"context"

	"l1sp/internal/query"
	"l1sp/internal/query/reach"
)

func (s plainSolver) Catchments(ctx context.Context, sites []Sources, limit, tie float64, threads int) ([]reach.Zone, error) {
	starts := make([][]query.Start, len(sites))
	for i, from := range sites {
		starts[i] = from.starts()
	}
	return s.CatchmentsFrom(ctx, starts, limit, tie, threads)
}
