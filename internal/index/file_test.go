package index_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/build"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

func fileOf(t testing.TB, d geom.Domain, engine build.Engine) []byte {
	t.Helper()
	ix, _, err := build.Build(d, build.Options{Engine: engine})
	require.NoError(t, err)
	var file bytes.Buffer
	size, err := ix.Write(&file, 0)
	require.NoError(t, err)
	require.EqualValues(t, file.Len(), size)
	return file.Bytes()
}

// pillar is a room with one hole.
var pillar = geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{mapgen.Rectangle(0, 0, 4, 3), mapgen.Rectangle(1, 1, 2, 2)}}}}

// If this fails, the format has changed: raise Version, and keep reading the old one.
func TestLayoutIsPinned(t *testing.T) {
	file := fileOf(t, pillar, build.Labels)
	assert.Equal(t, "l1sp\x01\x00\x00\x00", string(file[:8]))
	var got []string
	for _, section := range index.Unpacked(file) {
		got = append(got, hex.EncodeToString(bytes.ReplaceAll(slices.Concat(section...), make([]byte, 64), nil)))
	}
	assert.Equal(t, []string{
		// info
		"021002cce7a4a7e58597b17c000080808080808080f07f80808080808080f07f80808080808080f07f000000808080808080" +
			"8090800180808080808080888001000000000000",
		// plane
		"0000808080808080808086011062020102020001020464000000000200010062060003000400000008000100040004000002" +
			"020002000000000000",
		// slabs
		"0862000202040c00000200040002080000020202",
		// core
		"0262020000000000000200000002620602020402000204620202060001000006000100000000000000000000000000000000" +
			"0000040001000400010000000000006204000401800400040100000001000000000000000000000000000000000000000000" +
			"00000000000000000000000000000000000000000000000000000000000000000000000000",
		// distances
		"",
		// trees
		"",
		// labels
		"03040401000002020002",
	}, got, "the sections, less each run of 64 zeros")
}

// The files stay as they were written, so that every later version is held to them.
func TestReleasedVersionsOpen(t *testing.T) {
	source, err := os.Open("../../testdata/index/yard.json")
	require.NoError(t, err)
	defer source.Close()
	yard, err := maps.Read("yard.json", source)
	require.NoError(t, err)
	points := mapgen.Points(rand.New(rand.NewPCG(1, 0)), yard.Domain, 40)
	space, pairs := oracle.New(yard.Domain), mapgen.AllPairs(points)
	want := space.Distances(points)
	for version := 1; version <= index.Version; version++ {
		for engine, methods := range map[string][]query.Method{"trees": {query.Auto, query.DC, query.Scan}, "labels": {query.Auto}} {
			data, err := os.ReadFile(fmt.Sprintf("../../testdata/index/v%d-%s.bin", version, engine))
			require.NoError(t, err)
			ix, err := index.Read(data)
			require.NoError(t, err)
			require.Equal(t, engine, ix.Info.Engine.String())
			for _, method := range methods {
				m, err := query.New(ix, query.Options{Method: method})
				require.NoError(t, err)
				s, got := m.Solver(), make([]float64, len(pairs))
				s.Distances(pairs, got)
				require.InDeltaSlice(t, want, got, oracle.Tolerance(yard.Domain))
				for i, pair := range pairs {
					got[i], _ = s.Path(pair, query.Taut, nil)
				}
				require.InDeltaSlice(t, want, got, oracle.Tolerance(yard.Domain))
				require.NoError(t, m.Err())
			}
		}
	}
}

func TestWriteAfterReadGivesTheSameFile(t *testing.T) {
	for _, engine := range []build.Engine{build.Trees, build.Labels} {
		file := fileOf(t, mapgen.Town(1, 12, 6), engine)
		ix, err := index.Read(file)
		require.NoError(t, err)
		var again bytes.Buffer
		_, err = ix.Write(&again, 3)
		require.NoError(t, err)
		assert.Equal(t, file, again.Bytes())
	}
}

// A comb's walls are so regular that they would shrink beyond what Read accepts.
func TestVeryRegularMapOpens(t *testing.T) {
	comb := geom.Ring{{X: 40000, Y: 0}, {X: 0, Y: 0}}
	for x := 0.0; x < 40000; x += 2 {
		comb = append(comb, geom.Point{X: x, Y: 2}, geom.Point{X: x + 1, Y: 1})
	}
	ix, err := index.Read(fileOf(t, geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{comb}}}}, build.Auto))
	require.NoError(t, err)
	plane := ix.Sections()[1]
	assert.InDelta(t, plane.Unpacked/64, plane.Packed, 8)
}

func TestBadFilesAreRefusedWithARemedy(t *testing.T) {
	file := fileOf(t, pillar, build.Trees)
	changed := func(at int, to byte) []byte {
		data := slices.Clone(file)
		data[at] = to
		return data
	}
	for cause, data := range map[string][]byte{
		"empty":                   nil,
		"not an l1sp index":       []byte(`{"boundary": []}`),
		"within its header":       file[:10],
		"truncated":               file[:len(file)-1],
		"bytes, not":              append(slices.Clone(file), 0),
		"use a newer l1sp":        changed(4, index.Version+1),
		"checksum does not match": changed(len(file)/2, ^file[len(file)/2]),
		"sizes do not fit":        index.Resealed(changed(21, 0xff)),
	} {
		_, err := index.Read(data)
		require.ErrorContains(t, err, cause)
		require.ErrorContains(t, err, "l1sp build")
	}
	for at := range file {
		_, err := index.Read(changed(at, file[at]^1))
		require.Error(t, err, "byte %d", at)
	}
}

func TestDamageBehindTheChecksumIsReported(t *testing.T) {
	sections := index.Unpacked(fileOf(t, pillar, build.Labels))
	labels := sections[len(sections)-1][0]
	labels[1] = 0 // the first label has none before it to take a hub from
	ix, err := index.Read(index.Packed(sections))
	require.NoError(t, err)
	m, err := query.New(ix, query.Options{})
	require.NoError(t, err)
	m.Solver().Distances([]geom.Pair{{S: geom.Point{X: 0.5, Y: 1.5}, T: geom.Point{X: 3, Y: 1.5}}}, make([]float64, 1))
	require.ErrorContains(t, m.Err(), "damaged")
}

type failingWriter struct{}

var errFull = errors.New("full")

func (failingWriter) Write([]byte) (int, error) { return 0, errFull }

func TestWriteReportsItsWriter(t *testing.T) {
	ix, err := index.Read(fileOf(t, pillar, build.Auto))
	require.NoError(t, err)
	_, err = ix.Write(failingWriter{}, 1)
	require.ErrorIs(t, err, errFull)
}
