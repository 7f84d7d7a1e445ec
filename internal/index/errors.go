package index

import (
	"errors"
	"fmt"
	"io/fs"

	"l1sp/internal/memory"
)

// ErrDamaged stands for every file that cannot serve as an index.
var ErrDamaged = errors.New("the index is damaged")

// These kinds of ErrDamaged have remedies of their own.
var (
	ErrEmpty     error = &unusable{"the file is empty, not an index"}
	ErrNoIndex   error = &unusable{"the file is not an l1sp index"}
	ErrTruncated error = &unusable{"the index is truncated"}
)

// ErrNewer reports an index that a later release wrote.
var ErrNewer = fmt.Errorf("this l1sp reads up to version %d", Version)

// ErrChanged reports a file whose bytes are no longer those that were checked.
var ErrChanged = errors.New("the index file changed while it was in use")

type unusable struct{ cause string }

func (e *unusable) Error() string        { return e.cause }
func (e *unusable) Is(target error) bool { return target == ErrDamaged }

// Damaged returns the error for an index that is wrong for the given cause. A cause
// that is no fault of the index, such as a lack of memory, comes back as it is.
func Damaged(cause error) error {
	if isNoDamage(cause) || errors.Is(cause, ErrDamaged) {
		return cause
	}
	return fmt.Errorf("%w (%w)", ErrDamaged, cause)
}

// Invalid returns the error for a part of an index that fails its check.
func Invalid(part string) error { return Damaged(errors.New(part + " is invalid")) }

func isNoDamage(err error) bool {
	return errors.Is(err, ErrChanged) || errors.Is(err, memory.ErrShort) || errors.As(err, new(*fs.PathError))
}

var errSizes = errors.New("its sizes do not fit the file")
