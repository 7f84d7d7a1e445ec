// Package indexes builds and opens indexes for tests.
package indexes

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/core"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query"
)

// Bytes returns the file of a domain's index.
func Bytes(t testing.TB, d geom.Domain, opt build.Options) []byte {
	t.Helper()
	file, _, err := build.Build(t.Context(), d, opt)
	require.NoError(t, err)
	var data bytes.Buffer
	size, err := file.Write(&data)
	require.NoError(t, err)
	require.EqualValues(t, data.Len(), size)
	require.Equal(t, file.Stored.Size, size)
	return data.Bytes()
}

// Open returns the index in the bytes of a file.
func Open(data []byte) (*query.Index, error) { return OpenWithout(data, accel.None) }

// OpenWithout is Open with some accelerators off.
func OpenWithout(data []byte, off accel.IDs) (*query.Index, error) {
	file, err := query.Read(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	m, err := query.NewLazily(file, off)
	if err != nil {
		return nil, err
	}
	return m, m.UnpackSmall()
}

// Solver builds a domain's index, takes it through its file, and returns a solver
// with the default options.
func Solver(t testing.TB, d geom.Domain, opt build.Options) *query.Solver {
	t.Helper()
	m, err := Open(Bytes(t, d, opt))
	require.NoError(t, err)
	s, err := m.Solver(query.Options{})
	require.NoError(t, err)
	return s
}

// Core builds a domain's index and returns its file with its core.
func Core(t testing.TB, d geom.Domain, opt build.Options) (*index.File, *core.Core) {
	t.Helper()
	file, _, err := build.Build(t.Context(), d, opt)
	require.NoError(t, err)
	c, err := core.Open(file, nil)
	require.NoError(t, err)
	return file, c
}
