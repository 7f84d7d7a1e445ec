package release

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A comparison holds a step against the release's. Output must be the same to
// the byte, with these exceptions:
//   - A path may be another of the same length. Where fewest bends are exact, it has as many.
//   - info and --stats may say more, and --stats may count otherwise.
//   - Messages may be worded anew, but name the same lines. newWarnings lists those that may be added.
//   - A fresh index has its own version and sizes.
//   - In a fresh index, a point that only the clearance blocks no longer snaps through walls.
type comparison struct {
	release release
	subject subject
	fresh   bool // the index was built by the binary under test
}

func (c comparison) compare(t *testing.T, want, got step) {
	t.Helper()
	has := func(word string) bool { return strings.Contains(want.command, word) }
	if c.fresh && c.release.snapsThroughWalls && has("--snap") && strings.Contains(c.subject.build, "--clearance") {
		return
	}
	if !assert.Equal(t, want.status, got.status, "%v", got) {
		return
	}
	got.stderr = newWarnings.ReplaceAllString(got.stderr, "")
	assert.Equal(t, want.stderr == "", got.stderr == "", "the release said %q, and now: %v", want.stderr, got)
	assert.Equal(t, linesNamed.FindAllString(want.stderr, -1), linesNamed.FindAllString(got.stderr, -1), "%v", got)
	if has("--stats") && want.status != 2 {
		compareStats(t, want, got)
	}
	switch {
	case has("info") && has("--json"):
		c.compareInfoJSON(t, want, got)
	case has("info") && want.status == 0:
		c.compareInfoTable(t, want, got)
	case has("--path"):
		c.comparePaths(t, want, got)
	default:
		assert.Equal(t, want.stdout, got.stdout, want.command)
	}
}

// newWarnings are those that no release gave. They change neither the answers nor the status.
var newWarnings = regexp.MustCompile(`(?m)^l1sp: .*(passed over a nearer part|is cut off from the others).*\n`)

var linesNamed = regexp.MustCompile(`(?m)^l1sp: [^\s:]+:\d+`)

func parseObject(t *testing.T, text string) map[string]json.RawMessage {
	var object map[string]json.RawMessage
	require.NoError(t, json.Unmarshal([]byte(text), &object), text)
	return object
}

func compareStats(t *testing.T, want, got step) {
	lastLine := func(text string) string { return text[strings.LastIndex(strings.TrimSpace(text), "\n")+1:] }
	old, now := parseObject(t, lastLine(want.stderr)), parseObject(t, lastLine(got.stderr))
	for key := range old {
		assert.Contains(t, now, key, want.command)
	}
	assert.Equal(t, old["pairs"], now["pairs"], want.command)
}

// What info says of the file rather than of the map: as keys, and as lines.
var (
	keysOfTheFile  = []string{"format_version", "bytes", "sections", "nodes_g", "nodes_g1", "nodes_grid", "label_entries", "labelled_share"}
	linesOfTheFile = regexp.MustCompile(`^(format version|nodes of|label entries|labelled nodes|size|  )`)
)

func (c comparison) compareInfoJSON(t *testing.T, want, got step) {
	old, now := parseObject(t, want.stdout), parseObject(t, got.stdout)
	for key, value := range old {
		switch {
		case !assert.Contains(t, now, key, want.command):
		case key == "flags":
			flags := parseObject(t, string(now[key]))
			for name, value := range parseObject(t, string(value)) {
				assert.JSONEq(t, string(value), string(flags[name]), "%s: flag %s", want.command, name)
			}
		case !c.fresh || !slices.Contains(keysOfTheFile, key):
			assert.JSONEq(t, string(value), string(now[key]), "%s: %s", want.command, key)
		}
	}
}

func (c comparison) compareInfoTable(t *testing.T, want, got step) {
	unaligned := func(line string) string { return strings.Join(strings.Fields(line), " ") }
	var now []string
	for line := range strings.Lines(got.stdout) {
		now = append(now, unaligned(line))
	}
	for line := range strings.Lines(want.stdout) {
		if !c.fresh || !linesOfTheFile.MatchString(line) {
			assert.Contains(t, now, unaligned(line), want.command)
		}
	}
}

var (
	// A path in WKT or in JSON, as what stands before, between and after its ends.
	wktPath  = regexp.MustCompile(`(LINESTRING \([^,]+, )(?:[^)]+, )?([^,)]+\))`)
	jsonPath = regexp.MustCompile(`(\[\[[^\]]+\],)(?:\[[^\]]+\],)*(\[[^\]]+\]\])`)
	number   = regexp.MustCompile(`-?[\d.]+`)
)

// comparePaths lets paths differ between their ends, if they are equally long.
func (c comparison) comparePaths(t *testing.T, want, got step) {
	path := wktPath
	if strings.Contains(want.command, "json") {
		path = jsonPath
	}
	endsOnly := func(output string) string { return path.ReplaceAllString(output, "$1...$2") }
	if !assert.Equal(t, endsOnly(want.stdout), endsOnly(got.stdout), want.command) {
		return
	}
	slack := 1e-7
	if c.subject.lonLat {
		slack = 1e-3
	}
	countsBends := c.subject.rectilinear && strings.HasPrefix(want.command, "query") && strings.Contains(want.command, "fewest-bends")
	now := path.FindAllString(got.stdout, -1)
	for i, old := range path.FindAllString(want.stdout, -1) {
		length := c.pathLength(t, old)
		assert.InDelta(t, length, c.pathLength(t, now[i]), slack*length, "%s: %s was %s", want.command, now[i], old)
		if countsBends {
			assert.Len(t, number.FindAllString(now[i], -1), len(number.FindAllString(old, -1)), "%s: %s was %s", want.command, now[i], old)
		}
	}
}

func (c comparison) pathLength(t *testing.T, path string) (length float64) {
	var xy []float64
	for _, word := range number.FindAllString(path, -1) {
		v, err := strconv.ParseFloat(word, 64)
		require.NoError(t, err)
		xy = append(xy, v)
	}
	for i := 2; i+1 < len(xy); i += 2 {
		length += c.subject.length(xy[i]-xy[i-2], xy[i+1]-xy[i-1])
	}
	return length
}
