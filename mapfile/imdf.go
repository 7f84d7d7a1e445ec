package mapfile

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"l1sp/internal/format/features"
	"l1sp/internal/format/maps"
	"l1sp/internal/format/text"
)

// This file reads a venue in the Indoor Mapping Data Format (OGC 20-094).

const (
	imdfLevels, imdfUnits, imdfOpenings = "level.geojson", "unit.geojson", "opening.geojson"

	imdfOrdinal, imdfCategory, imdfLift = "ordinal", "category", "elevator"
	// imdfWallWidth is the thickness of a unit's walls, in metres. The format gives none.
	imdfWallWidth = 0.1
)

// The categories of units that are links, and of those that nobody can walk in.
var (
	imdfLinks  = []string{"stairs", "steps", imdfLift, "escalator", "ramp"}
	imdfSolids = []string{"opentobelow", "shaft", "column", "structure", "brick", "concrete", "drywall", "glass", "wood"}
)

// A venue is a folder of IMDF files, which may lie in a zip archive.
type venue struct {
	files  fs.FS
	folder string // in files
	name   string // of that folder, for messages
}

// readIfVenue reads a folder or a zip archive as the map's own file, if it is a venue.
func (r *reader) readIfVenue(name string) error {
	if info, err := fs.Stat(r.FS, name); err == nil && info.IsDir() {
		folder, found := venueFolder(r.FS, name)
		if !found {
			return fmt.Errorf("%s: this is a directory, and no IMDF venue, which has %s and %s; name a file", name, imdfLevels, imdfUnits)
		}
		return r.readVenue(name, venue{r.FS, folder, folder})
	}
	if _, layer := features.SplitLayer(r.FS, name); layer != "" {
		return nil
	}
	file, err := r.openFile(name)
	if err != nil {
		return err
	}
	r.peeked = file
	archive, err := r.peekAtArchive()
	if err != nil {
		file.Close()
		return fmt.Errorf("%s: %w", name, err)
	}
	if archive == nil {
		return nil
	}
	if folder, found := venueFolder(archive, "."); found {
		r.peeked = nil
		defer file.Close()
		return r.readVenue(name, venue{archive, folder, path.Join(name, folder)})
	}
	return nil
}

// A replayedFile gives the bytes of a pipe that were looked at, and then the rest.
type replayedFile struct {
	fs.File
	all io.Reader
}

func (f replayedFile) Read(b []byte) (int, error) { return f.all.Read(b) }

// peekAtArchive returns the zip archive that r.peeked holds, or nil. It leaves that to be read from its start.
func (r *reader) peekAtArchive() (archive *zip.Reader, err error) {
	info, err := r.peeked.Stat()
	if data, isSeekable := r.peeked.(io.ReaderAt); isSeekable && err == nil && info.Mode().IsRegular() {
		archive, _ = zip.NewReader(data, info.Size()) // the reading of a plain file tells what is wrong
		return archive, nil
	}
	pipe := bufio.NewReader(r.peeked)
	r.peeked = replayedFile{r.peeked, pipe}
	if head, _ := pipe.Peek(len(zipMagic)); string(head) != zipMagic {
		return nil, nil
	}
	data, err := text.ReadBytes(pipe, features.MaxSize, 0)
	r.peeked = replayedFile{r.peeked, bytes.NewReader(data)}
	archive, _ = zip.NewReader(bytes.NewReader(data), int64(len(data)))
	return archive, err
}

const zipMagic = "PK\x03\x04"

// venueFolder returns the folder that has the files of a venue: the given one, or one in it.
func venueFolder(files fs.FS, root string) (string, bool) {
	folders := []string{root}
	entries, _ := fs.ReadDir(files, root) // a folder that cannot be listed may be the venue still
	for _, entry := range entries {
		if entry.IsDir() {
			folders = append(folders, path.Join(root, entry.Name()))
		}
	}
	for _, folder := range folders {
		_, noLevels := fs.Stat(files, path.Join(folder, imdfLevels))
		_, noUnits := fs.Stat(files, path.Join(folder, imdfUnits))
		if noLevels == nil && noUnits == nil {
			return folder, true
		}
	}
	return "", false
}

