package main

import (
	"fmt"
	"os/exec"
	"slices"
)

// sideBySideMethod describes sideBySide for the caption of a table.
const sideBySideMethod = "Jobs of one thread start together on one processor, and their processor times are compared. Other jobs take turns."

// sideBySide returns the mean cost of each command, for ratios near 1. A shared machine changes
// its speed by up to a half within seconds, which no number of turns evens out. Commands that
// run at once on one processor all meet the same spells, so their processor times compare to
// within a few percent. Those that use several threads, and all without taskset, take turns.
func (b *bench) sideBySide(runs int, commands ...command) []cost {
	taskset, err := exec.LookPath("taskset")
	threads := slices.Index(commands[0], "--threads")
	if err != nil || threads < 0 || commands[0][threads+1] != "1" {
		return b.fastest(runs, commands...)
	}
	means := make([]cost, len(commands))
	for run := 1; run <= runs && (run == 1 || float64(run)*means[0].Seconds < patience); run++ {
		var started []func() cost
		for i, c := range commands {
			started = append(started, b.start(command{taskset, "-c", "0"}, c, fmt.Sprint("cost", i), nil, nil))
		}
		for i, await := range started {
			spent, mean := await(), &means[i]
			mean.Seconds += (spent.ProcessorSeconds - mean.Seconds) / float64(run)
			mean.PeakBytes = spent.PeakBytes
		}
	}
	return means
}
