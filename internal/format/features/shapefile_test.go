package features

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// files holds the bytes of files by their names.
type files map[string]string

// open opens a layer, with its properties.
func (f files) open(name string, opt Options) (*Layer, error) {
	all := fstest.MapFS{}
	for name, data := range f {
		all[name] = &fstest.MapFile{Data: []byte(data)}
	}
	in, err := Sniff(name, strings.NewReader(f[name]))
	if err != nil {
		return nil, err
	}
	opt.FS, opt.Properties = all, true
	return Open(in, opt)
}

// read spells each feature of a layer, with its values after its geometry.
func (f files) read(name string, opt Options) (rows []string, err error) {
	layer, err := f.open(name, opt)
	if err != nil {
		return nil, err
	}
	defer layer.Close()
	for {
		feature, err := layer.Next()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return rows, err
		}
		row := sketch(&feature.Geometry)
		for i, v := range feature.Values {
			row += fmt.Sprintf("; %s=%s", layer.Columns[i], v.Text)
		}
		rows = append(rows, row)
	}
}

// shapes returns a .shp file of the records, and its .shx file.
func shapes(shapeType int, records ...string) (shp, shx string) {
	for i, record := range records {
		shx += big((shapeHeaderSize+len(shp))/2, len(record)/2)
		shp += big(i+1, len(record)/2, record)
	}
	header := func(body string) string {
		return big(shapefileMagic, 0, 0, 0, 0, 0, (shapeHeaderSize+len(body))/2) + little(1000, shapeType, strings.Repeat("\x00", 64), body)
	}
	return header(shp), header(shx)
}

// parts returns a record of lines or polygons, each part as x, y, x, y and so on.
func parts(shapeType int, rings ...[]float64) string {
	var starts, points string
	for _, ring := range rings {
		starts += little(len(points) / pointSize)
		for _, v := range ring {
			points += little(v)
		}
	}
	return little(shapeType, 0., 0., 0., 0., len(rings), len(points)/pointSize, starts, points)
}

// table returns a .dbf file whose columns, such as "Cname", are 8 bytes wide. Each
// row starts with its mark of deletion.
func table(language byte, columns []string, rows ...string) string {
	sizes := (dbaseEntrySize*(1+len(columns)) + 1) | (1+8*len(columns))<<16
	header := []byte(little(3, len(rows), sizes, strings.Repeat("\x00", 20)))
	header[29] = language
	for _, c := range columns {
		entry := make([]byte, dbaseEntrySize)
		copy(entry, c[1:])
		entry[11], entry[16] = c[0], 8
		header = append(header, entry...)
	}
	return string(header) + "\r" + strings.Join(rows, "") + "\x1a"
}

func TestShapes(t *testing.T) {
	var (
		outer  = []float64{0, 0, 0, 90, 90, 0}     // clockwise
		lake   = []float64{0, 0, 50, 10, 10, 50}   // counter-clockwise, and touches outer
		island = []float64{10, 10, 10, 30, 30, 10} // clockwise
		pond   = []float64{12, 12, 15, 12, 12, 15} // counter-clockwise
		astray = []float64{80, 80, 85, 80, 80, 85} // the same, in the box of outer
	)
	const a, b, c, d, e = "0 0,0 90,90 0", "0 0,50 10,10 50", "10 10,10 30,30 10", "12 12,15 12,12 15", "80 80,85 80,80 85"
	for record, want := range map[string]string{
		little(0):                  "",
		little(11, 1., 2., 3., 4.): "POINT 1 2",
		little(8, 0., 0., 0., 0., 2, 1., 2., 3., 4.): "POINT 1 2 | POINT 3 4",
		parts(23, outer, nil, pond) + little(0., 0.): "LINESTRING " + a + " | LINESTRING " + d,
		parts(5, lake):                                         "POLYGON " + b,
		parts(15, pond, lake, outer, island):                   "POLYGON " + a + " / " + b + " | POLYGON " + c + " / " + d,
		parts(5, outer, astray):                                "POLYGON " + a + " | POLYGON " + e,
		parts(5, lake, island):                                 "POLYGON " + b + " / " + c,
		parts(5, outer, []float64{10, -5, 20, -5, 15, 10}):     "POLYGON " + a + " / 10 -5,20 -5,15 10",
		parts(5, []float64{10, -900, 30, -900, 20, 90}, outer): "POLYGON " + a + " / 10 -900,30 -900,20 90",
		parts(5, outer, []float64{10, 10, 30, 10, 10, 30}, []float64{20, 10, 10, 20, 20, 20}): "POLYGON " + a + " / 10 10,30 10,10 30 | POLYGON 20 10,10 20,20 20",
		little(31): "POLYHEDRALSURFACE",
	} {
		shp, _ := shapes(5, record)
		rows, err := files{"a.shp": shp}.read("a.shp", Options{})
		require.NoError(t, err, want)
		assert.Equal(t, []string{want}, rows)
	}
}