func (v venue) read(base string, opt maps.Options) (maps.File, error) {
	name := path.Join(v.name, base)
	file, err := v.files.Open(path.Join(v.folder, base))
	if err != nil {
		return maps.File{}, fmt.Errorf("%s: cannot open: %w", name, err)
	}
	defer file.Close()
	return opt.Read(name, file)
}

// readVenue makes one file of a venue's units and openings, in which each has its level's
// ordinal as a property.
func (r *reader) readVenue(name string, v venue) error {
	if !r.takesStoreys {
		return fmt.Errorf("%s: this is an IMDF venue, which has storeys; read it with ReadBuilding", name)
	}
	r.isVenue, r.LonLat, r.Storeys, r.LineWidth = true, true, imdfOrdinal, cmp.Or(r.LineWidth, imdfWallWidth)
	opt := maps.Options{AllFeatures: true, Warn: r.Warn}
	levels, err := v.read(imdfLevels, opt)
	if err != nil {
		return err
	}
	ordinals := map[string]string{}
	for _, level := range levels.Features {
		if ordinals[level.Text("id")] = level.Text(imdfOrdinal); level.Text(imdfOrdinal) == "" {
			return fmt.Errorf("%s: the level has no ordinal; give it one, with 0 for the ground", level.Source)
		}
	}
	opt.Selection = r.selection
	units, err := v.read(imdfUnits, opt)
	if err != nil {
		return err
	}
	opt.Blocks, opt.Lines = true, true
	openings, err := v.read(imdfOpenings, opt)
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, maps.ErrNoGeometry) {
		return err
	}
	r.main = &file{name: name, File: maps.File{Format: maps.GeoJSON, Keys: []string{imdfOrdinal}}}
	for i, f := range slices.Concat(units.Features, openings.Features) {
		ordinal, found := ordinals[f.Text("level_id")]
		if !found {
			return fmt.Errorf("%s: the level %s is not in %s; mend its level_id", f.Source, excerpt(f.Text("level_id")), imdfLevels)
		}
		f.Properties = append(plainLabels(f.Properties), maps.Property{Key: imdfOrdinal, Value: features.Value{Text: ordinal}})
		switch {
		case i < len(units.Features):
			f.Roles |= rolesOfUnit(&f)
		case f.Is(maps.Blocked):
			continue // the opening stays shut
		default:
			f.Roles |= maps.Opened
		}
		r.main.Add(f)
	}
	r.main.box = boxOf(&r.main.File)
	return nil
}

func rolesOfUnit(unit *maps.Feature) maps.Role {
	switch category := unit.Text(imdfCategory); {
	case unit.Is(maps.Blocked | maps.Opened):
		return 0
	case slices.Contains(imdfSolids, category):
		return maps.Blocked
	case slices.Contains(imdfLinks, category):
		return maps.Room | maps.Link
	}
	return maps.Room
}

// plainLabels makes a list of each name in several languages, such as {"en": "Lift", "fi": "Hissi"},
// so that any of them closes a link. It drops the other objects.
func plainLabels(properties []maps.Property) (plain []maps.Property) {
	for _, p := range properties {
		if !strings.HasPrefix(p.Text, "{") {
			plain = append(plain, p)
			continue
		}
		var byLanguage map[string]string
		if json.Unmarshal([]byte(p.Text), &byLanguage) != nil {
			continue
		}
		var labels []string
		for _, label := range byLanguage {
			labels = append(labels, label)
		}
		slices.Sort(labels)
		p.Text = strings.Join(slices.Compact(labels), maps.ListSeparator)
		plain = append(plain, p)
	}
	return plain
}
