package index

import (
	"sync"
	"sync/atomic"

	"l1sp/internal/memory"
)

// A Loader unpacks the blocks of a section on first use, so that one query pays
// for a few blocks only and many threads share the work of a long run.
type Loader struct {
	load    func(block int) error
	memory  []byte // that the blocks fill
	once    []sync.Once
	missing atomic.Int64
	swept   atomic.Int64
	failure atomic.Pointer[error]
}

// Init sets the number of blocks, the memory that they fill, and how to unpack one.
func (l *Loader) Init(blocks int, filled []byte, load func(block int) error) {
	l.load, l.memory, l.once = load, filled, make([]sync.Once, blocks)
	l.missing.Store(int64(blocks))
}

// Need unpacks a block. A run that has asked for half of them gets the rest as well,
// and is then spared the check for each row.
func (l *Loader) Need(block int) {
	l.loadOnce(block)
	for 2*l.missing.Load() < int64(len(l.once)) && l.swept.Load() < int64(len(l.once)) {
		if rest := int(l.swept.Add(1)) - 1; rest < len(l.once) {
			l.loadOnce(rest)
		}
	}
}

func (l *Loader) loadOnce(block int) {
	l.once[block].Do(func() {
		if err := l.load(block); err != nil {
			err = Damaged(err)
			l.failure.CompareAndSwap(nil, &err)
		}
		// A large page takes long to clear, so it pays only once there are more than a few pairs.
		const few = 6
		if l.missing.Add(-1) == int64(len(l.once))-few {
			memory.UseLargePages(l.memory)
		}
	})
}

// Complete reports whether every block is unpacked.
func (l *Loader) Complete() bool { return l.missing.Load() == 0 }

// Err reports the first block that proved damaged. Its contents are then
// meaningless, though safe to use.
func (l *Loader) Err() error {
	if err := l.failure.Load(); err != nil {
		return *err
	}
	return nil
}
