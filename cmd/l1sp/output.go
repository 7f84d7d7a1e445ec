package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"

	"golang.org/x/term"

	"l1sp/internal/atomicfile"
)

// An output is the destination of -o: standard output, or a file that is
// replaced atomically.
//
//	out, err := createOutput(name, inputs...)
//	defer out.discard()
//	... out.Write ...
//	return out.commit()
type output struct {
	name    string           // as the user gave it
	file    *atomicfile.File // nil for standard output
	signals chan os.Signal   // not nil while the file is guarded
}

// createOutput opens a destination, so that one that cannot be written fails
// before the costly work. It refuses to replace any of the inputs.
func createOutput(name string, inputs ...string) (*output, error) {
	if name == stdio {
		return &output{name: "standard output"}, nil
	}
	o := &output{name: name}
	old, _ := os.Stat(name) // Create reports what is wrong
	if name == "" || os.IsPathSeparator(name[len(name)-1]) || old != nil && old.IsDir() {
		return nil, fmt.Errorf("%s: this is a directory; give -o the name of a file", name)
	}
	if old != nil && old.Mode().IsRegular() {
		for _, input := range inputs {
			if info, err := statInput(input); err == nil && os.SameFile(old, info) {
				return nil, fmt.Errorf("%s: the output would overwrite the input %s; give -o another name", name, inputName(input))
			}
		}
	}
	if old != nil && isSameOutput(old, os.Stdout, runtime.GOOS) {
		return o, nil
	}
	var err error
	if o.file, err = atomicfile.Create(name); err != nil {
		return nil, o.fault(err)
	}
	o.guard()
	return o, nil
}

// isSameOutput reports whether an open output goes to the given file.
func isSameOutput(file fs.FileInfo, open *os.File, system string) bool {
	// On Windows only regular files have an identity: NUL is the same as any pipe or console.
	if system == "windows" && !file.Mode().IsRegular() {
		return false
	}
	out, err := open.Stat()
	return err == nil && os.SameFile(file, out)
}

func (o *output) fault(err error) error {
	if err == nil {
		return nil
	}
	ending.RLock() // a write that fails because a signal took the file is no news
	defer ending.RUnlock()
	return fileError(o.name, "cannot write", err)
}

// ending is locked for good once a signal is ending the program.
var ending sync.RWMutex

// guard removes the temporary file when a signal comes, and then lets the
// signal end the program.
func (o *output) guard() {
	signals := notifyOfEnd()
	// While SIGPIPE is wanted here, a closed standard error does not end the program.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	o.signals = signals
	go func() {
		if s, ok := <-signals; ok {
			ending.Lock()
			o.file.Discard()
			dieOf(s)
		}
	}()
}

// notifyOfEnd returns a channel that gets the signals that would end the
// program. One that is ignored, as under nohup, stays so.
func notifyOfEnd() chan os.Signal {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	return signals
}

// dieOf ends the program as if it had never caught the signal.
func dieOf(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // delivery is not instant
	}
	os.Exit(statusFailed)
}

// isTerminal reports whether the bytes would go to a screen.
func (o *output) isTerminal() bool {
	if o.file == nil {
		return isTerminal(os.Stdout)
	}
	return term.IsTerminal(int(o.file.Fd()))
}

func (o *output) Write(b []byte) (n int, err error) {
	if o.file == nil {
		n, err = os.Stdout.Write(b)
	} else {
		n, err = o.file.Write(b)
	}
	return n, o.fault(err)
}

// commit puts the new file in the place of the old.
func (o *output) commit() error {
	if o.file == nil {
		return nil
	}
	return o.fault(o.file.Commit())
}

// discard drops whatever was not committed. It may follow commit.
func (o *output) discard() {
	if o.signals == nil {
		return
	}
	o.file.Discard()
	signal.Stop(o.signals)
	close(o.signals)
	o.signals = nil
}
