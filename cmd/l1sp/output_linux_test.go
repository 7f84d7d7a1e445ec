package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestWriteErrorIsStatus2(t *testing.T) {
	s := newShell(t)
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	require.NoError(t, err)
	defer full.Close()
	for _, line := range []string{
		"query room.idx", "query room.idx --format geojson", "sample room.idx -n 1", "info room.idx", "build room.json -o -", "--help",
	} {
		cmd := s.command(line)
		cmd.Stdin, cmd.Stdout = strings.NewReader("0 0 1 1\n"), full
		assert.Equal(t, result{statusFailed, "", "l1sp: standard output: cannot write: no space left on device\n"}, s.finish(cmd), line)
	}
}

func TestOutputWithANamedTemporaryFile(t *testing.T) {
	t.Setenv(namedTemp, "1")
	t.Run("failed", TestFailedBuildKeepsTheOldIndex)
	t.Run("interrupted", TestInterruptedBuildKeepsTheOldIndex)
	t.Run("links", TestOutputKeepsLinksAndPermissions)
}

func TestFailedBuildKeepsTheOldIndex(t *testing.T) {
	s := newShell(t)
	s.write("room.idx", "old")
	assert.Equal(t, statusFailed, s.run("[[[0,0]]]", "build - -o room.idx").status)

	// A limit on the size of files stands in for a full disk.
	cmd := s.command("build room.json -o room.idx")
	sh, err := exec.LookPath("sh")
	require.NoError(t, err)
	cmd.Path, cmd.Args = sh, append([]string{"sh", "-c", `ulimit -f 0; exec "$@"`, "sh"}, cmd.Args...)
	r := s.finish(cmd)
	assert.Equal(t, statusFailed, r.status)
	assert.Contains(t, r.stderr, "room.idx: cannot write")

	assert.Equal(t, "old", s.read("room.idx"))
	assert.Equal(t, []string{"room.idx", "room.json"}, s.files())
}

func TestInterruptedBuildKeepsTheOldIndex(t *testing.T) {
	s := newShell(t)
	s.write("room.idx", "old")
	signals := []syscall.Signal{syscall.SIGTERM}
	if f, err := os.OpenFile(s.dir, os.O_WRONLY|unix.O_TMPFILE, 0o666); err == nil && f.Close() == nil && os.Getenv(namedTemp) == "" {
		signals = append(signals, syscall.SIGKILL)
	}
	for _, sig := range signals {
		cmd := s.command("build - -o room.idx")
		in, err := cmd.StdinPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		// This is more than a pipe holds, so the output is open once it is written.
		_, err = in.Write([]byte("[" + strings.Repeat(" \n", 1<<20)))
		require.NoError(t, err)
		require.NoError(t, cmd.Process.Signal(sig))
		require.Error(t, cmd.Wait())
		assert.Equal(t, sig, cmd.ProcessState.Sys().(syscall.WaitStatus).Signal())
		assert.Equal(t, "old", s.read("room.idx"))
		assert.Equal(t, []string{"room.idx", "room.json"}, s.files())
	}
}

func TestOutputKeepsLinksAndPermissions(t *testing.T) {
	s := newShell(t)
	want := s.read("room.idx")
	require.NoError(t, os.Mkdir(s.path("sub"), 0o755))
	require.NoError(t, os.Symlink("../new.idx", s.path("sub/link")))
	s.ok("", "build room.json -o sub/link")
	assert.Equal(t, want, s.read("new.idx"))

	s.write("new.idx", "old")
	require.NoError(t, os.Chmod(s.path("new.idx"), 0o640))
	s.ok("", "build room.json -o sub/link")
	assert.Equal(t, want, s.read("new.idx"))
	info, err := os.Stat(s.path("new.idx"))
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o640), info.Mode())
}

func TestOutputNeverReplacesAnInput(t *testing.T) {
	s := newShell(t)
	require.NoError(t, os.Link(s.path("room.json"), s.path("hard")))
	require.NoError(t, os.Symlink("room.json", s.path("soft")))
	stdin, err := os.Open(s.path("room.json"))
	require.NoError(t, err)
	defer stdin.Close()
	for _, line := range []string{"build room.json -o hard", "build room.json -o soft", "build - -o room.json"} {
		cmd := s.command(line)
		cmd.Stdin = stdin
		assert.Contains(t, s.finish(cmd).stderr, "would overwrite the input", line)
	}
	assert.Equal(t, room, s.read("room.json"))
}

func TestOutputWritesIntoWhatIsNoRegularFile(t *testing.T) {
	fifo := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, syscall.Mkfifo(fifo, 0o600))
	got := make(chan []byte)
	go func() {
		b, _ := os.ReadFile(fifo)
		got <- b
	}()
	out, err := createOutput(fifo)
	require.NoError(t, err)
	defer out.discard()
	_, err = out.Write([]byte("bytes"))
	require.NoError(t, err)
	require.NoError(t, out.commit())
	assert.Equal(t, "bytes", string(<-got))
}

func TestOutputToAFileWithoutAName(t *testing.T) {
	s := newShell(t)
	nameless, err := os.Create(s.path("deleted"))
	require.NoError(t, err)
	defer nameless.Close()
	require.NoError(t, os.Remove(nameless.Name()))
	cmd := s.command("build room.json -o /dev/fd/3")
	cmd.ExtraFiles = []*os.File{nameless}
	assert.Zero(t, s.finish(cmd).status)
	written, err := io.ReadAll(nameless)
	require.NoError(t, err)
	assert.Equal(t, s.read("room.idx"), string(written))
	assert.Equal(t, []string{"room.idx", "room.json"}, s.files())
}

func TestOnWindowsNoDeviceIsStandardOutput(t *testing.T) {
	null, err := os.Open(os.DevNull)
	require.NoError(t, err)
	defer null.Close()
	info, err := null.Stat()
	require.NoError(t, err)
	assert.True(t, isSameOutput(info, null, "linux"))
	assert.False(t, isSameOutput(info, null, "windows"))
}
