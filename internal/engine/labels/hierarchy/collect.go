package hierarchy

import (
	"runtime"
	"runtime/debug"
)

// Collect frees the garbage of a step that dropped about so many bytes, if that is
// much. The collector would otherwise wait until the heap had doubled.
func Collect(bytes int) {
	const much = 32 << 20
	if bytes >= much {
		runtime.GC()
	}
}

// release is Collect before a step that needs arrays larger than those dropped. They
// would not fit the gaps, so the gaps go back to the system.
func release(bytes int) {
	const much = 32 << 20
	if bytes >= much {
		debug.FreeOSMemory()
	}
}
