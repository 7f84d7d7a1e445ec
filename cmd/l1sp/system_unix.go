//go:build unix

package main

import (
	"errors"
	"io"
	"os"
	"syscall"
)

// mapFile maps a regular file for the rest of the process, which saves a copy.
// build renames a new index into place, so it never changes mapped bytes.
func mapFile(f *os.File) (data []byte, ok bool) {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil, false
	}
	if at, err := f.Seek(0, io.SeekCurrent); err != nil || at != 0 {
		return nil, false
	}
	data, err = syscall.Mmap(int(f.Fd()), 0, int(info.Size()), syscall.PROT_READ, syscall.MAP_PRIVATE)
	return data, err == nil
}

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
