package atomicfile

import (
	"encoding/binary"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

// oldFile returns the path of a file that is alone in its folder.
func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "index")
	require.NoError(t, os.WriteFile(path, []byte("old and long"), 0o640))
	return path
}

func assertFolder(t *testing.T, path string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	got := map[string]string{}
	for _, e := range entries {
		text, err := os.ReadFile(filepath.Join(filepath.Dir(path), e.Name()))
		require.NoError(t, err)
		got[e.Name()] = string(text)
	}
	assert.Equal(t, want, got)
}

func TestWriteReplacesAllOrNothing(t *testing.T) {
	defer func() { Unnamed = true }()
	for _, Unnamed = range []bool{true, false} {
		path := oldFile(t)
		err := Write(path, func(w io.Writer) error {
			require.NoError(t, writeNew(w))
			return io.ErrUnexpectedEOF
		})
		require.ErrorIs(t, err, io.ErrUnexpectedEOF)
		assertFolder(t, path, map[string]string{"index": "old and long"})

		require.NoError(t, Write(path, writeNew))
		assertFolder(t, path, map[string]string{"index": "new"})
	}
}

func TestWhatCannotBeWrittenFailsAtOnce(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{"", dir, dir + "/new/", dir + "/new/index"} {
		_, err := Create(path)
		var fault *fs.PathError
		require.ErrorAs(t, err, &fault, path)
		assert.Equal(t, path, fault.Path)
	}
}

func TestAFileWithoutANameIsWrittenDirectly(t *testing.T) {
	path := oldFile(t)
	f, err := os.Open(path)
	require.NoError(t, err)
	defer f.Close()
	require.NoError(t, os.Remove(path))

	require.NoError(t, Write(procPath(f), writeNew))
	text, err := io.ReadAll(f)
	require.NoError(t, err)
	assert.Equal(t, "new", string(text))
	assertFolder(t, path, map[string]string{})
}

// accessList returns a list by which the owner and one named user may read and
// write, and the group may not.
func accessList() []byte {
	const version, owner, user, group, mask, others = 2, 0x01, 0x02, 0x04, 0x10, 0x20
	const readWrite, nobody = 6, 1<<32 - 1
	type entry struct {
		Tag, Rights uint16
		ID          uint32
	}
	list, _ := binary.Append([]byte{version, 0, 0, 0}, binary.LittleEndian, []entry{
		{owner, readWrite, nobody}, {user, readWrite, uint32(os.Getuid())},
		{group, 0, nobody}, {mask, readWrite, nobody}, {others, 0, nobody},
	})
	return list
}

func TestTheAccessListStaysAsItWas(t *testing.T) {
	with, without := oldFile(t), oldFile(t)
	if err := unix.Setxattr(with, posixList, accessList(), 0); err != nil {
		t.Skipf("the file system has no access control lists: %v", err)
	}
	require.NoError(t, unix.Setxattr(filepath.Dir(without), "system.posix_acl_default", accessList(), 0))
	require.NoError(t, Write(with, writeNew))
	require.NoError(t, Write(without, writeNew))

	list := make([]byte, 100)
	size, err := unix.Getxattr(with, posixList, list)
	require.NoError(t, err)
	assert.Equal(t, accessList(), list[:size])
	_, err = unix.Getxattr(without, posixList, list)
	assert.ErrorIs(t, err, unix.ENODATA)
}

func TestStickyForbids(t *testing.T) {
	info := func(mode fs.FileMode, owner uint32) fs.FileInfo {
		info, err := fstest.MapFS{"x": {Mode: mode, Sys: &syscall.Stat_t{Uid: owner}}}.Stat("x")
		require.NoError(t, err)
		return info
	}
	sticky, plain, file := info(fs.ModeSticky|0o777, 1), info(0o777, 1), info(0o666, 2)
	assert.True(t, stickyForbids(sticky, file, 3))
	assert.False(t, stickyForbids(plain, file, 3))
	for user := range 3 {
		assert.False(t, stickyForbids(sticky, file, user), "root and the two owners may")
	}
}

func TestDescriptorOfANamedFileSeesTheResult(t *testing.T) {
	dir := t.TempDir()
	held, err := os.Create(filepath.Join(dir, "held"))
	require.NoError(t, err)
	defer held.Close()
	link := filepath.Join(dir, "link")
	require.NoError(t, os.Symlink(procPath(held), link))
	for _, path := range []string{procPath(held), "/dev/fd/" + filepath.Base(procPath(held)), link, procPath(held)} {
		require.NoError(t, Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, path)
			return err
		}))
		got, err := io.ReadAll(io.NewSectionReader(held, 0, 1<<10))
		require.NoError(t, err)
		assert.Equal(t, path, string(got))
	}
}
