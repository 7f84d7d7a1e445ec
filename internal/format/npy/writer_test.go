package npy

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type rewritableFile struct{ *os.File }

func (f rewritableFile) Rewriter() io.WriterAt { return f }

func TestWriterGivesOneFileInEveryWay(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	for _, rows := range []int64{0, 2, spoolMemory/8000 + 3} {
		want := AppendHeader(nil, Shape{rows, 1000})
		write := func(out io.Writer, told int64) {
			w := Writer{Out: out, Shape: Shape{told, 1000}}
			defer w.Release()
			want = want[:writtenHeaderSize]
			for row := range rows {
				numbers := AppendFloats(nil, slices.Repeat([]float64{float64(row)}, 1000))
				want = append(want, numbers...)
				_, err := w.Write(numbers)
				require.NoError(t, err)
			}
			_, isFile := out.(Rewritable)
			assert.Equal(t, told == Unknown && !isFile && rows > 2, w.waiting.rest != nil, "the use of a temporary file")
			require.NoError(t, w.Close())
		}
		for _, told := range []int64{rows, Unknown} {
			var pipe bytes.Buffer
			write(&pipe, told)
			assert.True(t, bytes.Equal(want, pipe.Bytes()), "%d rows, told %d", rows, told)
		}
		left, err := os.ReadDir(folder)
		require.NoError(t, err)
		assert.Empty(t, left)

		file, err := os.Create(filepath.Join(t.TempDir(), "out.npy"))
		require.NoError(t, err)
		write(rewritableFile{file}, Unknown)
		require.NoError(t, file.Close())
		got, err := os.ReadFile(file.Name())
		require.NoError(t, err)
		assert.True(t, bytes.Equal(want, got), "%d rows in a file", rows)
	}
}

func TestWriterNamesTheTemporaryFolder(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	w := Writer{Out: io.Discard, Shape: Shape{Unknown}}
	defer w.Release()
	_, err := w.Write(make([]byte, spoolMemory+8))
	assert.ErrorContains(t, err, missing+": cannot keep the answers")
}
