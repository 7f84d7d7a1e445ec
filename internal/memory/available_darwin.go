package memory

import "golang.org/x/sys/unix"

// available returns the bytes that the process may still take, or 0 if unknown.
// macOS compresses and evicts on demand, so its count of free pages says
// little; three quarters of the machine leave room for the rest.
func available() int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 0
	}
	return int64(total / 4 * 3)
}
