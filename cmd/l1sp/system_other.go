//go:build !linux

package main

import "os"

// widenPipe does nothing: only on Linux can the capacity of a pipe be set.
func widenPipe(*os.File) {}
