package main

import "l1sp/internal/memory"

// availableMemory returns the bytes that the process may take, or 0 if unknown.
func availableMemory() int64 { return memory.Available() }
