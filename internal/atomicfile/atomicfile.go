// Package atomicfile replaces a file so that readers see all of the old one or
// all of the new one, whatever happens in between. The bytes go to a temporary
// file beside it, which is renamed at the end. What has no name to replace, such
// as a pipe or a device, is written directly. So is the file behind a descriptor, as
// in /dev/fd/3, since whoever holds that would never see a new file.
//
// The package changes no setting of the process, and so handles no signals.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
)

// Write replaces the file at path with what write writes. If write fails, the
// old file stays and its error is returned. Other errors are *fs.PathError.
func Write(path string, write func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := write(f); err != nil {
		return err
	}
	return f.Commit()
}

// A File is the new content of a path, until Commit puts it in place.
type File struct {
	path   string // as the caller gave it
	file   *os.File
	target string // the path to replace; empty if file is written directly
	size   int64  // of what was written

	mu        sync.Mutex // keeps Discard from racing a rename
	temp      string     // the name of the temporary file, while it has one
	discarded bool
}

// Create prepares to replace the file at path, which need not exist. It fails
// at once where Commit is bound to, so call it before any costly work. The new
// file gets the owner and the access rights of the old.
func Create(path string) (*File, error) {
	f := &File{path: path}
	if err := f.open(); err != nil {
		f.Discard()
		return nil, f.fault(err)
	}
	return f, nil
}

func (f *File) open() error {
	old, err := os.Stat(f.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if old != nil {
		// A file that the user may not change is not replaced either.
		if f.file, err = os.OpenFile(f.path, os.O_WRONLY, 0); err != nil {
			return err
		}
		if !old.Mode().IsRegular() {
			return nil
		}
	}
	target, err := followLinks(f.path)
	if old != nil {
		if isDescriptor(target) || !isNameOf(target, old) {
			return nil
		}
		f.file.Close()
		err = checkReplaceable(target, old)
	}
	if err != nil {
		return err
	}
	f.target = target
	if err := f.createTemp(); err != nil {
		return err
	}
	if old != nil {
		copyAccess(f.file, target, old)
	}
	return nil
}

// isDescriptor reports whether a path, whose folder has no links, names a descriptor.
func isDescriptor(path string) bool {
	dir := filepath.Dir(path)
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd"
}

func isNameOf(path string, file fs.FileInfo) bool {
	info, err := os.Stat(path)
	return err == nil && os.SameFile(info, file)
}

// Unnamed tells whether to use a temporary file without a name where the system
// has such, so that not even SIGKILL leaves it behind. Tests on Linux clear it
// to go the way of the other systems.
var Unnamed = true

func (f *File) createTemp() error {
	if Unnamed {
		if f.file = openUnnamed(filepath.Dir(f.target)); f.file != nil {
			return nil
		}
	}
	return f.nameTemp(func(temp string) (err error) {
		f.file, err = os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
}

// nameTemp has create make a file of a new name beside the target.
func (f *File) nameTemp(create func(temp string) error) error {
	temp := filepath.Join(filepath.Dir(f.target), fmt.Sprintf(".l1sp-%016x.tmp", rand.Uint64()))
	if err := create(temp); err != nil {
		return err
	}
	f.temp = temp
	return nil
}

// followLinks returns the path that writing to name would reach, or the descriptor on the
// way there. It need not exist.
func followLinks(name string) (string, error) {
	const maxLinks = 40
	for range maxLinks {
		dir, base := filepath.Split(name)
		if base == "" {
			return "", syscall.EISDIR
		}
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", err
		}
		name = filepath.Join(dir, base)
		link, err := os.Readlink(name)
		if err != nil || isDescriptor(name) {
			return name, nil //nolint:nilerr // what is no link is the end of the chain
		}
		name = link
		if !filepath.IsAbs(link) {
			name = dir + string(filepath.Separator) + link // Join would resolve ".." by text
		}
	}
	return "", syscall.ELOOP
}

// fault names the caller's path in an error, in place of the temporary file's.
func (f *File) fault(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return &fs.PathError{Op: "write", Path: f.path, Err: err}
}

// Fd returns the descriptor that Write writes to.
func (f *File) Fd() uintptr { return f.file.Fd() }

func (f *File) Write(b []byte) (int, error) {
	n, err := f.file.Write(b)
	f.size += int64(n)
	if err != nil {
		return n, f.fault(err)
	}
	return n, nil
}

// Commit puts the new file in the place of the old.
func (f *File) Commit() error {
	finish := f.replace
	if f.target == "" {
		finish = f.closeDirect
	}
	if err := finish(); err != nil {
		return f.fault(err)
	}
	return nil
}

// closeDirect ends a file that was written directly, and may have been longer.
func (f *File) closeDirect() error {
	if info, err := f.file.Stat(); err == nil && info.Mode().IsRegular() {
		if err := f.file.Truncate(f.size); err != nil {
			return err
		}
	}
	return f.file.Close()
}

func (f *File) replace() error {
	// The bytes must be on the disk before the name points to them.
	if err := f.file.Sync(); err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.discarded {
		return fs.ErrClosed
	}
	if f.temp == "" {
		if err := f.nameTemp(func(temp string) error { return linkUnnamed(f.file, temp) }); err != nil {
			return err
		}
	}
	if err := f.file.Close(); err != nil {
		return err
	}
	if err := os.Rename(f.temp, f.target); err != nil {
		return err
	}
	f.temp = ""
	return nil
}

// Discard drops whatever was not committed. It may follow Commit, and may be
// called from another goroutine at any time.
func (f *File) Discard() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.discarded = true
	f.file.Close() // first, since Windows cannot remove an open file
	if f.temp != "" {
		_ = os.Remove(f.temp)
		f.temp = ""
	}
}
