package docs

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/testkit/program"
)

const root = "../.."

// optionalTools finds the programs that the tests can do without.
var optionalTools = regexp.MustCompile(`(?:^|[\s|;(])(python3|jq|parallel|ogr2ogr|gdaltransform)\s`)

// allPages returns the paths of the pages, from the root.
func allPages(t *testing.T) []string {
	var pages []string
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/internals/*.md", "testdata/*.md"} {
		found, err := fs.Glob(os.DirFS(root), pattern)
		require.NoError(t, err)
		pages = append(pages, found...)
	}
	require.Contains(t, pages, "docs/recipes.md")
	return pages
}

func TestPages(t *testing.T) {
	need(t, "sh")
	bin := filepath.Dir(program.Build(t))
	for _, page := range allPages(t) {
		text, err := os.ReadFile(filepath.Join(root, page))
		require.NoError(t, err)
		blocks, err := parseBlocks(string(text))
		require.NoError(t, err, page)
		if len(blocks) == 0 {
			assert.NotContains(t, []string{"README.md", "docs/recipes.md", "docs/draw.md"}, page, "the page has no console block")
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join(root, "testdata"))))
			require.NoError(t, os.MkdirAll(filepath.Join(dir, "docs", "img"), 0o755))
			require.NoError(t, os.CopyFS(filepath.Join(dir, "bin"), os.DirFS(bin)))
			for i, block := range blocks {
				t.Run(fmt.Sprint("block", i+1), func(t *testing.T) { runBlock(t, dir, page, block) })
			}
		})
	}
}

// need ends a test that lacks a tool.
func need(t *testing.T, tool string) {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatalf("%s is not installed, and with CI=true nothing is skipped", tool)
		}
		t.Skipf("%s is not installed", tool)
	}
}

func runBlock(t *testing.T, dir, page string, block []step) {
	for _, s := range block {
		for _, m := range optionalTools.FindAllStringSubmatch(s.command, -1) {
			need(t, m[1])
		}
	}
	// A conversation over pipes that goes wrong would wait for ever.
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	for _, s := range block {
		var stderr strings.Builder
		cmd := exec.CommandContext(ctx, "sh", "-c", s.command)
		cmd.Dir, cmd.Stderr, cmd.WaitDelay = dir, &stderr, 10*time.Second
		cmd.Env = append(os.Environ(), "LC_ALL=C", "PARALLEL_HOME="+dir,
			"PATH="+filepath.Join(dir, "bin")+string(filepath.ListSeparator)+os.Getenv("PATH"))
		stdout, err := cmd.Output()
		require.NoError(t, err, "%s:%d: %s%s", page, s.line, s.command, &stderr)
		assert.Equal(t, s.output, string(stdout), "%s:%d: %s%s", page, s.line, s.command, &stderr)
	}
}
