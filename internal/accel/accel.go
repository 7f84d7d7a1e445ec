// Package accel has the list of accelerators, their switches, and the one policy for when
// they are made.
//
// An accelerator is made from an index and changes no answer. The plain code goes without it
// until the questions asked, with those in hand, would have repaid its making. A run thus never
// spends more than twice what it would if it knew its length beforehand: the break-even rule
// for renting or buying (Karlin, Manasse, Rudolph and Sleator, 1988).
package accel

import (
	"context"
	"sync"
	"sync/atomic"
)

// A Set holds the accelerators of one index, for any number of goroutines. A nil Set, as a
// build has, turns none off and keeps no account.
type Set struct {
	off IDs
	ran *atomic.Uint64 // IDs

	lock   sync.Mutex
	makers []func()
}

// NewSet returns a set in which the given accelerators are never made.
func NewSet(off IDs) *Set { return &Set{off: off, ran: new(atomic.Uint64)} }

// Use reports whether an accelerator that costs nothing to make is on. It is for the code that
// is about to use it, and too slow for an inner loop.
func (s *Set) Use(id ID) bool {
	if s.isOff(id) {
		return false
	}
	s.noteRun(id)
	return true
}

func (s *Set) isOff(id ID) bool { return s != nil && s.off.Has(id) }

func (s *Set) noteRun(id ID) {
	if s != nil && !s.Ran().Has(id) {
		s.ran.Or(uint64(Of(id)))
	}
}

// Ran returns the accelerators that have been made or used so far.
func (s *Set) Ran() IDs { return IDs(s.ran.Load()) }

// Prepare makes each accelerator that is on, also those that the making of another adds.
// It stops before the next one if ctx has ended.
func (s *Set) Prepare(ctx context.Context) error {
	for i := 0; ctx.Err() == nil; i++ {
		s.lock.Lock()
		waiting := s.makers[i:]
		s.lock.Unlock()
		if len(waiting) == 0 {
			return nil
		}
		waiting[0]()
	}
	return ctx.Err()
}

// An Accelerator makes a T once that is repaid. A nil Accelerator is one that is off.
type Accelerator[T any] struct {
	breakEven int64
	asked     atomic.Int64
	// settled is set once create has returned.
	settled atomic.Bool
	create  func()
	value   *T
}

// Add adds an accelerator to a set. Its making is repaid after breakEven questions. create
// returns nil where the accelerator does not suit the index, or memory is short.
func Add[T any](s *Set, id ID, breakEven int, create func() *T) *Accelerator[T] {
	if s.isOff(id) {
		return nil
	}
	return AddPreprocessing(s, breakEven, func() *T {
		value := create()
		if value != nil {
			s.noteRun(id)
		}
		return value
	})
}

// AddPreprocessing is Add for a structure that the plain way needs for its bound on time. It is
// on no list and has no switch: the plain way makes it by Now, and a way that has
// accelerators in front of it makes it once that is repaid.
func AddPreprocessing[T any](s *Set, breakEven int, create func() *T) *Accelerator[T] {
	a := &Accelerator[T]{breakEven: int64(breakEven)}
	a.create = sync.OnceFunc(func() {
		a.value = create()
		a.settled.Store(true)
	})
	OnPrepare(s, a.create)
	return a
}

// OnPrepare gives Prepare one more thing to do, whatever is off.
func OnPrepare(s *Set, act func()) {
	if s != nil {
		s.lock.Lock()
		defer s.lock.Unlock()
		s.makers = append(s.makers, act)
	}
}

// Now is For without the wait.
func (a *Accelerator[T]) Now() *T {
	if a == nil {
		return nil
	}
	if !a.settled.Load() {
		a.create()
	}
	return a.value
}

// Settled reports whether For will always return the same from now on.
func (a *Accelerator[T]) Settled() bool { return a == nil || a.settled.Load() }

// For announces so many more questions, and returns what answers them faster. It returns nil
// if they are to take the plain way.
func (a *Accelerator[T]) For(questions int) *T {
	if a == nil {
		return nil
	}
	if !a.settled.Load() {
		if a.asked.Add(int64(questions)) < a.breakEven {
			return nil
		}
		a.create()
	}
	return a.value
}

// An Action is an accelerator that leaves nothing for its caller to hold.
type Action = Accelerator[struct{}]

// AddAction is Add for an action.
func AddAction(s *Set, id ID, breakEven int, act func()) *Action {
	return Add(s, id, breakEven, func() *struct{} {
		act()
		return new(struct{})
	})
}

// Local returns a set with the same switches for what one job makes, such as a matrix. Its
// accelerators go with the job, and count as run in s.
func (s *Set) Local() *Set {
	if s == nil {
		return nil
	}
	return &Set{off: s.off, ran: s.ran}
}
