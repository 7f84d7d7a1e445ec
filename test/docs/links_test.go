package docs

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	codeSpan    = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ +(.*?)\r?$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors returns the names that GitHub gives to a page's headings.
func anchors(page string) (names []string) {
	seen := map[string]int{}
	for _, found := range heading.FindAllStringSubmatch(fencedBlock.ReplaceAllString(page, ""), -1) {
		name := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-")
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprint(name, "-", seen[name]-1)
		}
		names = append(names, name)
	}
	return names
}

// relativeLinks returns the targets of a page's links and pictures that lie in the project.
func relativeLinks(t *testing.T, files fs.FS, page string) (targets []string) {
	text, err := fs.ReadFile(files, page)
	require.NoError(t, err)
	prose := codeSpan.ReplaceAllString(fencedBlock.ReplaceAllString(string(text), ""), "")
	for _, found := range link.FindAllStringSubmatch(prose, -1) {
		if !strings.Contains(found[1], "://") {
			targets = append(targets, found[1])
		}
	}
	return targets
}

func brokenLinks(t *testing.T, files fs.FS, page string) []string {
	return slices.DeleteFunc(relativeLinks(t, files, page), func(target string) bool {
		file, anchor, hasAnchor := strings.Cut(target, "#")
		if file == "" {
			file = path.Base(page)
		}
		file = path.Join(path.Dir(page), file)
		if !hasAnchor {
			_, err := fs.Stat(files, file)
			return err == nil
		}
		text, err := fs.ReadFile(files, file)
		return err == nil && slices.Contains(anchors(string(text)), anchor)
	})
}

func TestLinksResolve(t *testing.T) {
	for _, page := range allPages(t) {
		assert.Empty(t, brokenLinks(t, os.DirFS(root), page), page)
	}
}

func TestEveryPageIsListed(t *testing.T) {
	for index, pattern := range map[string]string{"README.md": "docs/*.md", "docs/internals/README.md": "docs/internals/*.md"} {
		listed := []string{index}
		for _, target := range relativeLinks(t, os.DirFS(root), index) {
			listed = append(listed, path.Join(path.Dir(index), target))
		}
		pages, err := fs.Glob(os.DirFS(root), pattern)
		require.NoError(t, err)
		assert.Subset(t, listed, pages, index)
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	files := fstest.MapFS{
		"top.md": {Data: []byte("# A robot's `--map`\n## Twice\n## Twice\n```\n# comment\n```\n")},
		"docs/page.md": {Data: []byte("# Here\n[a](#here) [b](../top.md#a-robots---map) [c](../top.md#twice-1) [d](../top.md) " +
			"[e](https://example.com/) `[f](code)` [g](#there) ![h](none.svg) [`i`](../top.md#comment) [j](top.md)")},
	}
	assert.Equal(t, []string{"#there", "none.svg", "../top.md#comment", "top.md"}, brokenLinks(t, files, "docs/page.md"))
}
