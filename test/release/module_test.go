package release

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/testkit/program"
)

func TestAnotherModuleUsesThePackage(t *testing.T) {
	root := program.Root(t)
	f := folder{t: t, tool: "go", dir: t.TempDir()}
	require.NoError(t, os.CopyFS(f.dir, os.DirFS("testdata/user")))
	// With our own requirements, the module needs nothing that is not at hand.
	requirements := strings.Replace(readFile(t, filepath.Join(root, "go.mod")), "module l1sp", "module user", 1)
	f.write("go.mod", requirements+fmt.Sprintf("\nrequire l1sp v0.0.0\n\nreplace l1sp => %q\n", root))
	f.write("go.sum", readFile(t, filepath.Join(root, "go.sum")))

	linked := f.mustRun("list -deps .")
	assert.Contains(t, linked, "\nl1sp/internal/query\n")
	for _, heavy := range []string{"cobra", "internal/draw", "gonum", "sqlite", "yaml", "image/png"} {
		assert.NotContains(t, linked, heavy)
	}

	race := "-race"
	if cgo, _ := exec.Command("go", "env", "CGO_ENABLED").Output(); strings.TrimSpace(string(cgo)) != "1" {
		require.NotEqual(t, "true", os.Getenv("CI"), "the race detector needs a C compiler")
		t.Log("without a C compiler, the program runs without the race detector")
		race = ""
	}
	assert.Equal(t, "trees ok\nlabels ok\n", f.mustRun("run -buildvcs=false "+race+" ."))
}