// sites returns a shapefile of three points, of which the second is deleted.
func sites(stem string) files {
	shp, shx := shapes(1, little(1, 1., 2.), little(1, 3., 4.), little(1, 5., 6.))
	return files{
		stem + ".shp": shp,
		stem + ".SHX": shx,
		stem + ".prj": "\ufeff" + `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984"]]` + "\r\n",
		stem + ".dbf": table(0, []string{"Cname", "Nlevel", "Lopen", "Dsince"},
			" north     -1.500T       20240229", "*gone           0F       00000000", " s\xf6der   ********?               "),
	}
}

var siteRows = []string{"POINT 1 2; name=north; level=-1.5; open=true; since=2024-02-29", "POINT 5 6; name=söder; level=; open=; since="}

func TestShapefile(t *testing.T) {
	f := sites("in/sites")
	rows, err := f.read("in/sites.shp", Options{Layer: "sites"})
	require.NoError(t, err)
	assert.Equal(t, siteRows, rows)
	layer, err := f.open("in/sites.shp", Options{})
	require.NoError(t, err)
	assert.Equal(t, "EPSG:4326", layer.CRS.Code)
	assert.NoError(t, layer.Close())
}

func TestTheIndexLeadsPastOldRecords(t *testing.T) {
	shp, shx := shapes(1, little(1, 1., 2.), little(1, 3., 4.))
	_, one := shapes(1, little(1, 0., 0.))
	rows, err := files{"a.shp": shp, "a.shx": one[:shapeHeaderSize] + shx[shapeHeaderSize+recordHeaderSize:]}.read("a.shp", Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"POINT 3 4"}, rows)
}

func TestEncodings(t *testing.T) {
	shp, _ := shapes(1, little(0))
	for _, tc := range []struct {
		codePage    string
		language    byte
		bytes, want string
	}{
		{"UTF-8", 201, "дом", "дом"},
		{"", 87, "дом", "дом"},
		{"", 201, "\xe4\xee\xec", "дом"},
		{"ANSI 1251\r\n", 0, "\xe4\xee\xec", "дом"},
		{"CP866", 0, "\xa4\xae\xac", "дом"},
		{"88595", 0, "\xd4\xde\xdc", "дом"},
		{"KOI8-R", 0, "\xc4\xcf\xcd", "дом"},
		{"ISO-8859-2", 0, "\xb3\xb1ka", "łąka"},
		{"windows-1250", 0, "\xb3\xb9ka", "łąka"},
		{"", 2, "s\x94der", "söder"},
		{"", 107, "\x80a\xa7r\x8d", "Çağrı"},
		{"CP857", 0, "\x80a\xa7r\x8d", "Çağrı"},
		{"", 103, "\x8d\xa2r", "Þór"},
		{"", 104, "\xa9eka", "řeka"},
		{"", 105, "\x92\x86ka", "łąka"},
		{"", 106, "\x98\x99", "αβ"},
		{"", 151, "\xb8\x88ka", "łąka"},
		{"", 152, "\xe1\xe2", "αβ"},
		{"Shift_JIS", 0, "\x95\xc7", "壁"},
		{"936", 0, "\xc7\xbd", "墙"},
	} {
		row := " " + tc.bytes + strings.Repeat(" ", 8-len(tc.bytes))
		rows, err := files{"a.shp": shp, "a.cpg": tc.codePage, "a.dbf": table(tc.language, []string{"Ck"}, row)}.read("a.shp", Options{})
		require.NoError(t, err)
		assert.Equal(t, []string{"; k=" + tc.want}, rows, tc.codePage)
	}
}

