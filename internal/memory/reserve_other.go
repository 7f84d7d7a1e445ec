//go:build !linux

package memory

// canMap refuses only what no machine holds; elsewhere there is no cheap probe.
func canMap(size int64) bool { return size < beyondAnyMachine }
