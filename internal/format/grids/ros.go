package grids

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
	"l1sp/internal/space/grid"
)

// Limits on a ROS map.
const (
	// MaxYAMLSize bounds the bytes of its YAML file.
	MaxYAMLSize = 1 << 20
	// MaxPictureSize bounds those of its picture, as of any other, before decoding.
	MaxPictureSize = 1 << 30
)

// IsROS reports whether text is the YAML file of a ROS map: two of its keys start
// an entry.
func IsROS(text []byte) bool {
	if len(text) > MaxYAMLSize {
		return false
	}
	keys := []string{"image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh"}
	found := 0
	for entry := range bytes.FieldsFuncSeq(text, func(c rune) bool { return c == '\n' || c == '{' || c == ',' }) {
		if key, _, ok := bytes.Cut(entry, []byte(":")); ok && slices.Contains(keys, string(bytes.Trim(trim(key), `"'`))) {
			found++
		}
	}
	return found >= 2
}

// A rosMap is what the YAML file says. The rules are those of the map server of
// nav2 (nav2_map_server/src/map_io.cpp).
type rosMap struct {
	image      string
	resolution float64
	origin     [3]float64 // x, y and yaw of the picture's bottom left corner
	negate     bool
	// Occupancy runs from 0 for white to 1 for black, or the reverse under negate.
	freeThreshold, occupiedThreshold float64
	mode                             string
	// isMask says that unknown cells are free, as they are to the keep-out filter
	// (nav2_costmap_2d/plugins/costmap_filters/keepout_filter.cpp).
	isMask bool

	// What the picture turned out to hold.
	hasPartlyOccupied, hasFreeGrey, hasUnknownPaint bool
}

// ROS reads the YAML file of a ROS map, and the picture that it names.
func (r *Reader) ROS(data []byte) (*grid.Grid, error) {
	if r.Free != nil {
		return nil, r.errorf("%w", ErrOwnValues)
	}
	m, err := r.rosMap(data)
	if err != nil {
		return nil, err
	}
	name, picture, err := r.rosPicture(m.image)
	if err != nil {
		return nil, err
	}
	g, err := decodePicture(picture, m.isFree)
	switch {
	case err != nil:
		return nil, r.errorf("%s: %w", name, err)
	case !hasFreeCell(g) && !r.IsMask:
		return nil, r.errorf("no cell of %s is free; check negate, free_thresh and mode", name)
	}
	g.Origin = geom.Point{X: m.origin[0], Y: m.origin[1]}
	g.CellSize = m.resolution
	g.YUp = true
	g.Angle = m.origin[2] / math.Pi * 180
	if g.Angle != 0 {
		r.Warn(r.errorf("%w by %.10g degrees, the yaw of its origin", ErrTurned, g.Angle))
	}
	if m.hasPartlyOccupied {
		r.Warn(r.errorf("cells that are partly occupied count as blocked"))
	}
	if m.hasUnknownPaint && r.IsMask {
		r.Warn(r.errorf("some cells are too light for occupied_thresh %v, so they are unknown and do not block; paint them black if they should", m.occupiedThreshold))
	}
	if m.hasFreeGrey && !r.IsMask {
		r.Warn(r.errorf("the grey 205, in which unknown cells are saved, is free under free_thresh %v; set that to 0.196 to block them", m.freeThreshold))
	}
	return g, nil
}

// isFree reports whether the map server gives a pixel the occupancy 0, or leaves that of a
// mask's pixel unknown.
func (m *rosMap) isFree(c color.RGBA64) bool {
	if c.A != opaque {
		return m.isMask
	}
	// The luma of ITU-R BT.601 in 8 bits, as GraphicsMagick gives it to the map server.
	level := math.Round(float64(299*int(c.R)+587*int(c.G)+114*int(c.B)) / (1000 * opaque / 0xff))
	if m.mode == "raw" { // the level is the occupancy in percent, and above 100 unknown
		m.hasPartlyOccupied = m.hasPartlyOccupied || level > 0 && level < 100
		return level == 0 || level > 100 && m.isMask
	}
	occupancy := 1 - level/0xff
	if m.negate {
		occupancy = level / 0xff
	}
	switch {
	case occupancy <= m.freeThreshold:
		m.hasFreeGrey = m.hasFreeGrey || level == unknownGrey && m.mode == "trinary"
		return true
	case occupancy >= m.occupiedThreshold:
		return false
	case m.mode == "trinary":
		m.hasUnknownPaint = m.hasUnknownPaint || level != unknownGrey
		return m.isMask
	}
	percent := math.Round((occupancy - m.freeThreshold) / (m.occupiedThreshold - m.freeThreshold) * 100)
	m.hasPartlyOccupied = m.hasPartlyOccupied || percent > 0
	return percent == 0
}

// openPicture opens the picture, whose name is relative to the YAML file. If it is not
// there, the path may be that of another machine or folder, so ever shorter ends of it are
// tried from the YAML file's folder.
func (r *Reader) openPicture(image string) (name string, file fs.File, err error) {
	folder, _ := filepath.Split(r.Name)
	name = folder + strings.TrimPrefix(image, "./")
	if filepath.IsAbs(image) {
		name = image
	}
	if file, err = r.FS.Open(name); err == nil {
		return name, file, nil
	}
	const mostParts = 8
	parts := strings.FieldsFunc(image, func(c rune) bool { return c == '/' || c == '\\' })
	for i := max(len(parts)-mostParts, 0); i < len(parts); i++ {
		beside := folder + strings.Join(parts[i:], "/")
		if found, err := r.FS.Open(beside); err == nil {
			r.Warn(r.errorf("its picture %q cannot be opened, so %q is read instead", image, beside))
			return beside, found, nil
		}
	}
	return name, nil, err
}

