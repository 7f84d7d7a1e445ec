package main

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/npy"
)

func array(shape npy.Shape, numbers ...float64) string {
	return string(npy.AppendFloats(npy.AppendHeader(nil, shape), numbers))
}

func TestArraysInAndOut(t *testing.T) {
	s := newShell(t)
	nan := math.NaN()
	pairs := array(npy.Shape{3, 4}, 3, 4, 7, 4, 5, 5, 1, 1, 0, 0, nan, 1)
	s.write("pairs", pairs)
	s.write("points", array(npy.Shape{2, 2}, 3, 4, 7, 4))
	asText := s.run("", "query room.idx pairs")
	assert.Equal(t, "8\nnan\nnan\n", asText.stdout)
	assert.Equal(t, 1, asText.status)
	assert.Regexp(t, `pairs:2: the start \(5, 5\) .*\n.*pairs:3: a coordinate is NaN`, asText.stderr)
	for _, tc := range []struct{ stdin, line, want string }{
		{pairs, "query room.idx", array(npy.Shape{3}, 8, nan, nan)},
		{"0 0 1 1.5", "query room.idx pairs -", array(npy.Shape{4}, 8, nan, nan, 2.5)},
		{"", "query room.idx", array(npy.Shape{0})},
		{"", "matrix room.idx points", array(npy.Shape{2, 2}, 0, 8, 8, 0)},
		{"3 5\n5 5\n8 4", "matrix room.idx - points", array(npy.Shape{3, 2}, 1, 9, nan, nan, 9, 1)},
		{"3 5", "matrix room.idx points -", array(npy.Shape{2, 1}, 1, 9)},
		{"", "matrix room.idx - points", array(npy.Shape{0, 2})},
	} {
		assert.Equal(t, tc.want, s.run(tc.stdin, tc.line+" --format npy").stdout, tc.line)
	}
	assert.Contains(t, s.run("", "query room.idx pairs --format npy --path").stderr, "holds only distances")
	assert.Contains(t, s.run("", "nearest room.idx points points --format npy").stderr, "want one of")
}

func TestArrayOfUnknownLengthIntoAFile(t *testing.T) {
	s := newShell(t)
	const rows = 40_000
	want := "before" + array(npy.Shape{2 * rows}, slices.Repeat([]float64{8, 2}, rows)...)
	for _, mode := range []int{os.O_APPEND, 0} {
		file, err := os.OpenFile(s.path("out"), os.O_CREATE|os.O_TRUNC|os.O_WRONLY|mode, 0o644)
		require.NoError(t, err)
		_, err = file.WriteString("before")
		require.NoError(t, err)
		cmd := s.command("query room.idx --format npy --threads 3")
		cmd.Stdin, cmd.Stdout = strings.NewReader(strings.Repeat("3 4 7 4\n0 0 1 1\n", rows)), file
		require.Zero(t, s.finish(cmd))
		require.NoError(t, file.Close())
		assert.True(t, want == s.read("out"), "mode %d", mode)
	}
}
