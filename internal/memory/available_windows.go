package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// available returns the bytes that the process may still take, or 0 if unknown.
func available() int64 {
	// MEMORYSTATUSEX
	var status struct {
		length, load                                       uint32
		physical, availablePhysical, pageFile, commitSpace uint64
		_                                                  [3]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return 0
	}
	return int64(min(status.availablePhysical, status.commitSpace))
}
