// Package program compiles the l1sp command for tests that run it as a user does.
package program

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Root returns the folder of the module. It also makes the test depend on every
// source file there: go test repeats a cached result unless a file that the test
// itself looked at has changed.
func Root(t *testing.T) string {
	goMod, err := exec.Command("go", "env", "GOMOD").Output()
	require.NoError(t, err)
	root := filepath.Dir(strings.TrimSpace(string(goMod)))
	require.NoError(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case path != root && entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
			return filepath.SkipDir
		case strings.HasSuffix(path, ".go") || strings.HasSuffix(path, ".s"):
			_, err = os.Stat(path)
		}
		return err
	}))
	return root
}

// Emulator returns the program through which a binary that the tests compile must
// be run, or "". It is the one that go test itself is given, as in
//
//	GOARCH=arm64 GOFLAGS=-exec=qemu-aarch64 make test
func Emulator() string {
	for flag := range strings.FieldsSeq(os.Getenv("GOFLAGS")) {
		if emulator, ok := strings.CutPrefix(flag, "-exec="); ok {
			return emulator
		}
	}
	return ""
}

// Build returns the path of a new l1sp binary, which is alone in its folder.
func Build(t *testing.T) string {
	binary := filepath.Join(t.TempDir(), "l1sp")
	if runtime.GOOS == "windows" {
		binary += ".exe"
	}
	compiled := binary
	if emulator := Emulator(); emulator != "" {
		compiled = filepath.Join(t.TempDir(), "l1sp")
		script := fmt.Appendf(nil, "#!/bin/sh\nexec '%s' '%s' \"$@\"\n", emulator, compiled)
		require.NoError(t, os.WriteFile(binary, script, 0o755))
	}
	build := exec.Command("go", "build", "-buildvcs=false", "-o", compiled, "./cmd/l1sp")
	build.Dir = Root(t)
	output, err := build.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return binary
}
