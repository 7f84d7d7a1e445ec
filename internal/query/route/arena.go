package route

import (
	"sync"
	"sync/atomic"
	"unsafe"

	"l1sp/internal/memory"
)

// An arena hands out lasting memory to any goroutine. Paths read that memory at random, so it
// comes from large pieces, which can lie on large pages.
type arena[T any] struct {
	lock sync.Mutex
	free []T
	// pieceBytes is the size of the last piece. It starts small, for the sake of a single path.
	pieceBytes int
}

// take returns n zeros, and notes any shortage of memory for them.
func (s *arena[T]) take(n int, short *shortage) []T {
	const smallest, largest, growth = 1 << 15, 1 << 23, 16
	s.lock.Lock()
	defer s.lock.Unlock()
	if n > len(s.free) {
		s.pieceBytes = min(max(growth*s.pieceBytes, smallest), largest)
		s.free = reserve[T](n, s.pieceBytes/int(unsafe.Sizeof(*new(T))), short)
	}
	values := s.free[:n:n]
	s.free = s.free[n:]
	return values
}

// A shortage is the first refusal of memory. The path at hand is finished with the least
// that it needs, and the error then ends the work.
type shortage struct{ first atomic.Pointer[error] }

func (s *shortage) err() error {
	if err := s.first.Load(); err != nil {
		return *err
	}
	return nil
}

// reserve returns as many zeros as are wanted if they fit, and else as many as are needed.
func reserve[T any](needed, wanted int, short *shortage) []T {
	size := int64(unsafe.Sizeof(*new(T)))
	if wanted > needed && memory.Check(size*int64(wanted)) == nil {
		return memory.Scattered[T](wanted)
	}
	if err := memory.Check(size * int64(needed)); err != nil {
		short.first.CompareAndSwap(nil, &err)
	}
	return memory.Scattered[T](needed)
}
