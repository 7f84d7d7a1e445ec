package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// stats is what `l1sp query --stats` prints.
type stats struct {
	Pairs     float64 `json:"pairs"`
	GatewaysS float64 `json:"gateways_s"`
	GatewaysT float64 `json:"gateways_t"`
	Probes    float64 `json:"probes"`
}

// statsPairs is enough for steady averages.
const statsPairs = 100_000

// method returns the counts of a method, and its seconds per pair without
// counting and without loading, of which dc needs more.
func (b *bench) method(m *benchMap, name string) (stats, float64, error) {
	n := min(b.pairCount(m), b.polygonPairs)
	counted, err1 := b.query(m, min(n, statsPairs), "--method", name, "--stats")
	each, err2 := b.marginal(m, n, "--method", name)
	var s stats
	if err := errors.Join(err1, err2); err != nil {
		return s, 0, err
	}
	lines := strings.Split(strings.TrimSpace(counted.stderr), "\n")
	if err := json.Unmarshal([]byte(lines[len(lines)-1]), &s); err != nil {
		return s, 0, fmt.Errorf("the output of --stats: %w", err)
	}
	return s, each, nil
}

func (b *bench) methods() error {
	var maps []*benchMap
	for _, m := range b.maps {
		if err := b.build(m); err != nil {
			return err
		}
		if m.built.info.Engine == "trees" {
			maps = append(maps, m)
		}
	}
	note := "Averages per pair on the maps that get the trees engine. Reads are table entries. " +
		"Times, taken without `--stats`, are " + marginalNote + "."
	columns := []string{"Gateways of s", "Gateways of t", "Reads, scan", "Reads, dc", "dc / scan", "Time, scan", "Time, dc", "dc / scan"}
	return printTable("Divide and conquer against the scan", note, columns, maps, func(m *benchMap) ([]string, error) {
		scan, scanTime, err1 := b.method(m, "scan")
		dc, dcTime, err2 := b.method(m, "dc")
		return []string{
			ratio(dc.GatewaysS, dc.Pairs), ratio(dc.GatewaysT, dc.Pairs),
			ratio(scan.Probes, scan.Pairs), ratio(dc.Probes, dc.Pairs), ratio(dc.Probes, scan.Probes),
			duration(scanTime), duration(dcTime), ratio(dcTime, scanTime),
		}, errors.Join(err1, err2)
	})
}
