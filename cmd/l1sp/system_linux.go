package main

import (
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe raises the capacity of f, if it is a pipe. The default of 64 KiB
// holds less than one chunk, and has both ends sleep and wake in turns.
func widenPipe(f *os.File) {
	const size = 1 << 20 // the most that is granted without privileges
	if conn, err := f.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { _, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, size) }) // only a hint
	}
}
