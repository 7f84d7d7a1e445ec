package tiles

import (
	"sync"
	"sync/atomic"
)

// A Lazy is a table that is opened on first use.
type Lazy[T interface{ Err() error }] struct {
	get    func() (T, error)
	opened atomic.Bool
}

// Init says how to open the table.
func (l *Lazy[T]) Init(open func() (T, error)) {
	l.get = sync.OnceValues(func() (T, error) {
		defer l.opened.Store(true)
		return open()
	})
}

// Get returns the table.
func (l *Lazy[T]) Get() (T, error) { return l.get() }

// Err reports a failure to open the table, or else the table's own first fault.
func (l *Lazy[T]) Err() error {
	if !l.opened.Load() {
		return nil
	}
	table, err := l.get()
	if err != nil {
		return err
	}
	return table.Err()
}
