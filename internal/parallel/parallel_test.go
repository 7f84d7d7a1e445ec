package parallel

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestForCallsEachOnce(t *testing.T) {
	calls := make([]int, 1000)
	For(4, len(calls), func(_, i int) { calls[i]++ })
	assert.Equal(t, slices.Repeat([]int{1}, len(calls)), calls)
}

func TestForContextReturnsTheFirstError(t *testing.T) {
	for threads := 1; threads <= 8; threads++ {
		err := ForContext(t.Context(), threads, 1000, func(_, i int) error {
			if i >= 300 {
				return fmt.Errorf("at %d", i)
			}
			return nil
		})
		assert.EqualError(t, err, "at 300")
	}
}

func TestForContextStopsWithItsContext(t *testing.T) {
	const threads = 4
	ctx, cancel := context.WithCancel(t.Context())
	var calls atomic.Int64
	err := ForContext(ctx, threads, 1000, func(_, _ int) error {
		calls.Add(1)
		cancel()
		return nil
	})
	require.ErrorIs(t, err, context.Canceled)
	assert.LessOrEqual(t, calls.Load(), int64(threads))
}

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	defer func() {
		p, ok := recover().(*Panic)
		require.True(t, ok)
		require.ErrorIs(t, p, io.EOF)
		assert.Contains(t, p.Error(), "parallel_test.go")
	}()
	started := make(chan struct{})
	For(2, 2, func(worker, _ int) {
		if worker == 0 {
			<-started
			return
		}
		close(started)
		panic(io.EOF)
	})
}
