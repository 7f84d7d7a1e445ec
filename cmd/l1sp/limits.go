package main

import (
	"os"
	"runtime"
	"runtime/debug"

	"l1sp/internal/memory"
)

// heedMemory holds the process to the memory that it may have. The commands
// check before their large allocations; this deals with garbage, and with what
// those checks do not foresee.
func heedMemory() {
	if free := memory.Available(); free > 0 {
		// Garbage must not push a job that fits over the limit. A lower GOMEMLIMIT stays.
		ceiling := memory.InUse() + free/10*9
		debug.SetMemoryLimit(min(ceiling, debug.SetMemoryLimit(-1)))
	}
	go func() {
		if err := memory.Watch(); err != nil {
			ending.Lock()
			warn("%v; %s", err, memoryRemedy)
			os.Exit(statusFailed)
		}
	}()
}

// delayCollecting moves the first collection of garbage from 4 MiB to 16 MiB, unless GOGC is set.
// A short run then has none, which would take a tenth of its time.
func delayCollecting() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(400)
		runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}

const memoryRemedy = "raise the limit, use fewer --threads, or give the command less to hold"
