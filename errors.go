package l1sp

import (
	"errors"
	"fmt"

	"l1sp/internal/engine"
	"l1sp/internal/index"
	"l1sp/internal/locate"
	"l1sp/internal/memory"
)

// The kinds of error that a caller may want to tell apart, with errors.Is.
var (
	// ErrBlocked reports a point that is not in free space, nor near enough to snap to it.
	ErrBlocked = locate.ErrBlocked
	// ErrOffMap reports a point in degrees that is off the earth, or too far from the
	// map for its projection to hold.
	ErrOffMap = locate.ErrOffMap
	// ErrDamaged reports a file that is no sound index. Parts of an index are unpacked
	// on first use, so any call may be the one that meets the damage.
	ErrDamaged = index.ErrDamaged
	// ErrChanged reports that the file of an open index was overwritten in place.
	ErrChanged = index.ErrChanged
	// ErrMemory reports work that needs more memory than is available or allowed.
	ErrMemory = memory.ErrShort
	// ErrNeedsTrees refuses DivideAndConquer on an index of another engine.
	ErrNeedsTrees = engine.ErrNeedsTrees
	// ErrClosed reports a call on an index after Close.
	ErrClosed = errors.New("the index is closed")
	// ErrMisuse reports an argument or an option that the call does not take.
	ErrMisuse = errors.New("invalid call")
)

func misuse(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrMisuse, fmt.Sprintf(format, args...))
}
