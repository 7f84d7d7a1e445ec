package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/term"

	"l1sp"
	"l1sp/internal/batch"
	"l1sp/internal/format/features"
)

// stdio is the file name that stands for standard input or output.
const stdio = "-"

// stdout is standard output. It names itself in errors, and keeps the first.
var stdout standardOutput

type standardOutput struct{ err error }

func (s *standardOutput) Write(b []byte) (int, error) {
	if s.err != nil {
		return 0, s.err
	}
	n, err := os.Stdout.Write(b)
	if err != nil {
		s.err = fileError("standard output", "cannot write", err)
	}
	return n, s.err
}

// fileError words an error of the system with the user's name for the file.
func fileError(name, action string, err error) error {
	if e := new(fs.PathError); errors.As(err, &e) {
		err = e.Err
	} else if e := new(os.LinkError); errors.As(err, &e) {
		err = e.Err
	}
	return fmt.Errorf("%s: %s: %w", name, action, err)
}

// inputName returns what messages call an input.
func inputName(name string) string {
	if name == stdio {
		return "<stdin>"
	}
	return name
}

func statInput(name string) (fs.FileInfo, error) {
	if name == stdio {
		return os.Stdin.Stat()
	}
	file, _ := features.SplitLayer(features.OS{}, name)
	return os.Stat(file)
}

// checkInputs finds, before any work, the faults that show without reading.
func checkInputs(names ...string) error {
	out, _ := os.Stdout.Stat()
	usesStdin := false
	for _, name := range names {
		if name == stdio && usesStdin {
			return usagef("standard input can be read only once; name a file for the other input")
		}
		usesStdin = usesStdin || name == stdio
		switch info, err := statInput(name); {
		case err != nil:
			return fileError(inputName(name), "cannot open", err)
		case info.IsDir():
			return fmt.Errorf("%s: this is a directory; name a file", inputName(name))
		case info.Mode().IsRegular() && os.SameFile(info, out):
			return fmt.Errorf("%s: the input is also standard output; send the output to another file", inputName(name))
		}
	}
	return nil
}

func openInput(name string) (*os.File, error) {
	f := os.Stdin
	if name != stdio {
		var err error
		if f, err = os.Open(name); err != nil {
			return nil, fileError(name, "cannot open", err)
		}
	}
	widenPipe(f)
	return f, nil
}

// rowInput returns a file of pairs or points as an input of a job. The name may be FILE:LAYER.
func rowInput(name string) batch.Input {
	file, layer := features.SplitLayer(features.OS{}, name)
	return batch.Input{
		Name: inputName(file), Layer: layer, NeedsLayer: layer != "",
		Open: func() (io.ReadCloser, error) { return openInput(file) },
	}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// openIndex opens an index, whose file stays open for the rest of the process.
func openIndex(name string) (*l1sp.Index, error) {
	f, err := openInput(name)
	if err != nil {
		return nil, err
	}
	ix, err := l1sp.Read(f)
	return ix, indexError(name, err)
}

// indexError puts the name of an index in front of its error, if there is one.
func indexError(name string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.As(err, new(*fs.PathError)):
		return fileError(inputName(name), "cannot read", err)
	}
	return fmt.Errorf("%s: %w", inputName(name), err)
}
