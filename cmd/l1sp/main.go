// Command l1sp answers exact L1 shortest-path queries among polygonal
// obstacles. It holds the flags, files, terminal and exit status; the work is
// done in the internal packages.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"l1sp/internal/accel"
)

// version is set by the linker: -ldflags "-X main.version=v1.2.3".
var version string

// The exit statuses other than 0.
const (
	statusUnanswered = 1
	statusFailed     = 2
	// statusClosedPipe is what a shell reports for a program that SIGPIPE ended.
	statusClosedPipe = 128 + 13
)

// errUnanswered ends a job in which some line got nan. The warnings are out.
var errUnanswered = errors.New("some lines got no answer")

func main() {
	status, done := supervise()
	if !done {
		delayCollecting()
		heedMemory()
		status = run(os.Args[1:])
	}
	os.Exit(status)
}

func run(args []string) int {
	root := rootCommand()
	root.SetArgs(args)
	// cobra drops the errors of writing help and completions; stdout keeps them.
	root.SetOut(&stdout)
	if len(args) == 0 {
		root.SetOut(os.Stderr)
		_ = root.Execute() // prints the help, and cannot fail
		return statusFailed
	}
	if _, err := accel.TurnedOff(); err != nil {
		warn("%v", err)
		return statusFailed
	}
	cmd, err := checkSpelling(root, args)
	if err == nil {
		cmd, err = root.ExecuteC()
	}
	if stdout.err != nil {
		err = stdout.err
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errUnanswered):
		return statusUnanswered
	case isClosedPipe(err):
		return statusClosedPipe
	}
	warn("%s", withRemedy(err))
	if errors.As(err, new(usageError)) || !cmd.HasParent() && stdout.err == nil {
		fmt.Fprintf(os.Stderr, "Usage: %s\nSee \"%s --help\".\n", synopsis(cmd), cmd.CommandPath())
	}
	return statusFailed
}

// warn prints a line on standard error.
func warn(format string, args ...any) { fmt.Fprintf(os.Stderr, "l1sp: "+format+"\n", args...) }

func rootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "l1sp",
		Short: "Exact L1 shortest paths among polygonal obstacles",
		Long: `l1sp finds shortest paths among polygonal obstacles, where a segment is
|dx| + |dy| long. Build an index of a map once, then ask it any number of
questions.

A file named - is standard input or output. Results go to standard output, and
all else to standard error.

The exit status is 0 if every line was answered, 1 if some line got nan, and 2
if the job failed.`,
		Example: `  l1sp build floor.json -o floor.idx
  echo 1 1 40 25 | l1sp query floor.idx`,
		Version:       versionName(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })
	root.AddCommand(buildCommand(), queryCommand(), matrixCommand(), nearestCommand(), tourCommand(), networkCommand(), reachCommand(), sampleCommand(), drawCommand(), infoCommand(), manCommand())
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		if cmd.Name() == "completion" {
			// On its own, cobra answers an unknown shell with help and status 0.
			cmd.Use += " SHELL"
			cmd.Example = "  source <(l1sp completion bash)"
			cmd.Args = cobra.ArbitraryArgs
			cmd.RunE = func(*cobra.Command, []string) error { return usagef("name the shell: bash, zsh, fish or powershell") }
		}
	}
	return root
}

func synopsis(cmd *cobra.Command) string {
	if !cmd.HasParent() {
		return "l1sp COMMAND [flags]"
	}
	return cmd.UseLine()
}

// versionName falls back on what the Go tool recorded of the checkout.
func versionName() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
