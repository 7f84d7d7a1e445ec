package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"

	"golang.org/x/sys/unix"
)

// openUnnamed returns a new file in dir that has no name yet, or nil.
func openUnnamed(dir string) *os.File {
	f, err := os.OpenFile(dir, os.O_WRONLY|unix.O_TMPFILE, 0o666)
	if err != nil {
		return nil
	}
	// Without /proc, the file could never be given a name.
	if _, err := os.Stat(procPath(f)); err != nil {
		f.Close()
		return nil
	}
	return f
}

func linkUnnamed(f *os.File, name string) error {
	return unix.Linkat(unix.AT_FDCWD, procPath(f), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}

func procPath(f *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(f.Fd())) }

// The extended attributes that hold access control lists.
const (
	posixList = "system.posix_acl_access"
	nfsList   = "system.nfs4_acl"
)

// copyAccessList gives f the access control list of the file at path, and none
// if that has none. It reports false if there is a list that f did not get.
func copyAccessList(f *os.File, path string) bool {
	const maxAttribute = 64 << 10
	list := make([]byte, maxAttribute)
	for _, name := range []string{posixList, nfsList} {
		if size, err := unix.Getxattr(path, name, list); err == nil {
			return unix.Fsetxattr(int(f.Fd()), name, list[:size], 0) == nil
		}
	}
	_ = unix.Fremovexattr(int(f.Fd()), posixList) // one that the folder handed down
	return true
}

// checkAttributes refuses a file that no rename can replace, though it can be written.
func checkAttributes(path string) error {
	has := func(path string, attribute uint64) bool {
		var stat unix.Statx_t
		return unix.Statx(unix.AT_FDCWD, path, 0, 0, &stat) == nil && stat.Attributes&attribute != 0
	}
	if has(path, unix.STATX_ATTR_MOUNT_ROOT) {
		return errors.New("the file is a mount point, which cannot be replaced; mount its folder instead")
	}
	if has(filepath.Dir(path), unix.STATX_ATTR_APPEND) {
		return unix.EPERM
	}
	return nil
}
