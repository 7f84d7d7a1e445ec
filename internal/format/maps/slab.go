package maps

import (
	"slices"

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
		if err := s.renew(); err != nil {
			return err
		}
	}
	s.items = append(s.items, item)
	return nil
}

// renew moves the slice being built to an array with room for more.
func (s *slab[T]) renew() error {
	const least, most = 64, 1 << 16
	built := s.items[s.start:]
	usual := min(max(2*cap(s.items), least), most)
	items, err := memory.Reserve[T](max(usual, 2*len(built)))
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
		// Doubling copies a long list fewer times than append would.
		longer, err := memory.Reserve[T](max(2*len(*list), 8))
		if err != nil {
			return err
		}
		*list = append(longer[:0], *list...)
	}
	*list = append(*list, item)
	return nil
}
