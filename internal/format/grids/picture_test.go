package grids

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/jpeg"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/bmp"

	"l1sp/internal/space/grid"
)

// newReader returns a reader of the file "f", and the list of its warnings.
func newReader() (*Reader, *[]string) {
	warnings := new([]string)
	return &Reader{Name: "f", Warn: func(w error) { *warnings = append(*warnings, w.Error()) }}, warnings
}

// cellsOf draws a grid with "." and "#", and a slash between its rows.
func cellsOf(g *grid.Grid) string {
	var rows []string
	for y := range g.Height {
		row := bytes.Repeat([]byte("#"), g.Width)
		for x, free := range g.Row(y) {
			if free {
				row[x] = '.'
			}
		}
		rows = append(rows, string(row))
	}
	return strings.Join(rows, "/")
}

const ell = "..#/.##"

func painted(m draw.Image, light, dark color.Color) image.Image {
	for i, cell := range strings.ReplaceAll(ell, "/", "") {
		if cell == '.' {
			m.Set(i%3, i/3, light)
		} else {
			m.Set(i%3, i/3, dark)
		}
	}
	return m
}

func encodedPNG(t testing.TB, m image.Image) string {
	var buf bytes.Buffer
	require.NoError(t, png.Encode(&buf, m))
	return buf.String()
}

const blackAndWhite = "\x00\x00\x00\x00\xff\xff\xff\x00"

// bmpFile returns a BMP of 3 by 2 pixels, with its palette or masks.
func bmpFile(depth, compression uint32, colours, pixels string) string {
	header := []byte("BM")
	for _, v := range []uint32{0, 0, 54 + uint32(len(colours)), 40, 3, 2, 1 | depth<<16, compression, 0, 0, 0, 0, 0} {
		header = binary.LittleEndian.AppendUint32(header, v)
	}
	return string(header) + colours + pixels
}

// pictures all show ell.
func pictures(t testing.TB) []string {
	all := []string{
		"P1\n# a comment\n3 2\n0 0 1\n011",
		"P2 3 2 15\n15 8 7 # another\n15 0 0\n",
		"P3\n3 2\n255\n255 255 255  255 255 0  255 0 0\n0 255 0  0 0 255  0 0 0\n",
		"P4\n3 2\n\x20\x7f",
		"P5\n3#width\n2 255\n\xff\x80\x7f\xfe\n#",
		"P5\r\n3 2\r\n255\r\n\xff\x80\x7f\xfe\n#",
		"P5 3 2 1000\n\x03\xe8\x02\x00\x00\xff\x03\x00\x00\x00\x01\x00",
		"P6 3 2 1\n\x01\x01\x01\x01\x01\x01\x00\x00\x00\x01\x01\x01\x00\x00\x00\x00\x00\x00",
		"P7\nWIDTH 3\nHEIGHT 2\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\xff\xff\x00\x00\x00\xff\xff\xff\x00\xff\x00\xff",
		// The rows of a BMP run from the bottom up.
		bmpFile(8, bmpRuns8, blackAndWhite, "\x01\x01\x03\x00\x00\x00"+"\x00\x03\x01\x01\x00\x00\x00\x01"),
		bmpFile(4, bmpRuns4, blackAndWhite, "\x02\x10\x00\x00"+"\x00\x03\x11\x00\x00\x01"),
		bmpFile(1, bmpPlain, blackAndWhite+"a gap", "\x80\x00\x00\x00"+"\xc0\x00\x00\x00"),
		bmpFile(16, bmpMasks, "\x00\xf8\x00\x00\xe0\x07\x00\x00\x1f\x00\x00\x00", "\xff\xff\x1f\x00\x00\x00.."+"\xe0\x07\xff\xff\x00\xf8.."),
	}
	size := image.Rect(0, 0, 3, 2)
	grey := painted(image.NewGray(size), color.Gray{128}, color.Gray{127})
	coloured := painted(image.NewRGBA(size), color.RGBA{255, 255, 0, 255}, color.RGBA{0, 0, 255, 255})
	paletted := painted(image.NewPaletted(size, palette.WebSafe), color.White, color.Black)
	for _, m := range []image.Image{
		grey, coloured, paletted,
		painted(image.NewGray16(size), color.White, color.Gray16{300}),
		painted(image.NewNRGBA(size), color.Transparent, color.Black),
	} {
		all = append(all, encodedPNG(t, m))
	}
	for _, m := range []image.Image{grey, coloured, paletted} {
		var buf bytes.Buffer
		require.NoError(t, bmp.Encode(&buf, m))
		all = append(all, buf.String())
	}
	var buf bytes.Buffer
	require.NoError(t, jpeg.Encode(&buf, paletted, nil))
	return append(all, buf.String())
}

func TestPictures(t *testing.T) {
	for _, data := range pictures(t) {
		require.True(t, IsPicture([]byte(data)), "%.40q", data)
		r, _ := newReader()
		g, err := r.Picture([]byte(data))
		require.NoError(t, err, "%.40q", data)
		assert.Equal(t, ell, cellsOf(g), "%.40q", data)
	}
}

