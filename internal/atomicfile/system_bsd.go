//go:build unix && !linux

package atomicfile

import "os"

// These systems show access control lists and attributes only to C.

func copyAccessList(*os.File, string) bool { return true }
func checkAttributes(string) error         { return nil }
