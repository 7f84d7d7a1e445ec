package points

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// tsplibKeys are those of the lines "KEY : value" that start a file of TSPLIB (Reinelt, 1991).
var tsplibKeys = []string{
	"NAME", "TYPE", "COMMENT", "DIMENSION", "CAPACITY", "DISTANCE", "SERVICE_TIME", "VEHICLES",
	"EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_DATA_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE",
}

// A tsplibSource gives the nodes of a TSPLIB file.
type tsplibSource struct {
	*buffer
	name string
	line int // of the last line taken
	// dimension is the number of nodes that the file announces, and weights how it measures.
	dimension int
	weights   string
	count     int // of nodes so far
	// misnumbered says that a node's number was not that of its row.
	misnumbered bool
	scratch     scratch
}

// tsplibWords returns the words of a line, in which a spreadsheet may have put separators and quotes.
func tsplibWords(line []byte) []string {
	return strings.FieldsFunc(string(text.PlainASCII(line)), func(r rune) bool { return r == ':' || r < 0x80 && classes[r] != other })
}

// sniffTSPLIB returns the source of a TSPLIB file, at its first section, or nil for any
// other file. It waits for no line beyond the first that could be a row.
func sniffTSPLIB(name string, b *buffer) *tsplibSource {
	s := &tsplibSource{buffer: b, name: name}
	for at := 0; at < MaxLine; s.line++ {
		line, next, err := b.record(at, quoting{})
		if err != nil {
			return nil
		}
		switch words := append(tsplibWords(bytes.ToUpper(line)), "", ""); {
		case strings.HasSuffix(words[0], "_SECTION") && (at > 0 || words[0] == "NODE_COORD_SECTION"):
			b.drop(at)
			return s
		case words[0] == "DIMENSION":
			s.dimension, _ = strconv.Atoi(words[1])
		case words[0] == "EDGE_WEIGHT_TYPE":
			s.weights = words[1]
		case !slices.Contains(tsplibKeys, words[0]) && (words[0] != "" || at == 0):
			return nil
		}
		at = next
	}
	return nil
}

// readTSPLIB returns the reader of the nodes.
func readTSPLIB(s *tsplibSource, opt Options) (*Reader, error) {
	if opt.Kind != Points {
		return nil, errorAt(s.name, 1, errors.New("a TSPLIB file holds points, but pairs belong here; give it to tour or matrix"))
	}
	if err := s.findNodes(); err != nil {
		return nil, errorAt(s.name, s.line, err)
	}
	r, err := readFeatures(s.name, s, func() bool { return false }, opt)
	if err == nil && s.weights != "" && s.weights != "MAN_2D" {
		r.Note(fmt.Errorf(
			"the file's EDGE_WEIGHT_TYPE is %s, but lengths here are L1, so they differ from those published for it", text.Excerpt([]byte(s.weights))))
	}
	return r, err
}

// findNodes moves past the head of the section that holds coordinates.
func (s *tsplibSource) findNodes() error {
	for {
		line, err := s.takeLine()
		if errors.Is(err, io.EOF) {
			return errors.New("the TSPLIB file has no NODE_COORD_SECTION; give a file with coordinates")
		}
		if err != nil {
			return err
		}
		if first := tsplibWords(bytes.ToUpper(line))[0]; first == "NODE_COORD_SECTION" || first == "DISPLAY_DATA_SECTION" {
			return nil
		}
	}
}

// takeLine returns the next line that has words.
func (s *tsplibSource) takeLine() ([]byte, error) {
	for {
		line, next, err := s.record(0, quoting{})
		if err != nil {
			return nil, err
		}
		s.drop(next)
		if s.line++; len(tsplibWords(line)) > 0 && !isComment(line) {
			return line, nil
		}
	}
}

func (s *tsplibSource) next(f *feature) error {
	line, err := s.takeLine()
	if err != nil && !errors.Is(err, io.EOF) {
		return errorAt(s.name, s.line+1, err)
	}
	if err != nil {
		return s.end()
	}
	node := tsplibWords(line)[0]
	if word := strings.ToUpper(node); word == "EOF" || strings.HasSuffix(word, "_SECTION") {
		return s.end()
	}
	s.count++
	f.reset(s.line)
	f.addValue([]byte(node), false)
	_, coordinates, _ := bytes.Cut(text.PlainASCII(line), []byte(node))
	v, err := s.scratch.readBare(bytes.TrimPrefix(coordinates, []byte(`"`)), Points)
	if err != nil {
		f.fault = fmt.Errorf(`%s is no node in the plane; write it as "number x y"`, text.Excerpt(line))
		return nil //nolint:nilerr // the fault spoils only its row
	}
	p := geom.Point{X: v[0], Y: v[1]}
	if s.weights == "GEO" {
		p = geom.Point{X: fromDegreesAndMinutes(p.Y), Y: fromDegreesAndMinutes(p.X)}
	}
	f.geometry.addPoint(vertex{Point: p})
	if n, _ := strconv.Atoi(node); n != s.count && !s.misnumbered {
		s.misnumbered = true
		f.note = fmt.Errorf("node %s is point %d, since points are numbered by their rows, from 1", text.Excerpt([]byte(node)), s.count)
	}
	return nil
}

// end returns io.EOF, unless nodes are missing.
func (s *tsplibSource) end() error {
	if s.count < s.dimension {
		return errorAt(s.name, s.line, fmt.Errorf("found %d nodes, but DIMENSION is %d; copy the file again, or correct that line", s.count, s.dimension))
	}
	return io.EOF
}

// fromDegreesAndMinutes reads TSPLIB's DDD.MM.
func fromDegreesAndMinutes(v float64) float64 {
	degrees, minutes := math.Modf(v)
	return degrees + minutes*100/60
}

func (s *tsplibSource) atHand() bool       { return text.LineEnd(s.pending()) < len(s.pending()) }
func (s *tsplibSource) columns() []string  { return []string{"node"} }
func (s *tsplibSource) fixColumns()        {}
func (s *tsplibSource) system() crs.System { return crs.System{} }
func (s *tsplibSource) saysDegrees() bool  { return s.weights == "GEO" }
func (s *tsplibSource) Close() error       { return nil }
