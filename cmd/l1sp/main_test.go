package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/atomicfile"
	"l1sp/internal/memory"
	"l1sp/internal/testkit/program"
)

// In the environment, asProgram makes the test binary act as l1sp. The others change that program.
const (
	asProgram     = "L1SP_TEST_AS_PROGRAM"
	namedTemp     = "L1SP_TEST_NAMED_TEMP"     // it does without unnamed files
	reportCap     = "L1SP_TEST_REPORT_CAP"     // it first says whether ulimit caps it
	exhaustMemory = "L1SP_TEST_EXHAUST_MEMORY" // under a cap, it allocates without a check
)

var hoard []byte

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		if os.Getenv(namedTemp) != "" {
			atomicfile.Unnamed = false
		}
		if os.Getenv(reportCap) != "" && memory.Capped() {
			fmt.Println("capped")
			os.Exit(0)
		}
		if os.Getenv(exhaustMemory) != "" && memory.Capped() {
			cobra.OnInitialize(func() { hoard = make([]byte, 1<<31-1) })
		}
		main()
	}
	os.Exit(m.Run())
}

// room is 10 by 10, with a pillar from (4, 2) to (6, 8).
const room = `{"boundary": [[0,0],[10,0],[10,10],[0,10]], "holes": [[[4,2],[6,2],[6,8],[4,8]]]}`

// A shell runs the program in a directory that holds room.json and room.idx.
type shell struct {
	t   *testing.T
	dir string
}

func newShell(t *testing.T) shell {
	s := shell{t, t.TempDir()}
	s.write("room.json", room)
	s.ok("", "build room.json -o room.idx")
	return s
}

func (s shell) path(name string) string { return filepath.Join(s.dir, name) }

func (s shell) write(name, text string) {
	require.NoError(s.t, os.WriteFile(s.path(name), []byte(text), 0o644))
}

func (s shell) read(name string) string {
	b, err := os.ReadFile(s.path(name))
	require.NoError(s.t, err)
	return string(b)
}

func (s shell) files() (names []string) {
	entries, err := os.ReadDir(s.dir)
	require.NoError(s.t, err)
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return names
}

