package index

import (
	"sync"
	"sync/atomic"

	"l1sp/internal/accel"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// A Loader unpacks the blocks of a section on first use, so that one query pays
// for a few blocks only and many threads share the work of a long run. The zero
// value has nothing to unpack.
type Loader struct {
	load    func(block int) error
	memory  []byte // that the blocks fill
	once    []sync.Once
	all     sync.Once
	missing atomic.Int64
	swept   atomic.Int64
	failure atomic.Pointer[error]
}

// Init sets the number of blocks, the memory that they fill, and how to unpack one.
func (l *Loader) Init(blocks int, filled []byte, load func(block int) error) {
	l.load, l.memory, l.once = load, filled, make([]sync.Once, blocks)
	l.missing.Store(int64(blocks))
}

// Need unpacks a block. A run that has asked for half of a few blocks gets the rest as well,
// and is then spared the check for each row.
func (l *Loader) Need(block int) {
	l.Only(block)
	if !l.few() || !accel.Enabled(accel.Unpacking) {
		return
	}
	for 2*l.missing.Load() < int64(len(l.once)) && l.swept.Load() < int64(len(l.once)) {
		if rest := int(l.swept.Add(1)) - 1; rest < len(l.once) {
			l.Only(rest)
		}
	}
}

// few reports whether the blocks are so few that a run which meets some will soon meet most.
func (l *Loader) few() bool { return len(l.once) <= FewBlocks }

// FewBlocks is the most blocks of a section that count as few.
const FewBlocks = 2048

// Only unpacks a block and no other.
func (l *Loader) Only(block int) {
	l.once[block].Do(func() {
		if err := l.load(block); err != nil {
			l.fail(Damaged(err))
		}
		// A large page takes long to clear, so it pays only once there are more than a few pairs.
		const first = 6
		if l.missing.Add(-1) == int64(len(l.once))-first && l.few() {
			memory.UseLargePages(l.memory)
		}
	})
}

// All unpacks every block on all processors, and returns what Err does. The blocks
// fill the given arrays; if those do not fit in memory, it unpacks none.
func (l *Loader) All(filled ...[]byte) error {
	if l.Complete() || l.Err() != nil {
		return l.Err()
	}
	l.all.Do(func() {
		var size float64
		for _, array := range filled {
			size += float64(len(array))
		}
		share := float64(l.missing.Load()) / float64(len(l.once))
		if err := memory.Check(int64(size * share)); err != nil {
			l.fail(err)
			return
		}
		memory.MoveToLargePages(filled...)
		// Each task is a run of blocks, so that two threads seldom touch one fresh page.
		const most = 64
		run := min(len(l.once)/most+1, most)
		parallel.For(0, (len(l.once)+run-1)/run, func(_, task int) {
			for block := task * run; block < min((task+1)*run, len(l.once)); block++ {
				l.Only(block)
			}
		})
	})
	return l.Err()
}

func (l *Loader) fail(err error) { l.failure.CompareAndSwap(nil, &err) }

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

// A Reserver reserves the arrays that loaders will fill, and keeps its first error.
type Reserver struct{ Err error }

// Reserve returns n zeros that take no memory until they are written, or none after an error.
func Reserve[T any](r *Reserver, n int) (values []T) {
	if r.Err == nil {
		values, r.Err = memory.ReserveSparse[T](n)
	}
	return values
}
