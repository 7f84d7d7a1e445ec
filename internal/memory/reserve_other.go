//go:build !linux

package memory

// canMap refuses only what no machine holds; elsewhere there is no cheap probe.
func canMap(size int) bool { return int64(size) < 1<<40 }

func adviseHugePages([]byte) {}