func TestChannelsAreWhatTheHeaderSays(t *testing.T) {
	pam := func(depth, tupleType, pixels string) string {
		return "P7\nWIDTH 2\nHEIGHT 1\nDEPTH " + depth + "\nMAXVAL 255\nTUPLTYPE " + tupleType + "\nENDHDR\n" + pixels
	}
	bmpV5 := func(alphaMask uint32, pixels string) string {
		header := make([]byte, 138)
		copy(header, "BM")
		for at, v := range map[int]uint32{10: 138, 14: 124, 18: 2, 22: 1, 26: 1 | 32<<16, 66: alphaMask} {
			binary.LittleEndian.PutUint32(header[at:], v)
		}
		return string(header) + pixels
	}
	for _, data := range []string{
		pam("4", "CMYK", "\x00\x00\x00\x00\xff\xff\xff\x00"),
		pam("5", "CMYK_ALPHA", "\x00\x00\x00\xff\x00\x00\x00\x00\xff\xff"),
		pam("4", "RGB", "\xff\xff\xff\x00\x00\x00\x00\x00"),
		pam("2", "GRAYSCALE", "\xff\x00\x00\x00"),
		bmpV5(0, "\xff\xff\xff\x07\x00\x00\x00\x00"),
		bmpV5(0xff000000, "\xff\xff\xff\x00\x00\x00\x00\x00"),
		bmpV5(0xff000000, "\x00\x00\x00\x00\x00\x00\x00\xff"),
	} {
		r, _ := newReader()
		g, err := r.Picture([]byte(data))
		require.NoError(t, err, "%q", data)
		assert.Equal(t, ".#", cellsOf(g), "%q", data)
	}
	for tupleType, want := range map[string]string{"HSV": "is unknown", "RGB_ALPHA": "too small"} {
		r, _ := newReader()
		_, err := r.Picture([]byte(pam("3", tupleType, "abcdef")))
		assert.ErrorContains(t, err, want)
	}
}

func TestAMapSaversPictureGetsAWarning(t *testing.T) {
	for data, want := range map[string]int{
		"P2 3 1 255 254 205 0": 1,
		"P2\n# CREATOR: map_saver.cpp 0.050 m/pix\n2 1 255 255 90": 1,
		"P2 3 1 255 255 205 90": 0,
		"P2 2 1 255 255 0":      0,
	} {
		r, warnings := newReader()
		_, err := r.Picture([]byte(data))
		require.NoError(t, err)
		assert.Len(t, *warnings, want, data)
	}
}

func TestTextThatIsNoPicture(t *testing.T) {
	for _, text := range []string{"P1\t12\t5\tPOLYGON ((0 0, 1 0, 0 1))\n", "P2 north\n", "P1,POLYGON", "BMW plant, hall 2\nWKT\n"} {
		assert.False(t, IsPicture([]byte(text)), text)
	}
}

// claimingSize returns a PNG whose header states another size.
func claimingSize(data string, width, height uint32) string {
	const typeAt, sizeAt, checksumAt = 12, 16, 29
	b := []byte(data)
	binary.BigEndian.PutUint32(b[sizeAt:], width)
	binary.BigEndian.PutUint32(b[sizeAt+4:], height)
	binary.BigEndian.PutUint32(b[checksumAt:], crc32.ChecksumIEEE(b[typeAt:checksumAt]))
	return string(b)
}

func TestBadPictures(t *testing.T) {
	sound := encodedPNG(t, image.NewGray(image.Rect(0, 0, 3, 2)))
	for data, want := range map[string]string{
		sound:                               "the grid has no free cell",
		sound[:len(sound)-6]:                "the PNG picture is cut short",
		sound[:20] + "x" + sound[21:]:       "the PNG picture is damaged",
		claimingSize(sound, 50_000, 50_000): "50000 by 50000 cells are more than the limit",
		"P5 100000 100000 255\n":            "100000 by 100000 cells are more than the limit",
		"P5 10000 10000 255\nabc":           "need at least 100000000 bytes, but 3 follow",
		bmpFile(8, bmpRuns8, blackAndWhite, "\x03\x01\x00\x00"): "the BMP picture is cut short",
		bmpFile(8, 5, "", "a PNG"):                              "this kind of BMP picture is not read",
		"P5 0 2 255\n":                                          `the width is "0"`,
		"P5 2 1 100\n\x10\xff":                                  "row 0, column 1: the value 255 is above the largest",
		"P2 2 2 255\n255 255\n255":                              "row 1, column 1: the picture is cut short",
		"P2 2 2 255\n255 255\n2x5 0":                            `row 1, column 0: the value is "2x5"`,
		"P2 2 1 255\n255 255 255":                               "more values follow the 2 by 1 pixels",
		"P1 2 1 02":                                             `row 0, column 1: found "2"`,
		"P7\nWIDTH 1\nCOLOUR 3\nENDHDR\n":                       `unknown entry "COLOUR"`,
		"P7\nWIDTH 1\nDEPTH 1\nENDHDR\n\x01":                    "the grid has 1 by 0 cells",
	} {
		r, _ := newReader()
		_, err := r.Picture([]byte(data))
		assert.ErrorContains(t, err, want, "%.40q", data)
	}
}

func FuzzPicture(f *testing.F) {
	for _, data := range pictures(f) {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if format, ok := pictureFormatOf(data); ok {
			if config, _ := format.config(bytes.NewReader(data)); config.Width*config.Height > 1e6 {
				t.Skip("within the limits, but slow")
			}
		}
		if r, _ := newReader(); IsPicture(data) {
			if g, err := r.Picture(data); err == nil {
				require.NoError(t, g.Check())
			}
		}
	})
}