func TestDamagedShapefiles(t *testing.T) {
	sound := sites("a")
	only := func(record string) files {
		shp, _ := shapes(5, record)
		return files{"a.shp": shp}
	}
	with := func(name, data string) files {
		f := maps.Clone(sound)
		f[name] = data
		return f
	}
	for want, f := range map[string]files{
		"a.shp: the .shp file has 150 bytes, but its header says 184":   with("a.shp", sound["a.shp"][:150]),
		"a.shp: the .shx file lacks its header":                         with("a.SHX", "x"),
		"a.shp: feature 3: the .dbf file is cut short":                  with("a.dbf", sound["a.dbf"][:len(sound["a.dbf"])-9]),
		"a.shp: feature 2: the .dbf file has fewer rows":                with("a.dbf", table(0, nil, " ")),
		"a.shp: feature 4: the .dbf file has more rows":                 with("a.dbf", table(0, nil, " ", " ", " ", " ")),
		"a.shp: feature 1: the type 4 is unknown":                       only(little(4)),
		"a.shp: feature 1: the record has 44 bytes, too few":            only(little(5, 0., 0., 0., 0., 1<<30, 1<<30)),
		"a.shp: feature 1: a part runs from point 7 to point 1 of 1":    only(little(5, 0., 0., 0., 0., 1, 1, 7, 0., 0.)),
		"a.shp: feature 1: the record should start at byte 0, where th": with("a.SHX", sound["a.SHX"][:shapeHeaderSize]+strings.Repeat("\x00", 24)),
	} {
		_, err := f.read("a.shp", Options{})
		assert.ErrorContains(t, err, want)
	}
}

func zipped(t testing.TB, sets ...files) files {
	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	for _, f := range sets {
		for _, name := range slices.Sorted(maps.Keys(f)) {
			member, err := w.Create(name)
			require.NoError(t, err)
			_, err = io.WriteString(member, f[name])
			require.NoError(t, err)
		}
	}
	require.NoError(t, w.Close())
	return files{"a.zip": buf.String()}
}

func TestZip(t *testing.T) {
	walls, _ := shapes(3, parts(3, []float64{0, 0, 1, 1}))
	f := zipped(t, sites("export/sites"), files{"export/walls.SHP": walls, "__MACOSX/export/._sites.shp": "x"})
	for _, opt := range []Options{{Want: Point}, {Layer: "Sites"}, {Layer: "export/sites.shp"}} {
		rows, err := f.read("a.zip", opt)
		require.NoError(t, err)
		assert.Equal(t, siteRows, rows)
	}
	for _, opt := range []Options{{Want: Point | Line}, {Want: Polygon}, {Layer: "doors"}} {
		_, err := f.read("a.zip", opt)
		assert.ErrorIs(t, err, ErrLayer)
		assert.ErrorContains(t, err, `"sites" (points), "walls" (lines)`)
	}
	_, err := zipped(t, files{"notes.txt": "x"}).read("a.zip", Options{})
	assert.ErrorContains(t, err, "neither a shapefile nor one GeoPackage")
	_, err = files{"a.zip": f["a.zip"][:200]}.read("a.zip", Options{})
	assert.ErrorContains(t, err, "the zip archive cannot be opened")
}

func TestAnArchiveIsToldByItsDirectory(t *testing.T) {
	f := zipped(t, files{"[Content_Types].xml": "x", "xl/workbook.xml": "x"}, sites("sites"))
	require.True(t, Is([]byte(f["a.zip"])))
	rows, err := f.read("a.zip", Options{})
	require.NoError(t, err)
	assert.Equal(t, siteRows, rows)
	for want, members := range map[string]files{
		"an Excel workbook": {"[Content_Types].xml": ""},
		"OpenDocument":      {"mimetype": "", "content.xml": ""},
		"an IFC model":      {"house.ifc": ""},
		"neither":           {},
	} {
		_, err := zipped(t, members).read("a.zip", Options{})
		assert.ErrorContains(t, err, want)
	}
}

func TestAMemberPastTheLimitIsNotUnpacked(t *testing.T) {
	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "a.shp", Method: zip.Deflate, UncompressedSize64: MaxSize + 1})
	require.NoError(t, err)
	require.NoError(t, w.Close())
	_, err = files{"a.zip": buf.String()}.read("a.zip", Options{})
	assert.ErrorContains(t, err, "longer than the limit of 1.0 GiB")
}

func FuzzShapefile(f *testing.F) {
	sound := sites("a")
	f.Add(sound["a.shp"], sound["a.SHX"], sound["a.dbf"])
	shp, _ := shapes(5, parts(5, []float64{0, 0, 0, 9, 9, 0}, []float64{1, 1, 2, 1, 1, 2}))
	f.Add(shp, "", table(201, []string{"Ck"}, " 12345678"))
	f.Fuzz(func(t *testing.T, shp, shx, dbf string) {
		if _, err := (files{"a.shp": shp, "a.shx": shx, "a.dbf": dbf}).read("a.shp", Options{}); err != nil {
			require.Regexp(t, `^a\.shp: `, err.Error())
		}
	})
}

func FuzzZip(f *testing.F) {
	f.Add(zipped(f, sites("a"))["a.zip"])
	f.Fuzz(func(t *testing.T, archive string) {
		if _, err := (files{"a.zip": archive}).read("a.zip", Options{}); err != nil {
			require.Regexp(t, `^a\.zip: `, err.Error())
		}
	})
}