func (s shell) command(line string) *exec.Cmd {
	self, err := os.Executable()
	require.NoError(s.t, err)
	args := slices.Concat(strings.Fields(program.Emulator()), []string{self}, strings.Fields(line))
	cmd := exec.CommandContext(s.t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Env = s.dir, append(os.Environ(), asProgram+"=1", "GORACE=atexit_sleep_ms=0")
	return cmd
}

type result struct {
	status         int
	stdout, stderr string
}

func (s shell) finish(cmd *exec.Cmd) result {
	var stdout, stderr strings.Builder
	if cmd.Stderr = &stderr; cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	if err := cmd.Run(); err != nil {
		require.ErrorAs(s.t, err, new(*exec.ExitError))
	}
	return result{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func (s shell) run(stdin, line string) result {
	cmd := s.command(line)
	cmd.Stdin = strings.NewReader(stdin)
	return s.finish(cmd)
}

func (s shell) ok(stdin, line string) result {
	s.t.Helper()
	r := s.run(stdin, line)
	require.Zero(s.t, r.status, "%s: %s", line, r.stderr)
	return r
}

func TestAnswersAndStatuses(t *testing.T) {
	s := newShell(t)
	s.write("pairs", "3 4 7 4\n")
	s.write("points", "3 4\n7 4\n")
	assert.Equal(t, result{0, "8\n2\n8\n", ""}, s.run("0 0 1 1", "query room.idx pairs - pairs"))
	assert.Equal(t, result{0, "8\n", ""}, s.run(s.read("room.idx"), "query - pairs --method dc"))
	assert.Equal(t, result{0, "0\t8\n8\t0\n", ""}, s.run("", "matrix room.idx points"))
	assert.Equal(t, result{0, "2\t1\t1\t9\n", ""}, s.run("8 4", "nearest room.idx points -k 2"))
	assert.Equal(t, result{0, "1\n", ""}, s.run("4.25 5 3 5", "query room.idx --snap 0.5"))
	assert.Equal(t, result{1, "nan\n2\n", "l1sp: <stdin>:1: the start (5, 5) is not within 0.5 of free space; try a larger --snap\n"},
		s.run("5 5 1 1\n0 0 1 1\n", "query room.idx --snap 0.5"))
	assert.Equal(t, "2\tLINESTRING (1 1, 3 1)\n", s.ok("1 1 3 1", "query room.idx --path --path-style axis").stdout)
}

func TestFailuresNameTheirCause(t *testing.T) {
	s := newShell(t)
	s.write("cut.idx", s.read("room.idx")[:40])
	s.write("bad.json", `{"boundary": [[0,0],[1`)
	s.ok("", "build room.json -o labels.idx --engine labels")
	for line, want := range map[string]string{
		"":                                            "Available Commands",
		"quary":                                       "query",
		"completion tcsh":                             "name the shell",
		"query":                                       "INDEX is missing",
		"query room.idx --fast":                       "unknown flag",
		"query room.idx --snap -1":                    "want a distance",
		"query room.idx --snap NaN":                   "want a distance",
		"query room.idx --threads -1":                 "want a whole number",
		"query room.idx --format xml":                 "text, csv, jsonl, geojson",
		"query room.idx - -":                          "only once",
		"query -":                                     "only once",
		"query room.idx - none":                       "none: cannot open",
		"query room.idx .":                            "directory",
		"query room.idx room.idx":                     "order of the arguments",
		"query room.json":                             "room.json: the file is not an l1sp index",
		"query cut.idx":                               "cut.idx: the index is truncated",
		"query labels.idx --method dc":                "--engine trees",
		"matrix room.idx a b c":                       `"c" is one argument too many`,
		"nearest room.idx room.json -k 0":             "want a whole number from 1",
		"sample room.idx":                             "-n N is missing",
		"sample room.idx -n 1.5":                      "want a whole number",
		"build room.json":                             "-o INDEX is missing",
		"build bad.json -o x":                         "bad.json:1",
		"build room.json -o none/x":                   "none/x: cannot write",
		"build room.json -o .":                        "directory",
		"build room.json -o x --rotate inf":           "finite",
		"build room.json -o x --max-memory 1,5G":      "want a size",
		"build room.json -o x --max-memory 1K":        "--max-memory",
		"build room.json -o ./room.json":              "would overwrite the input",
		"build room.json --within cut.idx -o cut.idx": "would overwrite the input",
	} {
		r := s.run("0 0 1 1\n", line)
		assert.Equal(t, statusFailed, r.status, line)
		assert.Empty(t, r.stdout, line)
		assert.Contains(t, r.stderr, want, line)
	}
	assert.Equal(t, []string{"bad.json", "cut.idx", "labels.idx", "room.idx", "room.json"}, s.files())
}

func TestBuildReportsAndFlags(t *testing.T) {
	s := newShell(t)
	r := s.ok(room, "build - -o - --threads 3")
	assert.Equal(t, s.read("room.idx"), r.stdout)
	assert.Regexp(t, `^l1sp: 8 vertices, 1 hole, engine trees, index [\d.]+ k?B, [\d.]+ s\n$`, r.stderr)

	r = s.ok(`{"holes": [[[0,0],[2,2],[2,0],[0,2]], [[5,5],[6,6]]]}`, "build - -o x")
	assert.Contains(t, r.stderr, "skipped 1 ring")
	assert.Contains(t, r.stderr, "repaired 1 crossing")

	const block = `{"type":"Polygon","coordinates":[[[24.9401,60.1701],[24.9412,60.1701],[24.9412,60.1707],[24.9401,60.1707],[24.9401,60.1701]]]}`
	assert.Contains(t, s.ok(block, "build - -o x").stderr, "add --lonlat")
	assert.Contains(t, s.ok(block, "build - -o x --lonlat").stderr, "worst error")
	assert.Regexp(t, `^66\.\d+\tLINESTRING \(24.9401 60.1701, 24.9401 60.1707\)\n$`, s.ok("24.9401 60.1701 24.9401 60.1707", "query x --path").stdout)

	s.ok("POLYGON ((4 -1, 6 -1, 6 8, 4 8, 4 -1))", "build - -o x --obstacles --within room.json --clearance 0.5")
	assert.Equal(t, "19\n", s.ok("3 1 7 1", "query x").stdout)
}

func TestInfo(t *testing.T) {
	s := newShell(t)
	assert.Regexp(t, `extent +x 0 to 10, y 0 to 10\n`, s.ok("", "info room.idx").stdout)
	s.ok("", "build room.json -o x --rotate 90 --clearance 0.25 --engine labels")
	assert.Contains(t, s.ok("", "info x").stdout, "--clearance 0.25 --rotate 90\n")
	var got struct {
		Engine   string
		Extent   [4]json.Number
		Bytes    int64
		Sections []json.RawMessage
	}
	require.NoError(t, json.Unmarshal([]byte(s.ok("", "info x --json").stdout), &got))
	assert.Equal(t, "labels", got.Engine)
	assert.Equal(t, [4]json.Number{"0.25", "0.25", "9.75", "9.75"}, got.Extent)
	assert.EqualValues(t, len(s.read("x")), got.Bytes)
	assert.NotEmpty(t, got.Sections)
}

func TestThreadsChangeNothingButTime(t *testing.T) {
	s := newShell(t)
	pairs := strings.Repeat(s.ok("", "sample room.idx -n 2e3 --seed 5").stdout+"5 5 1 1\n", 25)
	var first result
	for _, threads := range []string{"1", "4"} {
		r := s.run(pairs, "query room.idx --stats --threads "+threads)
		at := strings.LastIndex(r.stderr, "{")
		var stats map[string]json.RawMessage
		require.NoError(t, json.Unmarshal([]byte(r.stderr[at:]), &stats))
		assert.Len(t, stats, 9)
		assert.Regexp(t, "^[1-9]", string(stats["max_steps"]))
		assert.Equal(t, "50025", string(stats["pairs"]))
		assert.Equal(t, `"table"`, string(stats["method"]))
		assert.Regexp(t, "^[1-9]", string(stats["probes"]))
		r.stderr = r.stderr[:at] + fmt.Sprintf("%s %s %s", stats["gateways_s"], stats["gateways_t"], stats["probes"])
		if threads == "1" {
			first = r
		}
		assert.True(t, first == r)
	}
	assert.Equal(t, statusUnanswered, first.status)
	assert.Contains(t, first.stderr, "25 warnings in all")
}

func TestConversation(t *testing.T) {
	s := newShell(t)
	s.write("points", "3 4\n")
	for line, turns := range map[string][][2]string{
		"query room.idx --threads 1": {{"1 2 3\n", "nan"}, {"3 4 7 4\r", "8"}, {"\n# note\n0 0 1 1\r\n", "2"}},
		"query room.idx --threads 4": {{"id,sx,sy,tx,ty\n\"a\",3,4,7,4\n", "8"}, {"\"b\nc\",0,0,1,1\n", "2"}, {"d\n", "nan"}},
		"query room.idx --path":      {{"1 1 2 1\n", "1\tLINESTRING (1 1, 2 1)"}, {"5 5 5 5\n", "nan\tLINESTRING EMPTY"}},
		"nearest room.idx points":    {{"7 4\n", "1\t8"}, {"3 5\n", "1\t1"}},
		"matrix room.idx - points":   {{"7 4\n", "8"}, {"3 5\n", "1"}},
	} {
		cmd := s.command(line)
		in, err := cmd.StdinPipe()
		require.NoError(t, err)
		out, err := cmd.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		answers := bufio.NewScanner(out)
		for _, turn := range turns {
			fmt.Fprint(in, turn[0])
			require.True(t, answers.Scan(), line)
			assert.Equal(t, turn[1], answers.Text(), line)
		}
		require.NoError(t, in.Close())
		assert.False(t, answers.Scan(), line)
		_ = cmd.Wait() // 1 after a nan
		assert.Contains(t, []int{0, statusUnanswered}, cmd.ProcessState.ExitCode(), line)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	s := newShell(t)
	for _, line := range []string{"sample room.idx -n 1e12", "query room.idx", "build room.json -o -"} {
		r, w, err := os.Pipe()
		require.NoError(t, err)
		r.Close()
		cmd := s.command(line)
		cmd.Stdin, cmd.Stdout = strings.NewReader("0 0 1 1\n"), w
		assert.Empty(t, s.finish(cmd).stderr, line)
		w.Close()
	}
}

func TestHelpVersionAndManual(t *testing.T) {
	s := newShell(t)
	assert.Regexp(t, `^l1sp version \S+\n$`, s.ok("", "--version").stdout)
	assert.Contains(t, s.ok("", "completion bash").stdout, "__start_l1sp")
	assert.Contains(t, s.ok("", "__complete query --format j").stdout, "jsonl")
	s.ok("", "man pages")
	for _, c := range documented(rootCommand()) {
		assert.Regexp(t, `Examples:\n.*l1sp`, s.ok("", strings.TrimPrefix(c.CommandPath(), "l1sp")+" --help").stdout)
		assert.Contains(t, s.read("pages/"+pageName(c)+".1"), ".SH OPTIONS\n.TP\n")
	}
	assert.Contains(t, s.read("pages/l1sp-build.1"), `\fB\-o\fR, \fB\-\-output\fR \fIINDEX\fR`)
}
