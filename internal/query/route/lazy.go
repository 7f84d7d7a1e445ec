package route

import (
	"sync"
	"sync/atomic"
)

// A lazy is a list of values that are made on first use, each once, and are then
// shared by all goroutines.
type lazy[T any] struct {
	values []atomic.Pointer[T]
	create func(i int) *T
	// Value i is made under locks[i%len(locks)], so goroutines seldom wait for each other.
	locks [64]sync.Mutex
}

func newLazy[T any](n int, create func(i int) *T) *lazy[T] {
	return &lazy[T]{values: make([]atomic.Pointer[T], n), create: create}
}

func (l *lazy[T]) get(i int) *T {
	if value := l.values[i].Load(); value != nil {
		return value
	}
	return l.fill(i)
}

func (l *lazy[T]) fill(i int) *T {
	lock := &l.locks[i%len(l.locks)]
	lock.Lock()
	defer lock.Unlock()
	if l.values[i].Load() == nil {
		l.values[i].Store(l.create(i))
	}
	return l.values[i].Load()
}
