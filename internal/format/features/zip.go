package features

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"l1sp/internal/format/text"
)

// A member is a file in a zip archive.
type member struct {
	*zip.File
	stem string // its path without the extension
}

// openZip opens one of the shapefiles in an archive, or its only GeoPackage.
func openZip(in *Input, opt Options) (*Layer, error) {
	data, err := in.randomAccess()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(data, data.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is written under those paths
		return nil, damaged("the zip archive cannot be opened (%v)", err)
	}
	members := make(map[string][]member) // by their extension in lower case
	for _, f := range archive.File {
		name := strings.ReplaceAll(f.Name, `\`, "/")
		if strings.HasPrefix(path.Base(name), "._") { // macOS adds one such for each file
			continue
		}
		extension := strings.ToLower(path.Ext(name))
		members[extension] = append(members[extension], member{f, strings.TrimSuffix(name, path.Ext(name))})
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == name })
	}
	switch packages := members[".gpkg"]; {
	case len(members[".shp"]) > 0:
		return openZippedShapefile(members, opt)
	case len(packages) == 1:
		file, err := packages[0].open()
		if err != nil {
			return nil, err
		}
		defer file.Close()
		return openGeoPackage(&Input{Name: in.Name, Reader: file, Size: file.size()}, opt, companionsOf(packages[0], members, ".gpkg"))
	case has("[Content_Types].xml") || has("xl/workbook.xml"):
		return nil, errors.New("this seems to be an Excel workbook or another Office file, not text; save the sheet as CSV")
	case has("mimetype") && has("content.xml"):
		return nil, errors.New("this seems to be an OpenDocument spreadsheet, not text; save the sheet as CSV")
	case len(members[".ifc"]) > 0:
		return nil, text.ErrIFC
	case len(members[".dxf"]) > 0:
		return nil, text.ErrDXF
	case len(members[".npy"]) > 0:
		return nil, errors.New("this seems to be an archive of NumPy arrays; write the one array with numpy.save")
	}
	return nil, errors.New("this seems to be a zip archive with neither a shapefile nor one GeoPackage in it; " +
		"unpack it first, or compress the file with gzip or zstd")
}

func openZippedShapefile(members map[string][]member, opt Options) (*Layer, error) {
	shapes := members[".shp"]
	shapes = shapes[:min(len(shapes), MaxLayers+1)]
	namesakes := make(map[string]int)
	for _, m := range shapes {
		namesakes[path.Base(m.stem)]++
	}
	layers := make([]candidate, len(shapes))
	for i, m := range shapes {
		kind, err := m.kindOfShapes()
		if err != nil {
			return nil, err
		}
		// A layer goes by the name of its file, with the folder where that is needed.
		layers[i] = candidate{path.Base(m.stem), kind}
		if namesakes[layers[i].name] > 1 {
			layers[i].name = m.stem
		}
		if opt.Layer != "" && (opt.Layer == m.stem || opt.Layer == m.Name || opt.Layer == path.Base(m.Name)) {
			opt.Layer = layers[i].name
		}
	}
	i, others, err := choose(layers, opt)
	if err != nil {
		return nil, err
	}
	file, err := shapes[i].open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	layer, err := newShapefile(layers[i].name, &Input{Reader: file, Size: file.size()}, opt, companionsOf(shapes[i], members, ""))
	if err != nil {
		return nil, err
	}
	layer.Others = others
	return layer, nil
}

// companionsOf opens the members that have the stem of main, and then prefix and an extension.
func companionsOf(main member, members map[string][]member, prefix string) companions {
	return func(extension string) (fs.File, error) {
		for _, m := range members[prefix+extension] {
			if strings.EqualFold(m.stem, main.stem) {
				return m.open()
			}
		}
		return nil, nil
	}
}

func (m member) kindOfShapes() (Kind, error) {
	file, err := m.open()
	if err != nil {
		return 0, err
	}
	defer file.Close()
	header := make([]byte, shapeHeaderSize)
	if _, err := io.ReadFull(file, header); err != nil || string(header[:len(shapefileMagic)]) != shapefileMagic {
		return 0, damaged("%q lacks the header of a shapefile", m.Name)
	}
	return kindOfShapes(header), nil
}

// open refuses a member that is too large before it unpacks a byte. Package zip
// sees to it that no member gives more than its stated size.
func (m member) open() (*memberFile, error) {
	const encrypted = 1
	if m.UncompressedSize64 > MaxSize {
		return nil, fmt.Errorf("%q: %w", m.Name, text.TooLong(MaxSize))
	}
	r, err := m.Open()
	switch {
	case m.Flags&encrypted != 0:
		return nil, fmt.Errorf("%q is locked with a password; unpack the archive first", m.Name)
	case errors.Is(err, zip.ErrAlgorithm):
		return nil, fmt.Errorf("%q is packed by another method than deflate; unpack the archive first", m.Name)
	case err != nil:
		return nil, damaged("%q cannot be unpacked (%v)", m.Name, err)
	}
	return &memberFile{r, m}, nil
}

// A memberFile is an open member.
type memberFile struct {
	io.ReadCloser
	member member
}

func (f *memberFile) Stat() (fs.FileInfo, error) { return f.member.FileInfo(), nil }

func (f *memberFile) size() int64 { return int64(f.member.UncompressedSize64) }

func (f *memberFile) Read(b []byte) (int, error) {
	n, err := f.ReadCloser.Read(b)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged("%q cannot be unpacked (%v)", f.member.Name, err)
	}
	return n, err
}
