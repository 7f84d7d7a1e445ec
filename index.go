package l1sp

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"

	"l1sp/internal/accel"
	"l1sp/internal/atomicfile"
	"l1sp/internal/engine"
	"l1sp/internal/index"
	"l1sp/internal/overlay"
	"l1sp/internal/query"
)

// An Index is a preprocessed map, which answers questions from any number of
// goroutines. Only Build, BuildStoreys, Open, Read and With make one.
type Index struct {
	// contents is shared with the views that With makes, and holds nil after Close.
	contents *atomic.Pointer[contents]
	info     Info
	options  query.Options
	solvers  sync.Pool // of *query.Solver
	// building is nil for the index of a map.
	building *buildingView

	networks lazyNetworkSite

	statsLock sync.Mutex
	stats     engine.Stats
}

// contents is an index's file, and what queries make of it on first use.
type contents struct {
	file *index.File
	// decoded is the map, or the first floor of a building without its links and areas.
	decoded func() (*query.Index, error)
	// graph is a building with nothing closed, or nil.
	graph *overlay.Graph
	// closer is the open file from which blocks are still read, or nil.
	closer io.Closer
}

func newIndex(file *index.File) (*Index, error) {
	ix := &Index{contents: new(atomic.Pointer[contents]), info: infoOf(file)}
	c, firstFloor := &contents{file: file}, file
	if overlay.Is(file) {
		var err error
		if c.graph, firstFloor, err = openBuilding(file); err != nil {
			return nil, err
		}
		ix.building = &buildingView{plan: c.graph.Plan}
		ix.info.addPlan(c.graph.Plan)
	}
	c.decoded = sync.OnceValues(func() (*query.Index, error) {
		off, err := accel.TurnedOff()
		if err != nil {
			return nil, misuse("%v", err)
		}
		return query.NewLazily(firstFloor, off)
	})
	ix.contents.Store(c)
	return ix, nil
}

// Open opens the file of an index, written by this or any earlier release. It unpacks the
// parts only as questions need them, and so keeps the file open until Close. A file of up to
// 64 MiB is checked at once. Of a larger one, each part is checked when it is read, and all by
// Facts and Prepare.
func Open(path string) (*Index, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	ix, err := Read(f)
	if err != nil {
		f.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	ix.contents.Load().closer = f
	return ix, nil
}

// Read is Open for a stream, which it reads to its end and holds in memory. Only an
// *os.File at the start of a regular file is read as Open does it; the caller then
// keeps that open for as long as the index is in use.
func Read(r io.Reader) (*Index, error) {
	if r == nil {
		return nil, misuse("the reader is nil")
	}
	file, err := query.Read(r)
	if err != nil {
		return nil, err
	}
	ix, err := newIndex(file)
	if err != nil || ix.isBuilding() {
		return ix, err
	}
	if _, err := ix.contents.Load().decoded(); err != nil {
		return nil, err
	}
	return ix, nil
}

// Prepare unpacks the whole index and makes all its accelerators, which are otherwise made as
// questions come to repay them. It is for a program that must not stall later, and takes the
// time and memory of a long run at once. It changes no answer, and stops soon after ctx ends.
func (ix *Index) Prepare(ctx context.Context) error {
	if ctx == nil {
		return misuse("the context is nil")
	}
	if ix.isBuilding() {
		return ix.inBuilding(func(s *overlay.Solver) error { return s.Prepare(ctx) })
	}
	solver, err := ix.borrowPacked()
	if err != nil {
		return err
	}
	err = solver.Prepare(ctx)
	return cmp.Or(ix.giveBack(solver), err)
}

// Save writes the index to a file. A failure leaves an older file of that name whole.
func (ix *Index) Save(path string) error {
	if _, err := ix.open(); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := ix.WriteTo(w)
		return err
	})
}

// WriteTo writes what Save does, and returns the number of bytes.
func (ix *Index) WriteTo(w io.Writer) (int64, error) {
	c, err := ix.open()
	if err != nil {
		return 0, err
	}
	if w == nil {
		return 0, misuse("the writer is nil")
	}
	return c.file.Write(w)
}

// Close releases the index, and all views of it that With has made. Later calls give
// ErrClosed, but closing again does no harm.
func (ix *Index) Close() error {
	if ix == nil || ix.contents == nil {
		return errNoIndex
	}
	if c := ix.contents.Swap(nil); c != nil && c.closer != nil {
		return c.closer.Close()
	}
	return nil
}

var errNoIndex = misuse("the index was not made by Build, Open or Read")

// open returns the contents of an index that is still open.
func (ix *Index) open() (*contents, error) {
	if ix == nil || ix.contents == nil {
		return nil, errNoIndex
	}
	if c := ix.contents.Load(); c != nil {
		return c, nil
	}
	return nil, ErrClosed
}

// borrow returns a solver for the calling goroutine alone, until giveBack.
func (ix *Index) borrow() (*query.Solver, error) {
	s, err := ix.borrowPacked()
	if err != nil {
		return nil, err
	}
	return s, s.UnpackSmall()
}

// borrowPacked is borrow for the few questions that query.NewLazily serves.
func (ix *Index) borrowPacked() (*query.Solver, error) {
	c, err := ix.open()
	if err != nil {
		return nil, err
	}
	if s, ok := ix.solvers.Get().(*query.Solver); ok {
		return s, nil
	}
	m, err := c.decoded()
	if err != nil {
		return nil, err
	}
	return m.Solver(ix.options)
}

// giveBack ends the use of a solver, and returns any fault of the index that makes
// its answers void.
func (ix *Index) giveBack(s *query.Solver) error {
	err := ix.account(s)
	ix.solvers.Put(s)
	return err
}

// An accountable is a solver, of a map or of a building.
type accountable interface {
	TakeStats() engine.Stats
	Err() error
}

// account adds a solver's counts to the index's, and returns any fault that makes its answers void.
func (ix *Index) account(s accountable) error {
	if ix.options.Stats {
		ix.statsLock.Lock()
		ix.stats.Add(s.TakeStats())
		ix.statsLock.Unlock()
	}
	err := s.Err()
	if err != nil && ix.contents.Load() == nil {
		return ErrClosed // the file was closed under the call
	}
	return err
}
