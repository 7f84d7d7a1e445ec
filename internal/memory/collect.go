package memory

import "runtime/debug"

// Collect gives back the garbage of a step that dropped about so many bytes, if that is
// much. The collector would otherwise wait until the heap had doubled, and the next step's
// arrays seldom fit into the gaps.
func Collect(bytes int64) {
	const much = 32 << 20
	if bytes >= much {
		debug.FreeOSMemory()
	}
}
