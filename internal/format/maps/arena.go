package maps

import (
	"slices"

	"l1sp/internal/memory"
)

// An arena builds many short slices, one after another, in a few large arrays. That
// spares a city a million allocations, and lets each array be checked to fit.
type arena[T any] struct {
	items []T
	start int // of the slice being built
}

func (a *arena[T]) add(item T) error {
	if len(a.items) == cap(a.items) {
		if err := a.renew(); err != nil {
			return err
		}
	}
	a.items = append(a.items, item)
	return nil
}

// renew moves the slice being built to an array with room for more.
func (a *arena[T]) renew() error {
	const least, most = 64, 1 << 16
	built := a.items[a.start:]
	usual := min(max(2*cap(a.items), least), most)
	items, err := memory.Reserve[T](max(usual, 2*len(built)))
	if err != nil {
		return err
	}
	a.items, a.start = append(items[:0], built...), 0
	return nil
}

// take returns the slice that was built, and starts the next.
func (a *arena[T]) take() []T {
	built := slices.Clip(a.items[a.start:])
	a.start = len(a.items)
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
