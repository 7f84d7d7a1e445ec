package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"syscall"

	"l1sp/internal/memory"
)

// Past "ulimit -v" or "ulimit -d", Go's runtime ends the program with a stack
// trace on descriptor 2, and nothing in the process can prevent that. So under
// those limits the work is done by a child, whose descriptor 2 is a pipe:
//
//	child's own messages ---------------------------> standard error
//	child's runtime --> descriptor 2 --> parent ----> standard error
//
// The parent puts one line in the place of a report of exhausted memory.

// stderrVariable marks the child, and holds its descriptor of the true standard error.
const stderrVariable = "L1SP_SUPERVISED_STDERR"

// supervise has a child do the work if memory is capped. It returns false if
// the work is this process's own.
func supervise() (status int, done bool) {
	if fd, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		runtimeStderr = os.Stderr
		os.Stderr = os.NewFile(uintptr(fd), "/dev/stderr")
		return 0, false
	}
	if !memory.Capped() {
		return 0, false
	}
	runtime.LockOSThread() // the child is killed when the thread that started it ends
	defer runtime.UnlockOSThread()
	child, reports, err := startChild()
	if err != nil {
		return 0, false
	}
	signals := notifyOfEnd()
	go func() {
		for s := range signals {
			_ = child.Process.Signal(s) // fails only if it has ended
		}
	}()
	short := relay(os.Stderr, reports)
	_ = child.Wait() // its state tells how it ended
	if short {
		warn("%v: the limit of \"ulimit -v\" or \"ulimit -d\" is used up; %s", memory.ErrShort, memoryRemedy)
		return statusFailed, true
	}
	return endLike(child.ProcessState), true
}

// runtimeStderr keeps the collector from closing the child's descriptor 2.
var runtimeStderr *os.File //nolint:unused // it only has to be reachable

// startChild runs this program again, and returns what it writes to descriptor 2.
func startChild() (*exec.Cmd, io.Reader, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	// A child inherits this under the same number. ExtraFiles would take
	// descriptor 3, which the user may have named as /dev/fd/3.
	stderr, err := syscall.Dup(syscall.Stderr)
	if err != nil {
		return nil, nil, err
	}
	defer syscall.Close(stderr)
	child := &exec.Cmd{
		Path: self, Args: os.Args, Stdin: os.Stdin, Stdout: os.Stdout,
		Env:         append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr)),
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	reports, err := child.StderrPipe()
	if err != nil {
		return nil, nil, err
	}
	return child, reports, child.Start()
}

// failedInRuntime matches the report of a nil pointer in the runtime's own code, on its own
// stack. The garbage collector does not check that it got the memory for its queues. A nil
// pointer of ours is a panic, which looks different.
const failedInRuntime = `^SIGSEGV: .*\nPC=\S+ m=\d+ sigcode=1 addr=0x[0-9a-f]{1,3}\n\ngoroutine 0 .*\nruntime\.`

// relay copies what the child's runtime reports, unless that is exhausted memory.
func relay(to io.Writer, reports io.Reader) (short bool) {
	const headBytes = 1 << 10 // the cause stands before the stack traces
	head, _ := io.ReadAll(io.LimitReader(reports, headBytes))
	for _, cause := range []string{"out of memory", "cannot allocate memory", "failed to reserve", "errno=12", "pthread_create failed"} {
		short = short || bytes.Contains(head, []byte(cause))
	}
	short = short || regexp.MustCompile(failedInRuntime).Match(head)
	if !short {
		_, _ = io.Copy(to, io.MultiReader(bytes.NewReader(head), reports))
	}
	_, _ = io.Copy(io.Discard, reports) // the child must not block on the pipe
	return short
}

// endLike returns the child's exit status, or dies of the signal that ended it.
func endLike(child *os.ProcessState) int {
	status, ok := child.Sys().(syscall.WaitStatus)
	switch {
	case !ok || !status.Signaled():
		return child.ExitCode()
	case status.Signal() == syscall.SIGPIPE:
		return statusClosedPipe
	}
	dieOf(status.Signal())
	return statusFailed
}
