//go:build 386 || arm || mips || mipsle

package memory

// Sizes and offsets of an index are kept in an int, and pass 2 GiB on large maps.
var _ = l1spNeedsA64BitMachine
