package features

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ncruces/go-sqlite3"
	"github.com/ncruces/go-sqlite3/vfs/readervfs"

	"l1sp/internal/memory"
)

const (
	// sqliteMemory bounds what SQLite takes, and so the size of one feature.
	sqliteMemory = 256 << 20
	// maxStall is how long SQLite may work without giving a row. A layer can be a
	// view, and a view's query need not end.
	maxStall = time.Minute

	// These end the names of the write-ahead log and of the rollback journal.
	logSuffix, journalSuffix = "-wal", "-journal"
)

// A database is an SQLite database that is open for reading.
type database struct {
	*sqlite3.Conn
	alias string // under which SQLite finds the bytes
	// steps is odd while SQLite looks for a row. Between rows our caller may wait
	// as long as it likes.
	steps     atomic.Int64
	interrupt context.CancelFunc
}

// databases counts those ever opened, to give each an alias of its own.
var databases atomic.Int64

func (db *database) open(in *Input, logs companions) error {
	limited := sqlite3.WithMaxMemory(context.Background(), memoryFor(in, logs))
	if db.Conn = openShared(limited, in.realPath()); db.Conn == nil {
		data, err := committed(in, logs)
		if err != nil {
			return err
		}
		db.alias = "l1sp-" + strconv.FormatInt(databases.Add(1), 10)
		readervfs.Create(db.alias, &readAhead{file: data})
		if db.Conn, err = sqlite3.OpenContext(limited, "file:"+db.alias+"?vfs=reader&immutable=1"); err != nil {
			return sqliteError(err)
		}
	}
	if err := db.addExtensions(); err != nil {
		return sqliteError(err)
	}
	ctx, interrupt := context.WithCancel(context.Background())
	db.interrupt = interrupt
	db.SetInterrupt(ctx)
	go db.watch(ctx, maxStall)
	// Each page is read once, so a small cache serves best.
	return sqliteError(db.Exec("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA cache_size = 64"))
}

// memoryFor returns the memory that SQLite may take for a file. The library reserves
// the addresses at once, which "ulimit -v" counts, and no feature is larger than its
// file, unless it is in the log.
func memoryFor(in *Input, logs companions) int64 {
	const working = 32 << 20
	if log, _ := logs(logSuffix); log != nil { // an error comes again when it is read
		_ = log.Close()
		return sqliteMemory
	}
	if in.Size == 0 {
		return sqliteMemory
	}
	return min(working+2*in.Size, sqliteMemory)
}

// openShared opens a database that another program has open with a write-ahead log, under
// SQLite's locks, so that the program may go on writing. It returns nil if there is no
// such program, or if the locks cannot be taken.
func openShared(ctx context.Context, path string) *sqlite3.Conn {
	if path == "" {
		return nil
	}
	for _, suffix := range []string{logSuffix, "-shm"} {
		if info, err := os.Stat(path + suffix); err != nil || info.Size() == 0 {
			return nil
		}
	}
	conn, err := sqlite3.OpenContext(ctx, "file:"+(&url.URL{Path: filepath.ToSlash(path)}).EscapedPath()+"?mode=ro")
	if err == nil && conn.Exec("BEGIN; PRAGMA schema_version") == nil {
		return conn
	}
	_ = conn.Close() // nothing was read
	return nil
}

// committed returns the bytes of the database as its last commit left it.
func committed(in *Input, logs companions) (*io.SectionReader, error) {
	data, err := in.randomAccess()
	if err != nil {
		return nil, err
	}
	journal, err := logs.readAll(journalSuffix, MaxSize)
	if err != nil {
		return nil, err
	}
	if data, err = rolledBack(data, journal); err != nil {
		return nil, err
	}
	log, err := logs.readAll(logSuffix, MaxSize)
	return withLog(data, log), err
}

// watch interrupts SQLite once it has looked for one row for longer than patience.
func (db *database) watch(ctx context.Context, patience time.Duration) {
	for before := int64(0); ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(patience):
		}
		now := db.steps.Load()
		if now == before && now%2 == 1 {
			db.interrupt()
		}
		before = now
	}
}

// step moves to the next row, and returns io.EOF after the last.
func (db *database) step(rows *sqlite3.Stmt) error {
	db.steps.Add(1)
	defer db.steps.Add(1)
	if rows.Step() {
		return nil
	}
	if err := rows.Err(); err != nil {
		return sqliteError(err)
	}
	return io.EOF
}

// eachRow runs a query, and calls row until that returns false.
func (db *database) eachRow(query string, row func(*sqlite3.Stmt) bool) error {
	rows, _, err := db.Prepare(query)
	if err != nil {
		return sqliteError(err)
	}
	defer rows.Close()
	for {
		if err := db.step(rows); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil || !row(rows) {
			return err
		}
	}
}

func (db *database) close() error {
	defer readervfs.Delete(db.alias)
	if db.interrupt != nil {
		defer db.interrupt()
	}
	return db.Close()
}

// recoverSQLite turns the panic with which the library meets the end of its
// memory into an error.
func recoverSQLite(err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	*err = damaged("SQLite failed (%v)", cause)
	if strings.Contains(fmt.Sprint(cause), "memory") {
		*err = fmt.Errorf("%w for SQLite, which takes up to %d MiB and must hold a whole feature", memory.ErrShort, sqliteMemory>>20)
	}
}

func sqliteError(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, sqlite3.INTERRUPT):
		return errors.New("the layer's query takes too long to give a feature; save the view as a table")
	case errors.Is(err, sqlite3.ERROR):
		return fmt.Errorf("SQLite cannot read the layer (%w); export it again, as a table of a new GeoPackage", err)
	}
	return damaged("SQLite cannot read the database (%v)", err)
}

// A readAhead serves SQLite's reads of single pages from a larger one, as long as
// they move forward through the file. That saves most of the system calls.
type readAhead struct {
	file   *io.SectionReader
	window []byte
	start  int64 // of the window
	last   int64 // the offset of the last read
}

func (r *readAhead) Size() (int64, error) { return r.file.Size(), nil }

func (r *readAhead) ReadAt(page []byte, at int64) (int, error) {
	const windowSize = 256 << 10
	holds := func() bool { return at >= r.start && at+int64(len(page)) <= r.start+int64(len(r.window)) }
	if !holds() && at > r.last && at-r.last < windowSize {
		if r.window == nil {
			r.window = make([]byte, windowSize)
		}
		n, _ := r.file.ReadAt(r.window[:windowSize], at) // an error that matters comes again below
		r.window, r.start = r.window[:n], at
	}
	r.last = at
	if !holds() {
		return r.file.ReadAt(page, at)
	}
	return copy(page, r.window[at-r.start:]), nil
}
