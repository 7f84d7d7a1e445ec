package main

import (
	"io"
	"os"
	"runtime"

	"l1sp/internal/format/answers"
)

// checkArrayOutput refuses an array where it cannot serve.
func (f *jobFlags) checkArrayOutput(paths bool) error {
	switch {
	case f.form != answers.NPY:
		return nil
	case paths:
		return usagef("--format npy holds only distances; for --path, use text, csv, jsonl or geojson")
	case isTerminal(os.Stdout):
		return usagef("--format npy is binary, and standard output is a terminal; send it to a file, as with > out.npy")
	}
	return nil
}

// Rewriter is that of npy.Rewritable. It needs a file that is not open for appending, which Windows does not tell.
func (s *standardOutput) Rewriter() io.WriterAt {
	if info, err := os.Stdout.Stat(); err != nil || !info.Mode().IsRegular() || runtime.GOOS == "windows" {
		return nil
	}
	start, err := os.Stdout.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	if _, err := os.Stdout.WriteAt(nil, start); err != nil { // as it is for appending
		return nil
	}
	return io.NewOffsetWriter(os.Stdout, start)
}
