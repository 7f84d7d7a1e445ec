package maps

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/features"
)

const (
	esriHeader = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\n"
	esriEll    = "10 24,16 24,16 22,12 22,12 20,10 20"
)

var goodEsri = []good{
	{esriHeader + "0 0 0\n0 1 1\n", esriEll, ""},
	{esriHeader + "NODATA_value -9999\n 0 0\n0 0 -9999\nnan", esriEll, ""},
	{"\ufeffNCOLS\t3\r\nNROWS\t2\r\nXLLCENTER 11,0\r\nYLLCENTER 21\r\nDX 2\r\nDY 2\r\n0,0 0 0 0 0,5 1\r\n", esriEll, ""},
	{"site,,\n" + strings.NewReplacer(" ", ",", "\n", ",\n").Replace(esriHeader) + "0,0,0\n0,1,\"1\"\n,,\n", esriEll, ""},
	{esriHeader + "nodata_value 0\n0 0 0\n0 1 1\n", esriEll, "f: the cells of value 0 are free"},
}

var badEsri = []bad{
	{esriHeader + "0 0 0\n0 1\n", "f:8:1: the Esri ASCII grid ends after 5 of its 6 cells"},
	{esriHeader + "0 0 0\n0 1 1 1\n", "f:7:7: more values follow"},
	{esriHeader + "0 0 0\n0 x 1\n", `f:7:3: found "x", want a number`},
	{esriHeader + "dy 3\n0 0 0 0 0 0", "f:1:1: the cells of the Esri ASCII grid are 2 by 3"},
	{"ncols 3\nnrows 2\ncellsize 1\n0 0 0 0 0 0", "f:1:1: the Esri ASCII grid needs either xllcorner or xllcenter"},
	{strings.NewReplacer("s 3", "s 99999", "s 2", "s 99999").Replace(esriHeader), "f:1:1: 99999 by 99999 cells are more than the limit"},
}

func TestEsri(t *testing.T) {
	checkGood(t, Grid, goodEsri)
	checkBad(t, badEsri)
}

func FuzzEsri(f *testing.F) { fuzz(f, goodEsri, badEsri) }

func tmx(content string) string {
	return `<?xml version="1.0" encoding="UTF-16"?>` + "\r\n" + `<map orientation="orthogonal" tilewidth="16">` + content + "</map>"
}

func tmxLayer(name, attributes, data string) string {
	return fmt.Sprintf(`<layer name=%q width="3" height="2"><data %s>%s</data></layer>`, name, attributes, data)
}

func tiledJSON(members string) string {
	return `{"tilewidth": 16, "layers": [{"type": "group", "layers": [{"type": "tilelayer", "width": 3, "height": 2, ` + members + `}]}]}`
}

// packedTiles returns the tiles of ell in base64.
func packedTiles(compression string) string {
	tiles, _ := binary.Append(nil, binary.LittleEndian, []uint32{0, 0, 0, 0, 1, 0x80000001})
	var packed bytes.Buffer
	switch compression {
	case "zlib":
		w := zlib.NewWriter(&packed)
		_, _ = w.Write(tiles)
		_ = w.Close()
	case "gzip":
		w := gzip.NewWriter(&packed)
		_, _ = w.Write(tiles)
		_ = w.Close()
	case "zstd":
		packed.Write(zstd.EncodeTo(nil, tiles))
	default:
		packed.Write(tiles)
	}
	return base64.StdEncoding.EncodeToString(packed.Bytes())
}

var wallsLayer = tmxLayer("walls", `encoding="csv"`, "\n0,0,0,\n0,1,2147483649\n")

var goodTiled = []good{
	{tmx(wallsLayer), ell, ""},
	{tmx(tmxLayer("", "", `<tile/><tile/><tile/><tile gid="0"/><tile gid="1"/><tile gid="7"/>`)), ell, ""},
	{tmx(tmxLayer("", `encoding="base64"`, "\n  "+packedTiles("")+"\n ")), ell, ""},
	{tmx(tmxLayer("", `encoding="base64" compression="zlib"`, packedTiles("zlib"))), ell, ""},
	{tmx(tmxLayer("", `encoding="base64" compression="gzip"`, packedTiles("gzip"))), ell, ""},
	{tmx("<group>" + wallsLayer + `</group><objectgroup name="crates"><object/></objectgroup>`), ell, "f: the objects of the Tiled map"},
	{tiledJSON(`"data": [0, 0, 0, 0, 1, -2147483647]`), ell, ""},
	{tiledJSON(`"encoding": "base64", "compression": "zstd", "data": "` + packedTiles("zstd") + `"`), ell, ""},
	{tiledJSON(`"chunks": [{"x": -1, "y": 0, "width": 1, "height": 1, "data": [0]}, {"x": 0, "y": 1, "width": 1, "height": 1, "data": [5]}]`),
		"-1 0,1 0,1 1,0 1,0 2,-1 2", "f: the infinite map starts at the tile (-1, 0)"},
}

var badTiled = []bad{
	{tiledJSON(`"data": [0, 0]`), `f: layer "": it has only 2 of its 3 by 2 tiles`},
	{tiledJSON(`"data": [0, 0, 0, 0, 0, 0, 0]`), `f: layer "": it has more than its 3 by 2 tiles`},
	{tiledJSON(`"encoding": "base64", "compression": "zlib", "data": "AAAA"`), `f: layer "": its tiles cannot be unpacked`},
	{tiledJSON(`"chunks": [{"width": 99999, "height": 99999}]`), `f: layer "": 99999 by 99999 cells are more than the limit`},
	{strings.Replace(tmx(wallsLayer), "orthogonal", "hexagonal", 1), `f: the Tiled map is "hexagonal"`},
	{tmx(""), "f: the Tiled map has no tile layer"},
	{tmx("<layer>"), "f:2:59: the Tiled map is damaged"},
}

func TestTiled(t *testing.T) {
	checkGood(t, Tiled, goodTiled)
	checkBad(t, badTiled)

	twoLayers := tmx(tmxLayer("ground", "", "2,2,2,2,2,2") + wallsLayer)
	_, err := read(twoLayers)
	require.ErrorIs(t, err, features.ErrLayer)
	f, err := readWith(Options{Layer: "walls", Free: []string{"1"}}, twoLayers)
	require.NoError(t, err)
	assert.Equal(t, "###/#..", cellsOf(f.Grid))
}

func FuzzTiled(f *testing.F) { fuzz(f, goodTiled, badTiled) }
