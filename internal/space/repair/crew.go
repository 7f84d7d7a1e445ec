package repair

import (
	"context"
	"sync"
)

// A crew is what all steps of one job share: when to give up, how many threads
// to use, and whom to tell of their progress.
type crew struct {
	ctx      context.Context
	threads  int
	progress func(phase string, done, total int)

	mu          sync.Mutex // guards the rest, and keeps calls of progress apart
	phase       string
	done, total int
}

func newCrew(ctx context.Context, opt Options) *crew {
	return &crew{ctx: ctx, threads: opt.Threads, progress: opt.Progress}
}

// begin starts a phase of so many units of work.
func (c *crew) begin(phase string, total int) {
	c.phase, c.done, c.total = phase, 0, total
	c.advance(0)
}

// advance counts units of work as done. Any goroutine may call it.
func (c *crew) advance(units int) {
	if c.progress == nil || c.total == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.done = min(c.done+units, c.total)
	c.progress(c.phase, c.done, c.total)
}