func (r *Reader) rosPicture(image string) (name string, data []byte, err error) {
	name, file, err := r.openPicture(image)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil, r.errorf("its picture %q: %w; keep the two files together, or mend the entry \"image\"", name, fs.ErrNotExist)
	}
	if err != nil {
		return "", nil, r.errorf("its picture: %w", err)
	}
	defer file.Close()
	_, unpacked, _, err := text.Unpack(file)
	if err == nil {
		data, err = readPicture(unpacked)
	}
	if err != nil {
		return "", nil, r.errorf("its picture %q: %w", name, err)
	}
	return name, data, nil
}

// readPicture reads no more than the start of a file that is no picture.
func readPicture(r io.Reader) ([]byte, error) {
	in := bufio.NewReader(r)
	head, err := in.Peek(in.Size())
	if err != nil && !isEnd(err) {
		return nil, err
	}
	if !IsPicture(head) {
		return nil, errors.New("this is no Netpbm, PNG, BMP or JPEG picture; save it as one of these")
	}
	return text.ReadBytes(in, MaxPictureSize, 0)
}

// yamlEntries are the entries of a YAML mapping, by their keys.
type yamlEntries struct {
	*Reader
	nodes map[string]yaml.Node
	err   error // the first
}

func (r *Reader) rosMap(data []byte) (*rosMap, error) {
	// OpenCV starts its files with a directive that YAML does not have.
	data = bytes.Replace(data, []byte("%YAML:1.0"), nil, 1)
	e := yamlEntries{Reader: r}
	if err := yaml.Unmarshal(data, &e.nodes); err != nil {
		return nil, r.errorf("%s; mend the YAML syntax there", strings.Join(strings.Fields(strings.TrimPrefix(err.Error(), "yaml: ")), " "))
	}
	m := &rosMap{freeThreshold: 0.196, occupiedThreshold: 0.65, mode: "trinary", isMask: r.IsMask}
	if n := e.required("image", "the name of the picture"); n != nil {
		m.image = n.Value
		e.check(n, n.Value != "" && n.Tag != "!!null", "image", "the name of the picture")
	}
	if n := e.required("resolution", "the side of a cell in metres"); n != nil {
		m.resolution = e.number(n, "resolution")
		e.check(n, m.resolution > 0, "resolution", "a number above 0")
	}
	if n := e.required("origin", "[x, y, yaw]"); n != nil && e.check(n, n.Kind == yaml.SequenceNode && len(n.Content) == len(m.origin), "origin", "[x, y, yaw]") {
		for i, item := range n.Content {
			if isYaw := i == 2; isYaw && strings.HasPrefix(strings.ToLower(strings.TrimLeft(item.Value, "+-.")), "nan") {
				r.Warn(r.errorf("the yaw of the origin is %s; it is taken as 0", text.Excerpt([]byte(item.Value))))
				continue
			}
			m.origin[i] = e.number(item, "origin")
		}
	}
	if n := e.find("mode"); n != nil {
		m.mode = strings.ToLower(n.Value)
		e.check(n, slices.Contains([]string{"trinary", "scale", "raw"}, m.mode), "mode", "trinary, scale or raw")
	}
	if n := e.usual("negate", 0); n != nil {
		m.negate = e.truth(n, "negate")
	}
	if n := e.usual("occupied_thresh", m.occupiedThreshold); n != nil {
		m.occupiedThreshold = e.number(n, "occupied_thresh")
	}
	if n := e.usual("free_thresh", m.freeThreshold); n != nil {
		m.freeThreshold = e.number(n, "free_thresh")
		e.check(n, 0 <= m.freeThreshold && m.freeThreshold <= min(m.occupiedThreshold, 1), "free_thresh", "a number from 0 to occupied_thresh, and at most 1")
	}
	return m, e.err
}

func (e *yamlEntries) find(key string) *yaml.Node {
	n, ok := e.nodes[key]
	switch {
	case !ok:
		return nil
	case n.Alias != nil:
		return n.Alias
	}
	return &n
}

func (e *yamlEntries) required(key, meaning string) *yaml.Node {
	n := e.find(key)
	if n == nil && e.err == nil {
		e.err = e.errorf("the ROS map has no entry %q; add it, with %s", key, meaning)
	}
	return n
}

// usual finds an entry that the map server demands, but that has a usual value.
func (e *yamlEntries) usual(key string, value float64) *yaml.Node {
	n := e.find(key)
	if n == nil && e.err == nil {
		e.Warn(e.errorf("the ROS map has no entry %q; it is taken as %v", key, value))
	}
	return n
}

// check notes an error at a node unless ok holds, and returns ok.
func (e *yamlEntries) check(n *yaml.Node, ok bool, key, want string) bool {
	if !ok && e.err == nil {
		found := ""
		if n.Value != "" {
			found = ", " + text.Excerpt([]byte(n.Value))
		}
		e.err = fmt.Errorf("%s:%d:%d: the entry %q has a bad value%s; give %s", e.Name, n.Line, n.Column, key, found, want)
	}
	return ok
}

func (e *yamlEntries) number(n *yaml.Node, key string) float64 {
	if n.Alias != nil {
		n = n.Alias
	}
	v, ok := number.Parse([]byte(n.Value))
	e.check(n, ok && geom.Finite(v), key, "a number, with a dot before its decimals")
	return v
}

func (e *yamlEntries) truth(n *yaml.Node, key string) bool {
	switch strings.ToLower(n.Value) {
	case "true", "yes", "y", "on":
		return true
	case "false", "no", "n", "off":
		return false
	}
	v, ok := number.Parse([]byte(n.Value))
	e.check(n, ok, key, "0 or 1")
	return v != 0
}
