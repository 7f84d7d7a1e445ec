package main

import "strings"

// stats is what `l1sp query --stats` prints.
type stats struct {
	Method    string  `json:"method"`
	Pairs     float64 `json:"pairs"`
	GatewaysS float64 `json:"gateways_s"`
	GatewaysT float64 `json:"gateways_t"`
	Probes    float64 `json:"probes"`
	Divisions float64 `json:"divisions"`
	MaxSteps  float64 `json:"max_steps"`
}

func (b *bench) methods() {
	table("The divide and conquer", "Averages for a pair on the trees engine. Reads are of stored distances. "+
		"Times are "+onePairMore+". The target holds where `auto` runs the divide and conquer.",
		"Map", "`auto` runs", "Gateways of s", "of t", "Reads, `scan`", "Reads, `dc`", "Divisions", "Time, `scan`", "Time, `dc`", "Time, `auto`", "`auto` / `scan`")
	maps := append(named(b.maps, "arena2", "Aurora"), b.withTrees()...)
	b.rows(append(maps, b.diagonalBoxes(b.sized(128))), func(m *benchMap) []string {
		ix := b.ours(m)
		few, many := b.samplePairs(m, b.sized(20_000)), b.samplePairs(m, b.sized(300_000))
		counts, seconds := map[string]stats{}, map[string]float64{}
		for method := range strings.FieldsSeq("scan dc auto") {
			counts[method] = lastObject[stats](b, b.once(ix.oneThread("query", few, "--method", method, "--stats"), nil, nil))
			seconds[method], _ = b.marginal(ix, many, "--method", method)
		}
		scan, dc := counts["scan"], counts["dc"]
		target := 0.0
		if counts["auto"].Method == "dc" {
			target = 1.1
		}
		return []string{
			counts["auto"].Method, ratio(dc.GatewaysS, dc.Pairs), ratio(dc.GatewaysT, dc.Pairs),
			ratio(scan.Probes, scan.Pairs), ratio(dc.Probes, dc.Pairs), ratio(dc.Divisions, dc.Pairs),
			duration(seconds["scan"]), duration(seconds["dc"]), duration(seconds["auto"]), b.atMost(over(seconds["auto"], seconds["scan"]), target),
		}
	})
}
