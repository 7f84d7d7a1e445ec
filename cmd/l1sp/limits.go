package main

import (
	"os"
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

const memoryRemedy = "raise the limit, use fewer --threads, or give the command less to hold"
