// Package parallel spreads independent pieces of work over several goroutines.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Workers returns how many goroutines to use when the user asked for threads;
// zero asks for every processor.
func Workers(threads int) int {
	if threads > 0 {
		return threads
	}
	return runtime.GOMAXPROCS(0)
}

// For calls do for each i below n, from at most Workers(threads) goroutines, and
// returns when all calls have. No two calls that overlap in time share a worker
// number, so it can select scratch memory.
//
// If a call panics, no further one starts, and For panics on the caller's
// goroutine with a *Panic.
func For(threads, n int, do func(worker, i int)) {
	_ = ForContext(context.Background(), threads, n, func(worker, i int) error { // cannot fail
		do(worker, i)
		return nil
	})
}

// ForContext is For with two more reasons to start no further call: ctx has
// ended, or a call has failed. It returns the error of the least i that failed,
// which is the same on any number of threads, or else that of ctx.
func ForContext(ctx context.Context, threads, n int, do func(worker, i int) error) error {
	l := &loop{ctx: ctx, n: n, do: do, failedAt: n}
	var others sync.WaitGroup
	for worker := 1; worker < min(Workers(threads), n); worker++ {
		others.Go(func() { l.work(worker) })
	}
	l.work(0)
	others.Wait()
	switch {
	case l.panicked != nil:
		panic(l.panicked)
	case l.err != nil:
		return l.err
	}
	return ctx.Err()
}

// A loop is what the workers of one ForContext share.
type loop struct {
	ctx  context.Context
	n    int
	do   func(worker, i int) error
	next atomic.Int64 // the first i that no worker has taken

	mu       sync.Mutex
	failedAt int // the i of err
	err      error
	panicked *Panic
}

func (l *loop) work(worker int) {
	defer l.keepPanic()
	for l.ctx.Err() == nil {
		i := int(l.next.Add(1)) - 1
		if i >= l.n {
			return
		}
		if err := l.do(worker, i); err != nil {
			l.keepError(i, err)
		}
	}
}

// stop leaves no i to take.
func (l *loop) stop() { l.next.Store(int64(l.n)) }

func (l *loop) keepError(i int, err error) {
	l.stop()
	l.mu.Lock()
	defer l.mu.Unlock()
	if i < l.failedAt {
		l.failedAt, l.err = i, err
	}
}

func (l *loop) keepPanic() {
	value := recover()
	if value == nil {
		return
	}
	l.stop()
	p, nested := value.(*Panic)
	if !nested {
		p = &Panic{Value: value, Stack: debug.Stack()}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.panicked == nil {
		l.panicked = p
	}
}

// A Panic carries the panic of a worker to the goroutine that waits for it.
type Panic struct {
	Value any    // what the worker panicked with
	Stack []byte // the worker's stack at that time
}

func (p *Panic) Error() string { return fmt.Sprintf("%v\n\n%s", p.Value, p.Stack) }

// Unwrap returns Value if that is an error.
func (p *Panic) Unwrap() error {
	err, _ := p.Value.(error)
	return err
}

// A Scratch holds one T for each worker, made when that worker first asks.
type Scratch[T any] struct {
	items []*T
	fresh func() *T
}

// NewScratch returns scratch memory for the workers of For(threads, ...).
func NewScratch[T any](threads int, fresh func() *T) *Scratch[T] {
	return &Scratch[T]{items: make([]*T, Workers(threads)), fresh: fresh}
}

// Of returns the worker's own T.
func (s *Scratch[T]) Of(worker int) *T {
	if s.items[worker] == nil {
		s.items[worker] = s.fresh()
	}
	return s.items[worker]
}
