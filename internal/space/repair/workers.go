package repair

import (
	"context"
	"sync"

	"l1sp/internal/parallel"
)

// workers is what all steps of one job share: when to give up, how many threads
// to use, and whom to tell of their progress.
type workers struct {
	ctx     context.Context
	threads int
	meter   *meter // nil if nobody listens
	// maxCrossings is MaxCrossings, but for tests.
	maxCrossings int
}

func newWorkers(ctx context.Context, opt Options) workers {
	c := workers{ctx: ctx, threads: opt.Threads, maxCrossings: MaxCrossings}
	if opt.Progress != nil {
		c.meter = &meter{report: opt.Progress}
	}
	return c
}

// alone returns the workers for one of many small tasks that run side by side.
func (c workers) alone() workers {
	c.threads, c.meter = 1, nil
	return c
}

// chunks covers the numbers below n with calls of do for ranges of the given
// size, from all threads. The chunk's number is from/size.
func (c workers) chunks(n, size int, do func(worker, from, to int) error) error {
	return parallel.ForContext(c.ctx, c.threads, (n+size-1)/size, func(worker, i int) error {
		return do(worker, i*size, min((i+1)*size, n))
	})
}

// each calls do for ranges that cover the numbers below n, from all threads. It
// suits work of a few nanoseconds for each number.
func (c workers) each(n int, do func(from, to int)) error {
	return c.chunks(n, 1<<16, func(_, from, to int) error {
		do(from, to)
		return nil
	})
}

// A meter sums the progress of many threads. A nil meter does nothing.
type meter struct {
	report func(phase string, done, total int)

	mu          sync.Mutex // guards the rest, and keeps calls of report apart
	phase       string
	done, total int
}

// begin starts a phase of about so many units of work.
func (m *meter) begin(phase string, total int) {
	if m != nil {
		m.phase, m.done, m.total = phase, 0, max(total, 1)
		m.report(phase, 0, m.total)
	}
}

// advance counts units of work as done, but leaves the last one to end.
func (m *meter) advance(units int) {
	if m != nil {
		m.mu.Lock()
		defer m.mu.Unlock()
		m.done = min(m.done+units, m.total-1)
		m.report(m.phase, m.done, m.total)
	}
}

func (m *meter) end() {
	if m != nil {
		m.report(m.phase, m.total, m.total)
	}
}
