package maps

import (
	"slices"
	"unsafe"

	"l1sp/internal/memory"
)

// A slab builds many short slices, one after another, in a few large arrays. That
// spares a city a million allocations, and lets each array be checked to fit.
type slab[T any] struct {
	items []T
	start int // of the slice being built
}

func (s *slab[T]) add(item T) error {
	if len(s.items) == cap(s.items) {
		if err := s.renew(1); err != nil {
			return err
		}
	}
	s.items = append(s.items, item)
	return nil
}

func (s *slab[T]) addAll(items []T) error {
	if len(s.items)+len(items) > cap(s.items) {
		if err := s.renew(len(items)); err != nil {
			return err
		}
	}
	s.items = append(s.items, items...)
	return nil
}

// renew moves the slice being built to an array with room for so many more items.
func (s *slab[T]) renew(more int) error {
	const least, most = 64, 1 << 16
	built := s.items[s.start:]
	usual := min(max(2*cap(s.items), least), most)
	items, err := memory.Reserve[T](max(usual, 2*len(built)+more))
	if err != nil {
		return err
	}
	s.items, s.start = append(items[:0], built...), 0
	return nil
}

// take returns the slice that was built, and starts the next.
func (s *slab[T]) take() []T {
	built := slices.Clip(s.items[s.start:])
	s.start = len(s.items)
	return built
}

// push appends an item to a list, if that fits in memory.
func push[T any](list *[]T, item T) error {
	if len(*list) == cap(*list) {
		if err := memory.Check(2 * int64(len(*list)) * int64(unsafe.Sizeof(item))); err != nil {
			return err
		}
	}
	*list = append(*list, item)
	return nil
}
