package main

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
)

// A usageError is a fault in the command line. The synopsis follows it.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// arguments demands the named arguments, and allows so many more; a negative
// number allows any.
func arguments(more int, names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < len(names) {
			return usagef("%s is missing", names[len(args)])
		}
		if most := len(names) + more; more >= 0 && len(args) > most {
			return usagef("%q is one argument too many", args[most])
		}
		return nil
	}
}

// A checked is the value of a flag that refuses what makes no sense.
type checked[T any] struct {
	target      *T
	placeholder string // for the value, in the help
	text        string
	parse       func(string) (T, error)
}

func (c *checked[T]) String() string { return c.text }
func (c *checked[T]) Type() string   { return c.placeholder }

func (c *checked[T]) Set(text string) (err error) {
	c.text = text
	*c.target, err = c.parse(text)
	return err
}

// lengthValue is a finite number that is not negative.
func lengthValue(target *float64, placeholder string) *checked[float64] {
	return &checked[float64]{target: target, placeholder: placeholder, parse: func(s string) (float64, error) {
		v, err := parseFinite(s)
		if err != nil || v < 0 {
			return 0, errors.New("want a distance of 0 or more, such as 0.5")
		}
		return v, nil
	}}
}

func parseFinite(s string) (float64, error) {
	v, err := strconv.ParseFloat(s, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, errors.New("want a finite number, such as 12.5")
	}
	return v, nil
}

// countValue is a whole number within bounds. It may be written as 1e6.
func countValue[T int | int64](target *T, placeholder string, least, most T) *checked[T] {
	c := &checked[T]{target: target, placeholder: placeholder, parse: func(s string) (T, error) {
		v, err := parseFinite(s)
		if err != nil || v != math.Floor(v) || v < float64(least) || v > float64(most) {
			return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
		}
		return T(v), nil
	}}
	if *target != 0 {
		c.text = fmt.Sprint(*target)
	}
	return c
}

func parseSize(s string) (int64, error) {
	// ParseBytes would drop a decimal comma, and read 1,5G as 15G.
	n, err := humanize.ParseBytes(s)
	if err != nil || n > math.MaxInt64 || strings.Contains(s, ",") {
		return 0, errors.New("want a size, such as 2G or 512MiB")
	}
	return int64(n), nil
}

// choiceFlag adds a flag whose value is the position of its word among names.
// The first is the default.
func choiceFlag[T ~uint8](cmd *cobra.Command, target *T, name string, names []string, usage string) {
	cmd.Flags().Var(&checked[T]{target: target, placeholder: strings.Join(names, "|"), text: names[0], parse: func(s string) (T, error) {
		if i := slices.Index(names, strings.ToLower(s)); i >= 0 {
			return T(i), nil
		}
		return 0, fmt.Errorf("want one of %s", strings.Join(names, ", "))
	}}, name, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
}

// maxThreads keeps a slip of the hand from costing gigabytes of buffers.
const maxThreads = 1024

// A threadCount is the value of --threads; 0 stands for every processor.
type threadCount int

func (t *threadCount) addFlag(cmd *cobra.Command) {
	cmd.Flags().Var(countValue((*int)(t), "N", 0, maxThreads), "threads", "work on N threads (default every processor)")
}

// apply returns the number of threads, and holds the whole process to it,
// the garbage collector included.
func (t threadCount) apply() int {
	processors := runtime.GOMAXPROCS(0)
	if t == 0 {
		return processors
	}
	if int(t) < processors {
		runtime.GOMAXPROCS(int(t))
	}
	return int(t)
}
