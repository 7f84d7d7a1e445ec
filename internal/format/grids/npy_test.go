package grids

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// npyFile returns a file of a version, with a header and little-endian numbers.
func npyFile[T any](version byte, header string, numbers ...T) string {
	header += "   \n"
	data := binary.LittleEndian.AppendUint32([]byte{0x93, 'N', 'U', 'M', 'P', 'Y', version, 0}, uint32(len(header)))
	if version == 1 {
		data = data[:len(data)-2]
	}
	data, err := binary.Append(append(data, header...), binary.LittleEndian, numbers)
	if err != nil {
		panic(err)
	}
	return string(data)
}

func npyHeader(dtype, order, sides string) string {
	return fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }", dtype, order, sides)
}

// arrays all hold ell.
var arrays = []string{
	npyFile(1, npyHeader("|b1", "False", "(2, 3)"), false, false, true, false, true, true),
	npyFile[int8](1, npyHeader("|i1", "True", "(2, 3)"), 0, 0, 0, 1, 1, 1),
	npyFile[int64](2, npyHeader("<i8", "False", "(2, 3, 1)"), 0, 0, 1, 0, 1, 1),
	npyFile[float64](3, npyHeader("<f8", "False", "(1, 2, 3)"), 0, 0, 1, 0, 1, 1),
	npyFile[float32](1, npyHeader("<f4", "False", "(2L, 3L)"), 0, 0, 1, 0, 1, 1),
	npyFile[uint16](1, npyHeader("<f2", "False", "(2, 3)"), 0, 0, 0x3c00, 0, 0x3c00, 0x3c00),
	npyFile[uint16](1, npyHeader(">u2", "False", "(2, 3)"), 0, 0, 0x100, 0, 0x100, 0x100),
	npyFile[uint32](1, "{'descr': '<u4', 'fortran_order': False, 'shape': (2, 3)}", 0, 0, 1, 0, 1, 1),
	npyFile[byte](1, "{'shape': (2, 3), 'fortran_order': False, 'descr': '|u1'}", 0, 0, 1, 0, 1, 1),
	npyFile[byte](1, `{"fortran_order":True,"descr":"|u1","shape":(2,3)}`, 0, 0, 0, 1, 1, 1),
}

func TestNumPy(t *testing.T) {
	for _, data := range arrays {
		r, _ := newReader()
		g, err := r.NumPy(strings.NewReader(data))
		require.NoError(t, err, "%q", data)
		assert.Equal(t, ell, cellsOf(g), "%q", data)
	}
}

func TestBadNumPy(t *testing.T) {
	for data, want := range map[string]string{
		npyFile[byte](1, npyHeader("|u1", "False", "(2, 3)"), 0, 0, 0, 0):       "the array ends after 4 of its 6 numbers",
		npyFile[byte](1, npyHeader("|u1", "False", "(4,)"), 0, 0, 0, 0):         "the array has the dimensions (4,)",
		npyFile[byte](1, npyHeader("|u1", "False", "(2, 2, 3)")):                "the array has the dimensions (2, 2, 3)",
		npyFile[byte](1, npyHeader("|O", "False", "(2, 3)")):                    `"|O"`,
		npyFile[byte](1, npyHeader("<f8", "False", "(99999, 99999)")):           "more than the limit",
		npyFile[byte](1, npyHeader("<f8", "False", "(-1, 3)")):                  "the header of the .npy file is damaged",
		npyFile[byte](1, npyHeader("|u1", "False", "(2, 2)"), 0, 0, 7, 9):       "can be read in two ways",
		npyFile[byte](1, "{'shape': (), 'fortran_order': False, 'descr': 'u1'"): "the header of the .npy file is damaged",
		"\x93NUMPY\x02\x00\xff\xff\xff\xff":                                     "the header of the .npy file is damaged",
	} {
		r, _ := newReader()
		_, err := r.NumPy(strings.NewReader(data))
		assert.ErrorContains(t, err, want, "%q", data)
	}
}

func FuzzNumPy(f *testing.F) {
	for _, data := range arrays {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		r, _ := newReader()
		if g, err := r.NumPy(bytes.NewReader(data)); err == nil {
			require.NoError(t, g.Check())
		}
	})
}
