package index_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/engine"
	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/index"
	"l1sp/internal/query"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

func fileOf(t testing.TB, d geom.Domain, engine string) []byte {
	t.Helper()
	return indexes.Bytes(t, d, build.Options{Engine: engine})
}

func read(data []byte) (*index.File, error) { return query.Read(bytes.NewReader(data)) }

// pillar is a room with one hole.
var pillar = geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{mapgen.Rectangle(0, 0, 4, 3), mapgen.Rectangle(1, 1, 2, 2)}}}}

// The files stay as they were written, so that every later version is held to them. That of the
// labels engine in version 3 has the layout of a large map.
func TestReleasedVersionsOpen(t *testing.T) {
	source, err := os.Open("../../testdata/index/yard.json")
	require.NoError(t, err)
	defer source.Close()
	yard, err := maps.Options{}.Read("yard.json", source)
	require.NoError(t, err)
	points := mapgen.Points(rand.New(rand.NewPCG(1, 0)), yard.Domain, 40)
	space, pairs := oracle.New(yard.Domain), mapgen.AllPairs(points)
	want := space.Distances(points)
	for i := range 2 * index.Version {
		name, methods := "labels", []engine.Method{engine.Auto}
		if i%2 == 1 {
			name, methods = "trees", append(methods, engine.DC, engine.Scan)
		}
		old, err := os.ReadFile(fmt.Sprintf("../../testdata/index/v%d-%s.bin", 1+i/2, name))
		require.NoError(t, err)
		for _, data := range [][]byte{old, rewritten(t, old)} {
			m, err := indexes.Open(data)
			require.NoError(t, err)
			require.Equal(t, name, m.Info().Engine)
			for _, method := range methods {
				s, err := m.Solver(query.Options{Method: method})
				require.NoError(t, err)
				got := make([]float64, len(pairs))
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

// A change to these bytes is a new format version. The engines' sections are their own matter.
func TestLayoutIsPinned(t *testing.T) {
	want := map[string]string{
		"canals":    "02000000026206",
		"corridors": "",
		"graph":     "0462020206000100000600010000",
		"info": "0c00d8011502060e0e000010020000cce7a4a7e58597b17c000080808080808080f07f80808080808080f07f808080808080" +
			"80f07f0000008080808080808090800180808080808080888001000000000000000000000000",
		"junctions":  "02620204020002020000040000020002",
		"links":      "0400010004000100",
		"slabs":      "0c00000200040002080000020202",
		"space":      "000080808080808080808601000080808080808080088080808080808006020402000204040002086200020204",
		"trapezoids": "1062020102020001020464000000000200010062060003000400000008000100040004000002020002000000000000",
	}
	got := map[string]string{}
	for _, s := range index.Unpack(fileOf(t, pillar, "labels")) {
		if !strings.HasPrefix(s.Name, "labels/") {
			got[s.Name] = hex.EncodeToString(bytes.Join(s.Blocks, nil))
		}
	}
	assert.Equal(t, want, got)
}

func rewritten(t *testing.T, data []byte) []byte {
	t.Helper()
	file, err := read(data)
	require.NoError(t, err)
	var again bytes.Buffer
	_, err = file.Write(&again)
	require.NoError(t, err)
	return again.Bytes()
}

func TestWriteAfterReadGivesTheSameFile(t *testing.T) {
	for _, name := range build.Engines() {
		file := fileOf(t, mapgen.Town(1, 12, 6), name)
		assert.Equal(t, file, rewritten(t, file))
	}
}

// A comb's walls are so regular that they would shrink beyond what Read accepts.
func TestVeryRegularMapOpens(t *testing.T) {
	comb := geom.Ring{{X: 40000, Y: 0}, {X: 0, Y: 0}}
	for x := 0.0; x < 40000; x += 2 {
		comb = append(comb, geom.Point{X: x, Y: 2}, geom.Point{X: x + 1, Y: 1})
	}
	ix, err := read(fileOf(t, geom.Domain{Polygons: []geom.Polygon{{Rings: []geom.Ring{comb}}}}, ""))
	require.NoError(t, err)
	trapezoids := ix.Stored.Sections[2]
	require.Equal(t, "trapezoids", trapezoids.Name)
	assert.InDelta(t, trapezoids.Unpacked/64, trapezoids.Packed, 16)
	_, err = query.New(ix, accel.None)
	assert.NoError(t, err)
}

func TestBadFilesAreRefused(t *testing.T) {
	file := fileOf(t, pillar, "trees")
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
		"reads up to version":     changed(4, index.Version+1),
		"checksum does not match": changed(len(file)/2, ^file[len(file)/2]),
		"sizes do not fit":        index.Resealed(changed(26, 0xff)),
	} {
		_, err := read(data)
		require.ErrorContains(t, err, cause)
		require.True(t, errors.Is(err, index.ErrDamaged) || errors.Is(err, index.ErrNewer), cause)
	}
	for at := range file {
		_, err := indexes.Open(changed(at, file[at]^1))
		require.Error(t, err, "byte %d", at)
	}
}

func TestDamageBehindTheChecksumIsReported(t *testing.T) {
	sections := index.Unpack(fileOf(t, pillar, "labels"))
	slabs := slices.IndexFunc(sections, func(s index.Unpacked) bool { return s.Name == "slabs" })
	clear(sections[slabs].Blocks[0]) // which is unpacked late
	m, err := indexes.Open(index.Repack(sections))
	require.NoError(t, err)
	s, err := m.Solver(query.Options{})
	require.NoError(t, err)
	s.Distance(geom.Pair{S: geom.Point{X: 0.5, Y: 1.5}, T: geom.Point{X: 3, Y: 1.5}})
	require.ErrorContains(t, m.Err(), "damaged")
}

type failingWriter struct{}

var errFull = errors.New("full")

func (failingWriter) Write([]byte) (int, error) { return 0, errFull }

func TestWriteReportsItsWriter(t *testing.T) {
	ix, err := read(fileOf(t, pillar, ""))
	require.NoError(t, err)
	_, err = ix.Write(failingWriter{})
	require.ErrorIs(t, err, errFull)
}
