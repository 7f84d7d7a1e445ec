package memory

import (
	"sync"
	"time"
	"unsafe"

	"l1sp/internal/accel"
)

// largePage is the size of a large page. Less memory is not worth a system call.
const largePage = 2 << 20

// Scattered returns n zeros that will be read at random. It asks for large pages:
// with small ones nearly every such read misses the TLB as well as the cache.
func Scattered[T any](n int) []T {
	values := make([]T, n)
	UseLargePages(BytesOf(values))
	return values
}

// UseLargePages asks the system to back memory with large pages when it is first written.
func UseLargePages(memory []byte) {
	if len(memory) >= largePage && accel.Enabled(accel.LargePages) {
		pages.use(spanOf(memory))
	}
}

// MoveToLargePages is UseLargePages for arrays that a long run is about to use all over. It
// also serves those that are smaller than a large page or partly written, and so may take up
// to a large page beyond either end of each.
func MoveToLargePages(arrays ...[]byte) {
	for _, array := range arrays {
		// A large page is cleared as soon as an eighth of its small ones, with a fault each.
		if len(array) >= largePage/8 && accel.Enabled(accel.LargePages) {
			pages.move(spanOf(array))
		}
	}
}

// A pageSpan is the addresses from first up to, but without, end.
type pageSpan struct{ first, end uintptr }

func spanOf(memory []byte) pageSpan {
	first := uintptr(unsafe.Pointer(&memory[0]))
	return pageSpan{first, first + uintptr(len(memory))}
}

// A pageAdvice is a request about the pages of a span. The system may ignore it.
type pageAdvice uint8

const (
	preferLarge pageAdvice = iota
	preferSmall
	// joinSmall replaces the small pages that have been written by large ones.
	joinSmall
	// backNow does at once what the first write would.
	backNow
)

// A pager gets large pages as long as they are cheap. One mostly costs a tenth of its small ones.
// It costs several times as much where the system must first make room for it, or fetch it from
// the host of a virtual machine, which takes idle ones back. A short run would not repay that.
type pager struct {
	// advise makes a request and returns the time that it took.
	advise func(pageSpan, pageAdvice) time.Duration
	fits   func(bytes int64) bool

	lock sync.Mutex
	// spare is how many more bytes may be timed, or left on small pages. A run that needs
	// more is a long one.
	spare uintptr
	dear  bool
}

// dearPage is well above the time for the small pages of a large one.
const dearPage = 3 * time.Millisecond

const mostSpare = 256 << 20

var pages = pager{advise: advisePages, fits: func(bytes int64) bool { return Check(bytes) == nil }, spare: mostSpare}

// spend takes a span from the spare bytes, if there are enough.
func (p *pager) spend(s pageSpan) bool {
	if s.end-s.first > p.spare {
		return false
	}
	p.spare -= s.end - s.first
	return true
}

func (p *pager) use(s pageSpan) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if !p.dear || !p.spend(s) {
		p.advise(s, preferLarge)
	}
}

func (p *pager) move(s pageSpan) {
	s = pageSpan{s.first &^ (largePage - 1), (s.end + largePage - 1) &^ (largePage - 1)}
	fits := p.fits(int64(min(s.end-s.first, mostSpare)))
	p.lock.Lock()
	defer p.lock.Unlock()
	if !fits || !p.spend(s) {
		p.advise(s, preferLarge)
		p.advise(s, joinSmall)
		return
	}
	for ; s.first < s.end && !p.dear; s.first += largePage {
		page := pageSpan{s.first, s.first + largePage}
		p.dear = p.advise(page, preferLarge)+p.advise(page, joinSmall)+p.advise(page, backNow) > dearPage
	}
	if s.first < s.end {
		p.advise(s, preferSmall)
	}
}
