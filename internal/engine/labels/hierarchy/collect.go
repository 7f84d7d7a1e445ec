package hierarchy

import "runtime"

// Collect frees the garbage of a step that dropped about so many bytes, if that is
// much. The collector would otherwise wait until the heap had doubled.
func Collect(bytes int) {
	const much = 32 << 20
	if bytes >= much {
		runtime.GC()
	}
}
