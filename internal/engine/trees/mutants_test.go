package trees

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var mutate = flag.Bool("mutants", false, "run the tests of the divide and conquer on copies with one rule broken")

// A mutant is the source with one rule broken.
type mutant struct{ name, file, sound, broken string }

var mutants = []mutant{
	{"post-order test inverted", "dc.go", "!= d.mirrored", "== d.mirrored"},
	{"post-order test always passes", "dc.go", "n == 1 || d.clockwise(a1, bk, q1)", "true"},
	{"post-order test inverted in the recursion", "dc.go", "d.clockwise(am, b, first), d.clockwise(bm, b, first)", "!d.clockwise(am, b, first), !d.clockwise(bm, b, first)"},
	{"post-order not counted from t", "records.go", " - r.at(q, recordArrays, int(from))", ""},
	{"post-order not mirrored", "dc.go", " != d.mirrored", ""},
	{"V(t) not mirrored", "dc.go", "d.v = d.cw", "d.v = d.ccw"},
	{"run test never prunes", "records.go", "return r.at(q, int(heading)", "return false && r.at(q, int(heading)"},
	{"run test always prunes", "records.go", "return r.at(q, int(heading)", "return true || r.at(q, int(heading)"},
	{"no run test down in the recursion", "dc.go", "am < hi && !d.crossesBottom(am, qm2)", "am < hi"},
	{"no run test left in the recursion", "dc.go", "bm > lo && !d.crossesLeft(bm, qm1)", "bm > lo"},
	{"run test not mirrored", "dc.go", "opposite(d.Along)", "core.South"},
	{"no extra test down on ties", "dc.go", " && (!tie || !d.crossesBottom(m, qm1))", ""},
	{"no extra test left on ties", "dc.go", " && (!tie || !d.crossesLeft(m, qm2))", ""},
	{"q_k sought beyond q_1 only", "dc.go", "qk := q1\n", "qk := q1 + 1\n"},
	{"a pruned half still divides", "dc.go", "case outer:\n\t\td.solve(am+1, hi, first, last, b)", "case outer:\n\t\td.solve(am+1, hi, qm2, last, b)"},
}

// The tests that catch these are named first.
var otherMutants = map[string][]mutant{
	"TestGraphsHaveThePapersSizes": {
		{"G1 is G", "../../core/sketch.go", "func SuperLevel(holes int) int32 {", "func SuperLevel(holes int) int32 {\nif true {\nreturn 1\n}"},
		{"equal levels not skipped", "../../core/graphs.go", "g.skipEqualLevels(space.Side(side), level)", ""},
	},
	"TestTreesArePlanar": {
		{"no one rule for ties", "postorder.go", "if arc.Tag == core.Vertical {", "if (arc.Tag == core.Vertical) == (i%2 == 0) {"},
	},
	"TestRunsAreThoseOnTheMesh": {
		{"runs swept from one side", "runs.go", ", (heading + 3) % 4}", "}"},
		{"runs pass obstacles", "runs.go", "p.step(u, v, arc, 0, depth)", "p.step(u, v, arc, 0, maxRun)"},
	},
}

// These give right answers, but break the query's bound. The tests are those of the package test.
var slowMutants = map[string][]mutant{
	"TestStepsGrowWithTheLogarithm": {
		{"each list is halved whole", "../../space/cascade.go", "end = min(end, first+sampleStride-1)", "first = 0"},
		{"narrow slabs are entered", "../../space/cascade.go", "node.extents = s.newExtents(at)", "_ = node"},
	},
	"TestMethodsAreIdentical/dividing": {
		{"dc scans short staircases", "tables.go", "s.divider.few = 0", ""},
	},
}

const comparison = "TestDivideAndConquer"

func runTests(pattern string, flags ...string) (string, error) {
	args := append([]string{"test", "-count=1", "-vet=off", "-failfast", "-run", pattern}, flags...)
	out, err := exec.Command("go", args...).CombinedOutput()
	return string(out), err
}

func TestComparisonReachesEveryBranch(t *testing.T) {
	if !*mutate {
		t.Skip(`compiles the package again; run by "make mutants"`)
	}
	profile := filepath.Join(t.TempDir(), "cover")
	out, err := runTests(comparison, "-coverprofile", profile)
	require.NoError(t, err, out)
	blocks, err := os.ReadFile(profile)
	require.NoError(t, err)
	require.Contains(t, string(blocks), "/dc.go:")
	assert.Empty(t, regexp.MustCompile(`(?m)/dc\.go:\S+ [1-9]\d* 0$`).FindAllString(string(blocks), -1))
}

func TestComparisonCatchesBrokenRules(t *testing.T) {
	if !*mutate {
		t.Skip(`compiles the package again for each rule; run by "make mutants"`)
	}
	for _, m := range mutants {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			out := m.run(t, comparison)
			require.Contains(t, out, "Not equal", "the comparison gave no wrong answer")
			t.Log(regexp.MustCompile(`seed \d+.*`).FindString(out))
		})
	}
	for test, mutants := range otherMutants {
		for _, m := range mutants {
			t.Run(m.name, func(t *testing.T) {
				t.Parallel()
				require.Contains(t, m.run(t, test), "--- FAIL: "+test)
			})
		}
	}
	for test, mutants := range slowMutants {
		for _, m := range mutants {
			t.Run(m.name, func(t *testing.T) {
				t.Parallel()
				require.Contains(t, m.run(t, test, "l1sp/test"), "--- FAIL: "+test)
			})
		}
	}
}

// run returns the output of some tests on the mutant: those of this package, or of the given ones.
func (m mutant) run(t *testing.T, pattern string, packages ...string) string {
	source, err := os.ReadFile(m.file)
	require.NoError(t, err)
	require.Equal(t, 1, strings.Count(string(source), m.sound), "the mutant no longer fits the source")
	broken := filepath.Join(t.TempDir(), filepath.Base(m.file))
	require.NoError(t, os.WriteFile(broken, []byte(strings.Replace(string(source), m.sound, m.broken, 1)), 0o600))
	replace, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{m.file: broken}})
	require.NoError(t, err)
	overlay := filepath.Join(t.TempDir(), "overlay.json")
	require.NoError(t, os.WriteFile(overlay, replace, 0o600))
	out, _ := runTests(pattern, append([]string{"-overlay", overlay}, packages...)...)
	return out
}
