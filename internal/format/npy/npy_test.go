package npy

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func fileOf(dictionary string) string {
	return magic + "\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(dictionary)))) + dictionary
}

func TestHeaderSpellings(t *testing.T) {
	const usual = "{'descr': '>i2', 'fortran_order': True, 'shape': (3, 4), }   \n"
	for _, file := range []string{
		fileOf(usual),
		fileOf(`{"shape":(3,4,),"descr":">i2","fortran_order":True}` + "\x00"),
		fileOf(" { u'fortran_order' : True,\n u'shape': ( 3L , 4L ), u'descr': '>i2' }"),
		magic + "\x03\x00" + string([]byte{byte(len(usual)), 0, 0, 0}) + usual,
	} {
		r := strings.NewReader(file + "rest")
		h, err := ReadHeader(iotest.OneByteReader(r))
		require.NoError(t, err, file)
		assert.Equal(t, Header{Type: Type{Signed, 2, true}, Fortran: true, Shape: Shape{3, 4}, Size: len(file)}, h)
		assert.Equal(t, len("rest"), r.Len())
	}
}

func TestBadHeaders(t *testing.T) {
	const rest = "'fortran_order': False, 'shape': (3,)}"
	for file, want := range map[string]string{
		magic:                                    "damaged",
		magic + "\x04\x00\x00\x00\x00\x00":       "damaged",
		magic + "\x02\x00\xff\xff\xff\xff":       "damaged",
		fileOf("{'descr': '<f8', " + rest)[:30]:  "damaged",
		fileOf("{" + rest):                       "damaged",
		fileOf("{'descr': '<f8', " + rest + "x"): "damaged",
		fileOf("{'descr': '<f8', 'fortran_order': False, 'shape': (-1,)}"):                       "damaged",
		fileOf("{'descr': '<f8', 'fortran_order': False, 'shape': (4294967296, 0, 4294967296)}"): "damaged",
		fileOf("{'descr': '<c16', " + rest):                                                      `type is "<c16"`,
		fileOf("{'descr': '|O', " + rest):                                                        `type is "|O"`,
		fileOf("{'descr': '', " + rest):                                                          `type is ""`,
		fileOf("{'descr': [('x', '<f8')], " + rest):                                              "named fields",
	} {
		_, err := ReadHeader(strings.NewReader(file))
		assert.ErrorContains(t, err, want, "%q", file)
	}
}

func TestWrittenHeader(t *testing.T) {
	want := fileOf("{'descr': '<f8', 'fortran_order': False, 'shape': (3,), }" + strings.Repeat(" ", 60) + "\n")
	assert.Equal(t, want, string(AppendHeader(nil, Shape{3})))
	assert.Len(t, AppendHeader(nil, Shape{math.MaxInt64, math.MaxInt64}), writtenHeaderSize)
}

func TestDecode(t *testing.T) {
	longDouble := "000000000000c000a000000000000000"
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "386" {
		longDouble = "c0004000000000000000000000000000"
	}
	for _, tc := range []struct {
		name, bigEndian string
		want            float64
	}{
		{"b1", "01", 1}, {"u1", "fe", 254}, {"i1", "fe", -2}, {"u2", "fffe", 65534}, {"i2", "fffe", -2},
		{"u4", "fffffffe", 1<<32 - 2}, {"i4", "fffffffe", -2}, {"u8", "8000000000000800", 1<<63 + 2048}, {"i8", "fffffffffffffffe", -2},
		{"f2", "c100", -2.5}, {"f2", "0001", 0x1p-24}, {"f2", "7bff", 65504}, {"f2", "fc00", math.Inf(-1)},
		{"f4", "c0200000", -2.5}, {"f8", "c004000000000000", -2.5}, {"f16", longDouble, -2.5}, {"f16", strings.Repeat("0", 32), 0},
	} {
		one, err := hex.DecodeString(tc.bigEndian)
		require.NoError(t, err)
		for _, order := range []string{">", "<"} {
			typ, err := parseType(order + tc.name)
			require.NoError(t, err)
			got := make([]float64, 300)
			typ.Decode(got, bytes.Repeat(one, len(got)))
			assert.Equal(t, slices.Repeat([]float64{tc.want}, len(got)), got, order+tc.name)
			slices.Reverse(one)
		}
	}
	assert.True(t, math.IsNaN(fromHalf(0x7e00)))
}
