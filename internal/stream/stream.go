// Package stream runs chunks of input through several workers and writes their
// output in input order, in constant memory.
//
// There is no thread for reading or writing. Each worker takes a chunk, works
// on it and writes the result, so bytes stay in one processor's cache and N
// workers use N threads. Output is never held back for later input: whenever
// reading blocks, all that was read before is on its way out.
package stream

import (
	"errors"
	"io"
	"sync"
)

// A Worker holds one chunk of input at a time.
type Worker interface {
	// Take gets the next chunk, or returns io.EOF. It may block. Calls on all
	// workers of a run are serialised, and their order is that of the output.
	Take() error
	// Work appends the chunk's result to out. An error ends the run, after out
	// and everything before it is written.
	Work(out *Output) error
}

// outputsPerWorker bounds how far a worker runs ahead of a slower one.
const outputsPerWorker = 3

// A run is the state that the workers share.
type run struct {
	newWorker func() Worker
	order     *order

	mu    sync.Mutex // guards the rest, and serialises Take
	spare int        // workers that may still be started
	taken int
	ended bool
}

// Run passes the input through at most threads workers and writes their output
// to w. It returns the first error in input order. After an error it does not
// wait for a worker that is blocked in Take, but nothing more is written.
func Run(w io.Writer, threads int, newWorker func() Worker) error {
	r := &run{newWorker: newWorker, order: newOrder(w), spare: threads - 1}
	if threads > 1 {
		go r.work()
	} else {
		r.work()
	}
	<-r.order.done
	if errors.Is(r.order.err, io.EOF) {
		return nil
	}
	return r.order.err
}

func (r *run) work() {
	worker := r.newWorker()
	free := make(chan *Output, outputsPerWorker)
	for range outputsPerWorker {
		free <- &Output{order: r.order, home: free}
	}
	// The output is claimed before the chunk, so the chunk whose turn it is never
	// waits for a buffer.
	for out := range free {
		if !r.take(worker, out) {
			return
		}
		if out.err == nil {
			out.err = worker.Work(out)
		}
		if !r.order.submit(out) {
			return
		}
	}
}

// take gives worker a chunk, and out its place in the order. Each chunk starts
// one more worker, so a short input costs no more threads than it can use.
func (r *run) take(worker Worker, out *Output) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.ended || r.order.stopped() {
		return false
	}
	out.place, out.err = r.taken, worker.Take()
	r.taken++
	r.ended = out.err != nil
	if !r.ended && r.spare > 0 {
		r.spare--
		go r.work()
	}
	return true
}
