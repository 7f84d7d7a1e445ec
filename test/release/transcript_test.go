package release

import (
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A step is a command and what came of it. In a golden file it is
//
//	$ COMMAND
//	the lines of standard output
//	! each line of standard error
//	? STATUS
type step struct {
	command, stdout, stderr string
	status                  int
}

func (s step) String() string {
	text := "$ " + s.command + "\n" + s.stdout
	for line := range strings.Lines(s.stderr) {
		text += "! " + line
	}
	return text + fmt.Sprintln("?", s.status)
}

func parseTranscript(t *testing.T, text string) []step {
	var steps []step
	var s step
	for line := range strings.Lines(text) {
		mark, rest, _ := strings.Cut(line, " ")
		switch mark {
		case "$":
			s = step{command: strings.TrimSpace(rest)}
		case "!":
			s.stderr += rest
		case "?":
			var err error
			s.status, err = strconv.Atoi(strings.TrimSpace(rest))
			require.NoError(t, err)
			steps = append(steps, s)
		default:
			s.stdout += line
		}
	}
	return steps
}

// A folder is where a binary runs. It starts with the maps of testdata.
type folder struct {
	t         *testing.T
	tool, dir string
}

func newFolder(t *testing.T, tool string) folder {
	f := folder{t, tool, t.TempDir()}
	require.NoError(t, os.CopyFS(f.dir, os.DirFS("testdata/maps")))
	return f
}

func readFile(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func (f folder) write(name, content string) {
	require.NoError(f.t, os.WriteFile(filepath.Join(f.dir, name), []byte(content), 0o644))
}

// run runs a command, which may end in "< FILE".
func (f folder) run(command string) step {
	args, input, redirected := strings.Cut(command, " < ")
	cmd := exec.CommandContext(f.t.Context(), f.tool, strings.Fields(args)...)
	if redirected {
		cmd.Stdin = strings.NewReader(readFile(f.t, filepath.Join(f.dir, input)))
	}
	var stdout, stderr strings.Builder
	cmd.Dir, cmd.Stdout, cmd.Stderr = f.dir, &stdout, &stderr
	if err := cmd.Run(); err != nil {
		require.ErrorAs(f.t, err, new(*exec.ExitError))
	}
	return step{command, describePicture(stdout.String()), stderr.String(), cmd.ProcessState.ExitCode()}
}

func (f folder) mustRun(command string) (stdout string) {
	s := f.run(command)
	require.Zero(f.t, s.status, "%v", s)
	return s.stdout
}

// check runs the commands and holds them against a golden file, or records that.
func (f folder) check(golden string, commands []string, c comparison) {
	if *record != "" {
		var transcript strings.Builder
		for _, command := range commands {
			transcript.WriteString(f.run(command).String())
		}
		require.NoError(f.t, os.WriteFile(golden, []byte(transcript.String()), 0o644))
		return
	}
	steps := parseTranscript(f.t, readFile(f.t, golden))
	require.Len(f.t, steps, len(commands), "record %s again", golden)
	for i, want := range steps {
		require.Equal(f.t, commands[i], want.command, "record %s again", golden)
		c.compare(f.t, want, f.run(want.command))
	}
}

var (
	svgSize = regexp.MustCompile(`<svg [^>]*?(width="[^"]*" height="[^"]*")`)
	svgText = regexp.MustCompile(`>([^<>]+)</text>`)
)

// describePicture returns what is promised of a picture: its format and size,
// and the words of an SVG. Any other output is returned as it is.
func describePicture(output string) string {
	if config, err := png.DecodeConfig(strings.NewReader(output)); err == nil {
		return fmt.Sprintf("PNG %d by %d\n", config.Width, config.Height)
	}
	size := svgSize.FindStringSubmatch(output)
	if size == nil {
		return output
	}
	var words []string
	for _, text := range svgText.FindAllStringSubmatch(output, -1) {
		words = append(words, text[1])
	}
	slices.Sort(words)
	return fmt.Sprintf("SVG %s with %q\n", size[1], slices.Compact(words))
}
