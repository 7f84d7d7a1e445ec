package features

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	renameRacks = `UPDATE "the ""racks""" SET name = `
	// spill makes a transaction too large for the cache, so that its pages reach the disk.
	spill = "; PRAGMA cache_size = 2; CREATE TABLE pad AS WITH n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 99) SELECT zeroblob(400) FROM n"
)

// inUse returns the yard and its log or journal, as they are in the middle of some statements.
func inUse(t testing.TB, suffix, statements string) files {
	db, path := createYard(t, statements)
	defer db.Close()
	f := files{}
	for _, suffix := range []string{"", suffix} {
		data, err := os.ReadFile(path + suffix)
		require.NoError(t, err)
		f["a.gpkg"+suffix] = string(data)
	}
	return f
}

func withWAL(t testing.TB) files {
	return inUse(t, logSuffix, "PRAGMA journal_mode = WAL;"+renameRacks+"'new'; BEGIN;"+renameRacks+"'lost'"+spill)
}

func withHotJournal(t testing.TB, synchronous string) files {
	return inUse(t, journalSuffix, "PRAGMA synchronous = "+synchronous+"; BEGIN;"+renameRacks+"'lost'"+spill)
}

func TestOnlyWhatIsCommittedIsRead(t *testing.T) {
	f := withWAL(t)
	require.Contains(t, f["a.gpkg-wal"], "lost")
	for name, f := range map[string]files{"a.gpkg": f, "a.zip": zipped(t, f)} {
		rows, err := f.read(name, Options{Want: Polygon})
		require.NoError(t, err)
		assert.Contains(t, rows[0], "name=new")
	}
	f["a.gpkg-wal"] = strings.Replace(f["a.gpkg-wal"], "new", "bad", 1) // its checksum fails
	unsynced, synced := withHotJournal(t, "OFF"), withHotJournal(t, "FULL")
	require.Contains(t, unsynced["a.gpkg"], "lost")
	require.Contains(t, synced["a.gpkg"], "lost")
	for _, f := range []files{f, unsynced, synced} {
		rows, err := f.read("a.gpkg", Options{Want: Polygon})
		require.NoError(t, err)
		assert.Equal(t, rackRows, rows)
	}
}

func TestTheLogIsFoundBehindALinkAndNothingIsWritten(t *testing.T) {
	folder, link := t.TempDir(), filepath.Join(t.TempDir(), "current.gpkg")
	for name, data := range withWAL(t) {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(data), 0o444))
	}
	require.NoError(t, os.Symlink(filepath.Join(folder, "a.gpkg"), link))
	file, err := os.Open(link)
	require.NoError(t, err)
	defer file.Close()
	in, err := Sniff(link, file)
	require.NoError(t, err)
	layer, err := Open(in, Options{Want: Polygon, Properties: true})
	require.NoError(t, err)
	defer layer.Close()
	feature, err := layer.Next()
	require.NoError(t, err)
	assert.Equal(t, Value{"new", Text}, feature.Values[1])
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, entries, 2)
}

func FuzzJournal(f *testing.F) {
	f.Add([]byte(withWAL(f)["a.gpkg-wal"][:2000]))
	f.Add([]byte(withHotJournal(f, "FULL")["a.gpkg-journal"]))
	f.Fuzz(func(t *testing.T, log []byte) {
		file, err := rolledBack(io.NewSectionReader(strings.NewReader(strings.Repeat("x", 3000)), 0, 3000), log)
		if err == nil {
			_, err = io.ReadAll(io.LimitReader(withLog(file, log), 1<<20))
			require.NoError(t, err)
		}
	})
}
