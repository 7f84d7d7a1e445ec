package atomicfile

import (
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// copyAccess gives f the access control list of the old file at path. If that
// fails, f keeps the list of its folder.
func copyAccess(f *os.File, path string, _ fs.FileInfo) {
	old, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	if err != nil || old == nil {
		return
	}
	list, _, err := old.DACL()
	if err != nil {
		return
	}
	what := windows.SECURITY_INFORMATION(windows.DACL_SECURITY_INFORMATION)
	if control, _, err := old.Control(); err == nil && control&windows.SE_DACL_PROTECTED != 0 {
		what |= windows.PROTECTED_DACL_SECURITY_INFORMATION // inherits nothing from the folder
	}
	_ = windows.SetNamedSecurityInfo(f.Name(), windows.SE_FILE_OBJECT, what, nil, nil, list, nil)
}

func checkReplaceable(string, fs.FileInfo) error { return nil }
