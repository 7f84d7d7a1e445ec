package points

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// arrayFile returns a .npy file with the numbers in the given order.
func arrayFile[T int16 | uint8 | int64 | float32 | float64](descr, fortran, shape string, numbers ...T) string {
	header := fmt.Sprintf("{'shape': %s, 'fortran_order': %s, 'descr': '%s'}\n", shape, fortran, descr)
	file := bytes.NewBufferString("\x93NUMPY\x01\x00" + string([]byte{byte(len(header)), 0}) + header)
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	_ = binary.Write(file, order, numbers) // cannot fail on a buffer
	return file.String()
}

// readArrayFile reads from a file, from a pipe that gives odd pieces, and packed, which must all agree.
func readArrayFile(t *testing.T, content string, kind Kind) result {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o644))
	file, err := os.Open(path)
	require.NoError(t, err)
	defer file.Close()
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(content))
	require.NoError(t, packer.Close())

	want := readFrom(file, kind, 1<<17)
	for _, other := range []io.Reader{iotest.OneByteReader(strings.NewReader(content)), iotest.HalfReader(strings.NewReader(content)), &packed} {
		require.Equal(t, want, readFrom(other, kind, 200))
	}
	return want
}

func TestArrays(t *testing.T) {
	pairs := []string{"1 2 3 4", "5 6 7 8", "9 10 11 12"}
	for i, tc := range []struct {
		file string
		kind Kind
		want []string
	}{
		{arrayFile[float64]("<f8", "False", "(3, 4)", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12), Pairs, pairs},
		{arrayFile[float64](">f8", "False", "(3, 2, 2)", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12), Pairs, pairs},
		{arrayFile[int16](">i2", "True", "(3, 4)", 1, 5, 9, 2, 6, 10, 3, 7, 11, 4, 8, 12), Pairs, pairs},
		{arrayFile[float32]("<f4", "True", "(3, 2, 2)", 1, 5, 9, 3, 7, 11, 2, 6, 10, 4, 8, 12), Pairs, pairs},
		{arrayFile[uint8]("|u1", "True", "(1, 2, 2)", 1, 3, 2, 4), Pairs, pairs[:1]},
		{arrayFile[int64]("<i8", "False", "(4,)", 1, 2, 3, 4), Pairs, pairs[:1]},
		{arrayFile[int64]("<i8", "True", "(2, 2)", 1, -3, 2, 4), Points, []string{"1 2", "-3 4"}},
		{arrayFile[float64]("<f8", "False", "(0,)"), Pairs, nil},
		{arrayFile[float64]("<f8", "True", "(0, 2)"), Points, nil},
	} {
		got := readArrayFile(t, tc.file, tc.kind)
		require.NoError(t, got.err, i)
		assert.Equal(t, tc.want, got.rows, i)
	}
}

func TestFaultyRowsOfALongArray(t *testing.T) {
	numbers := make([]float64, 4*5000)
	for i := range numbers {
		numbers[i] = float64(i / 4)
	}
	numbers[4*1], numbers[4*700+3], numbers[4*1500+1], numbers[4*4999+2] = -1e100, math.NaN(), math.Inf(-1), 1.1e100
	got := readArrayFile(t, arrayFile("<f8", "False", "(5000, 4)", numbers...), Pairs)
	require.NoError(t, got.err)
	require.Len(t, got.rows, 5000)
	assert.Equal(t, "4998 4998 4998 4998", got.rows[4998])
	const remedy = "; give a finite number of at most 1e+100"
	assert.Equal(t, []string{"701: a coordinate is NaN" + remedy, "1501: a coordinate is -Inf" + remedy, "5000: a coordinate is 1.1e+100" + remedy}, got.faults)
}

func TestBadArrays(t *testing.T) {
	for file, want := range map[string]string{
		arrayFile[uint8]("|u1", "False", "(2, 3)"):                           `f: the array has the shape (2, 3), and pairs need (n, 4); save each pair as "sx sy tx ty"`,
		arrayFile[uint8]("|u1", "False", "(4, 9)"):                           "save its transpose",
		arrayFile[uint8]("|u1", "False", "()"):                               "the shape ()",
		arrayFile[uint8]("<U3", "False", "(1, 4)"):                           `f: the array's type is "<U3"`,
		arrayFile[uint8]("|u1", "False", "(2, 4)", 1, 2, 3, 4, 5):            "ends after 1 of its 2 rows",
		arrayFile[uint8]("|u1", "True", "(99999999999999, 4)", 1, 2, 3):      "ends after 3 of its 399999999999996 numbers",
		arrayFile[uint8]("|u1", "False", "(1, 4)", 1, 2, 3, 4, 5):            "more data follows",
		arrayFile[uint8]("|u1", "True", "(2, 4)", 1, 2, 3, 4, 5, 6, 7, 8, 9): "more data follows",
		arrayFile[uint8]("|u1", "False", "(1, 4)", 1, 2, 3, 4)[:20]:          "f: the header of the .npy file is damaged",
	} {
		assert.ErrorContains(t, readArrayFile(t, file, Pairs).err, want)
	}
}

// A whole array has the rows that its header tells, however it is cut into reads.
func FuzzArray(f *testing.F) {
	f.Add(arrayFile[float64]("<f8", "False", "(2, 2)", 1, 2, 3, math.NaN()), true)
	f.Add(arrayFile[int16](">i2", "True", "(2, 2, 2)", 1, 2, 3, 4, 5, 6, 7, 8), false)
	f.Add(arrayFile[uint8]("<f16", "False", "(2,)", make([]uint8, 32)...), true)
	f.Fuzz(func(t *testing.T, file string, ofPoints bool) {
		file = "\x93NUMPY" + file[min(len(file), 6):]
		kind := Pairs
		if ofPoints {
			kind = Points
		}
		got := readFrom(strings.NewReader(file), kind, 1<<17)
		require.Equal(t, got, readFrom(iotest.OneByteReader(strings.NewReader(file)), kind, 1))
		if got.err == nil {
			r, err := NewReader("f", strings.NewReader(file), Options{Kind: kind})
			require.NoError(t, err)
			require.Len(t, got.rows, int(r.Rows()))
		}
	})
}
