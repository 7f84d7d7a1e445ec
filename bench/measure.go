package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"l1sp/internal/accel"
)

// A cost is what a process took from start to exit. It is zero for a command
// that was not run.
type cost struct {
	Seconds          float64
	ProcessorSeconds float64 // of all its threads
	PeakBytes        float64 // resident; 0 where the system does not tell
	Stderr           string
}

// A command is a program and its arguments.
type command []string

// without returns the command with just these accelerators off.
func (c command) without(off accel.IDs) command {
	return append(command{offPrefix + off.String()}, c...)
}

// offPrefix starts the word before a command that sets its environment, as in a shell.
const offPrefix = accel.Variable + "="

// launchCommand makes this program run another and write its cost to a file.
// Linux starts a process's peak memory at that of its parent, so the parent must
// be fresh.
const launchCommand = "launch"

func launch(args []string) error {
	report, c, environment := args[0], args[1:], os.Environ()
	if strings.HasPrefix(c[0], offPrefix) {
		c, environment = c[1:], append(environment, c[0])
	}
	program := exec.Command(c[0], c[1:]...)
	program.Env = environment
	program.Stdin, program.Stdout, program.Stderr = os.Stdin, os.Stdout, os.Stderr
	start := time.Now()
	if err := program.Run(); err != nil {
		return err
	}
	state := program.ProcessState
	text, err := json.Marshal(cost{
		Seconds:          time.Since(start).Seconds(),
		ProcessorSeconds: (state.UserTime() + state.SystemTime()).Seconds(),
		PeakBytes:        peakBytes(state),
	})
	return errors.Join(err, os.WriteFile(report, text, 0o644))
}

// self returns the command that runs one of this program's helpers.
func (b *bench) self(args ...string) command {
	path, err := os.Executable()
	b.check(err)
	return append(command{path}, args...)
}

// once runs a command; nil stands for the null device. Any status but 0 is an
// error, so no time is reported for pairs that went unanswered.
func (b *bench) once(c command, stdin io.Reader, stdout io.Writer) cost {
	return b.start(nil, c, "cost.json", stdin, stdout)()
}

// start starts a command under a wrapper, which may be empty, and returns the function that
// awaits it. Commands that run at once need reports of different names.
func (b *bench) start(wrapper, c command, reportName string, stdin io.Reader, stdout io.Writer) (await func() cost) {
	report := filepath.Join(b.scratch, reportName)
	args := slices.Concat(wrapper, b.self(launchCommand, report), c)
	var stderr strings.Builder
	launcher := exec.CommandContext(b.interrupt, args[0], args[1:]...)
	launcher.Stdin, launcher.Stdout, launcher.Stderr = stdin, stdout, &stderr
	if b.err != nil || !b.check(launcher.Start()) {
		return func() cost { return cost{} }
	}
	return func() (spent cost) {
		if err := launcher.Wait(); err != nil {
			b.check(fmt.Errorf("%s: %w\n%s", strings.Join(c, " "), err, &stderr))
			return cost{}
		}
		b.check(json.Unmarshal(b.readFile(report), &spent))
		spent.Stderr = stderr.String()
		return spent
	}
}

// output returns what a command prints.
func (b *bench) output(c ...string) string {
	var stdout strings.Builder
	b.once(c, nil, &stdout)
	return stdout.String()
}

// patience ends the repeats of a command; one that takes so long is steady.
const patience = 5.0 // seconds

// fastest returns the cost of each command's fastest run. The commands take
// turns, so that a slow spell of the machine falls on all alike.
func (b *bench) fastest(runs int, commands ...command) []cost {
	best, total := make([]cost, len(commands)), make([]float64, len(commands))
	for run := range runs {
		for i, c := range commands {
			if total[i] > patience {
				continue
			}
			spent := b.once(c, nil, nil)
			total[i] += spent.Seconds
			if run == 0 || spent.Seconds < best[i].Seconds {
				best[i] = spent
			}
		}
	}
	return best
}

// compare measures two commands in turns.
func (b *bench) compare(first, second command) (cost, cost) {
	costs := b.fastest(b.runs, first, second)
	if b.err == nil {
		b.measured[fmt.Sprint(first)], b.measured[fmt.Sprint(second)] = costs[0], costs[1]
	}
	return costs[0], costs[1]
}

// measure returns the cost of a command, from an earlier section if that ran it.
func (b *bench) measure(c command) cost {
	if spent, ok := b.measured[fmt.Sprint(c)]; ok {
		return spent
	}
	spent := b.fastest(b.runs, c)[0]
	if b.err == nil {
		b.measured[fmt.Sprint(c)] = spent
	}
	return spent
}

const onePairMore = "what one more pair costs on one thread, after a first third of the pairs has loaded the index"

// marginal returns the seconds that one more pair costs on one thread, and the
// cost of the whole process. It sends a third of the file's pairs, awaits their
// answers and then times the rest. A run on one pair would not do as the base,
// since parts of an index are unpacked only when a pair needs them.
func (b *bench) marginal(ix *index, pairs string, flags ...string) (seconds float64, whole cost) {
	lines := slices.Collect(bytes.Lines(b.readFile(pairs)))
	first := len(lines) / 3
	query := ix.oneThread("query", flags...)
	for run, total := 0, 0.0; run < b.runs && total <= patience && b.err == nil; run++ {
		talk := newConversation(lines[:first], lines[first:])
		whole = b.once(query, talk, talk)
		total += whole.Seconds
		if each := talk.end.Sub(talk.start).Seconds() / float64(len(lines)-first); run == 0 || each < seconds {
			seconds = each
		}
	}
	return seconds, whole
}

// A conversation is the input and the output of a query. It holds back the timed
// lines until the first ones are answered.
type conversation struct {
	io.Reader
	first, answered int
	loaded          chan struct{}
	start, end      time.Time
}

func newConversation(first, timed [][]byte) *conversation {
	c := &conversation{first: len(first), loaded: make(chan struct{})}
	c.Reader = io.MultiReader(bytes.NewReader(slices.Concat(first...)), gate(c.loaded), bytes.NewReader(slices.Concat(timed...)))
	return c
}

func (c *conversation) Write(answers []byte) (int, error) {
	c.answered += bytes.Count(answers, []byte("\n"))
	c.end = time.Now()
	if c.start.IsZero() && c.answered >= c.first {
		c.start = c.end
		close(c.loaded)
	}
	return len(answers), nil
}

// ReadFrom takes all the output, and opens the gate if the query ends early.
func (c *conversation) ReadFrom(output io.Reader) (int64, error) {
	n, err := bufio.NewReaderSize(struct{ io.Reader }{output}, 1<<20).WriteTo(struct{ io.Writer }{c})
	if c.start.IsZero() {
		close(c.loaded)
	}
	return n, err
}

// A gate is an empty input that ends once it is closed.
type gate chan struct{}

func (g gate) Read([]byte) (int, error) {
	<-g
	return 0, io.EOF
}

// lastObject reads the JSON with which --stats ends standard error.
func lastObject[T any](b *bench, c cost) (object T) {
	if b.err == nil {
		text := strings.TrimSpace(c.Stderr)
		b.check(json.Unmarshal([]byte(text[strings.LastIndex(text, "\n")+1:]), &object))
	}
	return object
}
