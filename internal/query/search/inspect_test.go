package search_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/index"
	"l1sp/internal/query/search"
	"l1sp/internal/testkit/mapgen"
)

func TestInspectorShowsTheGatewaysThatTheScanReads(t *testing.T) {
	ix, _, err := build.Build(mapgen.Town(1, 40, 4), build.Options{Engine: build.Trees})
	require.NoError(t, err)
	core, err := search.New(ix, search.Scan, true)
	require.NoError(t, err)
	inspector, bands, scans := core.Inspector(), ix.Core.Bands, 0
	entry := func(b index.Band) []index.Entry { return []index.Entry{{Junction: b.Ends[0], Y: (b.Lo + b.Hi) / 2}} }
	for i, band := range slices.Backward(bands) {
		from, to, s := entry(band), entry(bands[len(bands)-1-i]), core.Searcher()
		if s.Distance(from, to); s.Stats.Probes == 0 {
			continue // the path is trivial
		}
		ps, qs := inspector.Gateways(from, to)
		require.Len(t, ps, int(s.Stats.GatewaysS))
		require.Len(t, qs, int(s.Stats.GatewaysT))
		scans++
	}
	require.Greater(t, scans, 20)
}
