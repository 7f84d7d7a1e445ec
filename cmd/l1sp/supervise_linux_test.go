package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/program"
)

// limited returns a command that runs under "ulimit LIMIT".
func (s shell) limited(limit, line string) *exec.Cmd {
	cmd := s.command(line)
	sh, err := exec.LookPath("sh")
	require.NoError(s.t, err)
	cmd.Path = sh
	cmd.Args = append([]string{"sh", "-c", "ulimit " + limit + `; exec "$@"`, "sh"}, cmd.Args...)
	return cmd
}

// skipUnlessEnforced ends a test where a limit would bind an emulator rather than
// the program, or where that cannot start under one, as with -race.
func (s shell) skipUnlessEnforced(limit string) {
	if program.Emulator() != "" {
		s.t.Skip("the limits of ulimit cannot be tested under an emulator")
	}
	cmd := s.limited(limit, "--version")
	cmd.Env = append(cmd.Env, reportCap+"=1")
	if s.finish(cmd).stdout != "capped\n" {
		s.t.Skipf("the program cannot be tested under ulimit %s here", limit)
	}
}

func TestExhaustedMemoryIsOneLine(t *testing.T) {
	s := newShell(t)
	for _, limit := range []string{"-d 200000", "-v 2000000"} {
		s.skipUnlessEnforced(limit)
		cmd := s.limited(limit, "info room.idx")
		cmd.Env = append(cmd.Env, exhaustMemory+"=1")
		r := s.finish(cmd)
		assert.Equal(t, statusFailed, r.status, limit)
		assert.Regexp(t, `^l1sp: not enough memory: .*ulimit.*\n$`, r.stderr, limit)
	}
}

func TestTheCollectorsLackOfMemoryIsOneLine(t *testing.T) {
	const report = "SIGSEGV: segmentation violation\nPC=0x43367d m=3 sigcode=1 addr=0x0\n\n" +
		"goroutine 0 gp=0x1472240 m=3 mp=0x1473240 [idle]:\nruntime.(*spanQueue).tryDrain(0x400?)\n"
	var shown strings.Builder
	assert.True(t, relay(&shown, strings.NewReader(report)))
	assert.Empty(t, shown.String())
	assert.False(t, relay(&shown, strings.NewReader(strings.Replace(report, "addr=0x0", "addr=0x7f0012345678", 1))))
}

func TestOtherCrashesAreShownWhole(t *testing.T) {
	trace := "panic: a bug\n" + strings.Repeat("goroutine 1\n", 500)
	var shown strings.Builder
	assert.False(t, relay(&shown, strings.NewReader(trace)))
	assert.Equal(t, trace, shown.String())
}

func TestACappedJobRunsAsAnyOther(t *testing.T) {
	const limit = "-d 200000"
	s := newShell(t)
	s.skipUnlessEnforced(limit)
	s.write("pairs", "3 4 7 4\n5 5 1 1\n")
	pairs, err := os.Open(s.path("pairs"))
	require.NoError(t, err)
	defer pairs.Close()
	cmd := s.limited(limit, "query room.idx /dev/fd/3")
	cmd.ExtraFiles = []*os.File{pairs}
	r := s.finish(cmd)
	assert.Equal(t, statusUnanswered, r.status)
	assert.Equal(t, "8\nnan\n", r.stdout)
	assert.Contains(t, r.stderr, "/dev/fd/3:2:")

	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL} {
		cmd = s.limited(limit, "query room.idx")
		in, err := cmd.StdinPipe()
		require.NoError(t, err)
		out, err := cmd.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		fmt.Fprintln(in, "3 4 7 4")
		answers := bufio.NewScanner(out)
		require.True(t, answers.Scan())
		require.NoError(t, cmd.Process.Signal(signal))
		assert.False(t, answers.Scan(), "no process is left to hold the output open")
		require.Error(t, cmd.Wait())
		assert.Equal(t, signal, cmd.ProcessState.Sys().(syscall.WaitStatus).Signal())
	}
}

func TestABuildInLittleMemoryEndsWithAnIndexOrAMessage(t *testing.T) {
	s := newShell(t)
	s.write("cave.map", string(mapgen.Cave(rand.New(rand.NewPCG(1, 0)), 300, 300, 8).MovingAI()))
	for _, limit := range []string{"-d 150000", "-v 1500000"} {
		s.skipUnlessEnforced(limit)
		r := s.finish(s.limited(limit, "build cave.map -o cave.idx --engine trees --threads 64"))
		assert.Contains(t, []int{0, statusFailed}, r.status, limit)
		assert.Regexp(t, `^(l1sp: .*\n)+$`, r.stderr, limit)
		if r.status != 0 {
			assert.Contains(t, r.stderr, "memory", limit)
		}
	}
	r := s.finish(s.limited("-v 2000000", "build cave.map -o cave.idx --threads 64"))
	assert.Zero(t, r.status, r.stderr)
}

func TestAPictureTooLargeForMemoryIsRefused(t *testing.T) {
	const limit = "-d 250000"
	s := newShell(t)
	s.skipUnlessEnforced(limit)
	r := s.finish(s.limited(limit, "draw room.idx --size 8000 -o room.png"))
	assert.Equal(t, statusFailed, r.status)
	assert.Regexp(t, `^l1sp: not enough memory: .*; lower --size\n$`, r.stderr)
	assert.NotContains(t, s.files(), "room.png")
}
