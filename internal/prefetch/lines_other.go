//go:build !amd64 || purego

package prefetch

import "unsafe"

func lines(unsafe.Pointer, uintptr) {}

func line(unsafe.Pointer) {}

func pointed(uintptr, unsafe.Pointer, uintptr, int) {}

func picked(unsafe.Pointer, uintptr, unsafe.Pointer, uintptr, int) {}
