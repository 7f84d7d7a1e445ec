package memory

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// A fakeSystem has so many cheap large pages, and notes what each page was last told to prefer.
type fakeSystem struct {
	cheap, backed int
	large         map[uintptr]bool
}

func newFakePager(cheap int, fits bool) (*pager, *fakeSystem) {
	system := &fakeSystem{cheap: cheap, large: map[uintptr]bool{}}
	return &pager{advise: system.advise, fits: func(int64) bool { return fits }, spare: 16 * largePage}, system
}

func (f *fakeSystem) advise(s pageSpan, advice pageAdvice) time.Duration {
	for page := s.first / largePage; page*largePage < s.end; page++ {
		if advice == preferLarge || advice == preferSmall {
			f.large[page] = advice == preferLarge
		}
	}
	if advice == backNow {
		if f.backed++; f.backed > f.cheap {
			return 2 * dearPage
		}
	}
	return 0
}

func pagesFrom(first, end uintptr) pageSpan { return pageSpan{first * largePage, end * largePage} }

func TestLargePagesAreTakenUntilOneIsDear(t *testing.T) {
	p, system := newFakePager(2, true)
	p.move(pageSpan{largePage + 1, 6*largePage - 1})
	p.use(pagesFrom(10, 12))
	p.move(pagesFrom(20, 21))
	assert.Equal(t, 3, system.backed)
	assert.Equal(t, map[uintptr]bool{1: true, 2: true, 3: true, 4: false, 5: false, 20: false}, system.large)

	p.use(pagesFrom(100, 120))
	assert.True(t, system.large[110], "a long run repays dear pages")
}

func TestOnlyWhatFitsIsBackedAtOnce(t *testing.T) {
	for end, fits := range map[uintptr]bool{4: false, 17: true} {
		p, system := newFakePager(100, fits)
		p.move(pagesFrom(0, end))
		assert.Zero(t, system.backed)
		assert.True(t, system.large[end-1])
	}
}

func TestMovingKeepsTheContents(t *testing.T) {
	array := make([]byte, 3*largePage)
	array[1], array[2*largePage] = 7, 9
	MoveToLargePages(array)
	assert.Equal(t, []byte{0, 7, 9}, []byte{array[0], array[1], array[2*largePage]})
}
