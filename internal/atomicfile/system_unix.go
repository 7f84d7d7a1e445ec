//go:build unix

package atomicfile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// copyAccess gives f the owner, the group and the rights of the old file at
// path, as far as the user may. A file system without them refuses, and nothing
// is lost.
func copyAccess(f *os.File, path string, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && f.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = f.Chown(-1, int(stat.Gid))
	}
	_ = f.Chmod(old.Mode().Perm())
	if !copyAccessList(f, path) {
		// Beside a list, the group's bits are the list's mask, and not the group's rights.
		_ = f.Chmod(old.Mode().Perm() &^ 0o070)
	}
}

// checkReplaceable returns the error that a rename onto the old file at path would.
func checkReplaceable(path string, old fs.FileInfo) error {
	folder, err := os.Stat(filepath.Dir(path))
	if err != nil {
		return err
	}
	if stickyForbids(folder, old, os.Geteuid()) {
		return fmt.Errorf("%w: in a sticky folder, only its owner may replace a file", syscall.EPERM)
	}
	return checkAttributes(path)
}

// stickyForbids reports whether the sticky bit of a folder, which /tmp has,
// keeps a user from replacing a file in it.
func stickyForbids(folder, file fs.FileInfo, user int) bool {
	owns := func(info fs.FileInfo) bool {
		stat, ok := info.Sys().(*syscall.Stat_t)
		return !ok || int(stat.Uid) == user
	}
	const root = 0
	return folder.Mode()&fs.ModeSticky != 0 && user != root && !owns(folder) && !owns(file)
}
