package program

import (
	"runtime"
	"testing"
	"time"
)

// EndsWithin runs work, and fails the test with the stacks of all goroutines if the process spends
// more processor time than the limit meanwhile. Unlike the clock, that does not depend on what else
// the machine does. The work is left running then.
func EndsWithin(t testing.TB, limit time.Duration, work func()) {
	t.Helper()
	done, start := make(chan struct{}), processorTime()
	go func() {
		defer close(done)
		work()
	}()
	for processorTime()-start <= limit {
		select {
		case <-done:
			return
		case <-time.After(limit / 10):
		}
	}
	stacks := make([]byte, 1<<16)
	t.Fatalf("the work goes on after %v of processor time:\n%s", limit, stacks[:runtime.Stack(stacks, true)])
}
