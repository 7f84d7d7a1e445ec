package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// How far above the optimum a network may be, in percent, and how many tours' time it may take.
const meanExcess, worstExcess, mostTours = 0.3, 1.0, 10

// networks reads a folder of instances. Each is a folder with domain.json and pins.txt, and optima.tsv
// lists their names, pins, obstacles and optima under a header.
func (b *bench) networks() {
	table("Networks", "Whole processes on all threads. The excess is over the published optimum.",
		"Instance", "Pins", "Obstacles", "Excess, %", "Time", "Over a tour's")
	var excesses []float64
	for line := range strings.Lines(string(b.readFile(filepath.Join(b.networkFolder, "optima.tsv")))) {
		fields := strings.Fields(line)
		if len(fields) != 4 || fields[0] == "name" {
			continue
		}
		name := fields[0]
		count, _ := strconv.Atoi(fields[1])
		optimum, unknown := strconv.ParseFloat(fields[3], 64)
		isCounted, isTimed := unknown == nil && count <= 1000, name == "RC11" || name == "RL01"
		if !isCounted && !isTimed {
			continue
		}
		b.row(name, func() []string {
			ix := b.ours(&benchMap{name: name, path: filepath.Join(b.networkFolder, name, "domain.json")})
			pins := filepath.Join(b.networkFolder, name, "pins.txt")
			var output strings.Builder
			spent := b.once(ix.command("network", pins), nil, &output)
			excess, overTour := missing, missing
			if length, err := strconv.ParseFloat(strings.TrimSpace(output.String()), 64); b.check(err) && isCounted {
				excesses = append(excesses, max(100*(length/optimum-1), 0))
				excess = fmt.Sprintf("%.2f", excesses[len(excesses)-1])
			}
			if isTimed {
				overTour = b.atMost(over(spent.Seconds, b.once(ix.command("tour", pins), nil, nil).Seconds), mostTours)
			}
			return []string{fields[1], fields[2], excess, duration(spent.Seconds), overTour}
		})
	}
	if len(excesses) > 0 {
		rounded := math.Round(1000*mean(excesses)) / 1000
		fmt.Printf("\nMean excess: %s. Worst: %s.\n", b.atMost(rounded, meanExcess), b.atMost(slices.Max(excesses), worstExcess))
	}
}
