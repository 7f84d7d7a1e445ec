package memory

import (
	"errors"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
	"unsafe"

	"github.com/dustin/go-humanize"
)

// ErrShort is the cause of every refusal for want of memory.
var ErrShort = errors.New("not enough memory")

// Available returns how many more bytes the process may take, or 0 if that is
// unknown. On Linux it heeds the machine, the control groups, and the limits of
// "ulimit -v" and "ulimit -d".
func Available() int64 { return available() }

// Check returns an error that wraps ErrShort unless so many more bytes fit. It
// is cheap enough to call before every allocation of some size.
func Check(bytes int64) error {
	if allowance.spend(bytes) {
		return nil
	}
	free := Available()
	if free != 0 && bytes > free {
		debug.FreeOSMemory() // garbage may be all that is in the way
		free = Available()
	}
	if free != 0 && bytes > free {
		return fmt.Errorf("%w: %s more is needed, and %s is available",
			ErrShort, humanize.IBytes(uint64(bytes)), humanize.IBytes(uint64(free)))
	}
	if free == 0 {
		free = beyondAnyMachine // ask again only after this much
	}
	allowance.renew((free - bytes) / 4)
	return nil
}

// allowance spares Check most of its questions to the system. Its first bytes
// are free, so that a small job never asks.
var allowance = credit{bytes: largePage}

// A credit is a number of bytes that were lately known to fit.
type credit struct {
	mu      sync.Mutex
	bytes   int64
	expires time.Time // never, if zero
}

func (c *credit) spend(bytes int64) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if bytes > c.bytes || !c.expires.IsZero() && time.Now().After(c.expires) {
		return false
	}
	c.bytes -= bytes
	return true
}

func (c *credit) renew(bytes int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.bytes = bytes
	c.expires = time.Now().Add(time.Second) // asking makes garbage, so not much more often
}

// A heapUse tells how the memory that Go has mapped is used, in bytes.
type heapUse struct {
	mapped int64 // all of it, but for what is released
	free   int64 // holds nothing, yet still has its pages
	// released holds nothing and has no pages. The limits of ulimit still count it.
	released int64
	address  uintptr // of something in the heap
}

// inHeap returns a pointer into the heap.
var inHeap = sync.OnceValue(func() *int64 { return new(int64) })

func readHeapUse() heapUse {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	total := int64(samples[0].Value.Uint64())
	free := int64(samples[1].Value.Uint64())
	released := int64(samples[2].Value.Uint64())
	return heapUse{mapped: total - released, free: free, released: released, address: uintptr(unsafe.Pointer(inHeap()))}
}

// InUse returns the bytes that the process holds, counted as the garbage
// collector's limit counts them, less those that are free to be used again.
// InUse plus Available is the most that the process can hold.
func InUse() int64 {
	heap := readHeapUse()
	return heap.mapped - heap.free
}
