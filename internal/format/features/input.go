package features

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"l1sp/internal/format/text"
)

// An Input is a file whose first bytes have been looked at.
type Input struct {
	// Name starts every message, and leads to the files beside this one.
	Name string
	// Reader gives all the bytes, unpacked from gzip or zstd, and Head is their start.
	io.Reader
	Head []byte
	// Size is the number of those bytes, or 0 if it is not known yet.
	Size int64

	file io.ReaderAt // nil if the bytes can be read only in order
}

// Sniff looks at the first bytes of r, and waits for none beyond its first line.
func Sniff(name string, r io.Reader) (*Input, error) {
	size, file := sizeOf(r)
	head, all, packed, err := text.Unpack(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if packed {
		size, file = 0, nil
	}
	return &Input{Name: name, Reader: all, Head: head, Size: size, file: file}, nil
}

// sizeOf returns the size of r and its random access, if it is a regular file that
// stands at its start.
func sizeOf(r io.Reader) (int64, io.ReaderAt) {
	file, ok := r.(interface {
		fs.File
		io.ReaderAt
		io.Seeker
	})
	if !ok {
		return 0, nil
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0, nil
	}
	if at, err := file.Seek(0, io.SeekCurrent); err != nil || at != 0 {
		return 0, nil
	}
	return info.Size(), file
}

// ReadAll returns all the bytes, unless they are more than limit.
func (in *Input) ReadAll(limit int64) ([]byte, error) {
	if in.Size > limit {
		return nil, text.TooLong(limit)
	}
	return text.ReadBytes(in, limit, in.Size)
}

// randomAccess returns the bytes for reading in any order, from memory if need be.
func (in *Input) randomAccess() (*io.SectionReader, error) {
	if in.file != nil {
		return io.NewSectionReader(in.file, 0, in.Size), nil
	}
	data, err := in.ReadAll(MaxSize)
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

// realPath returns the path of the file behind any links, or "" unless it is a file of
// the operating system.
func (in *Input) realPath() string {
	file, ok := in.file.(fs.File)
	if !ok {
		return ""
	}
	opened, openedErr := file.Stat()
	resolved, linkErr := filepath.EvalSymlinks(in.Name)
	named, namedErr := os.Stat(resolved)
	absolute, absErr := filepath.Abs(resolved)
	if cmp.Or(openedErr, linkErr, namedErr, absErr) != nil || !os.SameFile(opened, named) {
		return ""
	}
	return absolute
}

// logsIn opens the files that SQLite keeps beside a database, which is where the links
// to it lead.
func (in *Input) logsIn(files fs.FS) companions {
	const mostLinks = 40
	name := in.Name
	for range mostLinks {
		target, err := fs.ReadLink(files, name)
		if err != nil {
			break
		}
		name = path.Join(path.Dir(name), target)
	}
	if resolved := in.realPath(); resolved != "" {
		files, name = OS{}, resolved
	}
	return func(suffix string) (fs.File, error) {
		if info, err := fs.Stat(files, name+suffix); err != nil || info.Size() == 0 {
			return nil, nil //nolint:nilerr // SQLite too takes such a file for missing
		}
		return files.Open(name + suffix)
	}
}

// OS opens files by the names that the operating system takes. Unlike os.DirFS,
// it takes absolute ones, and those with "..".
type OS struct{}

// Stat describes a file without opening it, which for a pipe would wait.
func (OS) Stat(name string) (fs.FileInfo, error) { return os.Stat(name) }

// Open opens a file for reading.
func (OS) Open(name string) (fs.File, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	return f, nil
}

// SplitLayer cuts a name such as "site.gpkg:walls" into those of a file and a layer,
// unless a file has the whole name.
func SplitLayer(files fs.FS, name string) (file, layer string) {
	for _, extension := range []string{".gpkg", ".zip", ".shz", ".tmx", ".tmj", ".json"} {
		for end := len(extension); end < len(name); end++ {
			if name[end] != ':' || !strings.EqualFold(name[end-len(extension):end], extension) {
				continue
			}
			if _, err := fs.Stat(files, name); err != nil {
				return name[:end], name[end+1:]
			}
		}
	}
	return name, ""
}
