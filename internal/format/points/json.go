package points

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"l1sp/internal/format/crs"
	"l1sp/internal/format/jsonscan"
	"l1sp/internal/format/text"
)

// maxObject is the most bytes in one feature or object of JSON.
const maxObject = 16 << 20

// A jsonSource gives the objects of a JSON file as they stream by: the features of
// a FeatureCollection, the elements of an array, or objects one after another.
type jsonSource struct {
	*buffer
	objectReader
	name string
	// at is the position among the pending bytes, and line is its line.
	at, line int
	lastByte byte
	inside   container
	count    int // of objects so far
	// byLines says that each line is one object, as in JSON Lines. Damage then
	// spoils its line and no more.
	byLines bool
	// seeksList says that the rows may be the value of one of listKeys.
	seeksList bool
	crs       crs.System
}

// A container is what the position lies in.
type container uint8

const (
	topLevel container = iota
	array
	featureList
)

// startsAsJSON reports whether the text starts with an object, or an array of them.
// It waits for no line beyond the first that could be a row.
func startsAsJSON(b *buffer) bool {
	opened, inComment := false, false
	for at := range MaxLine {
		c, ok := b.byteAt(at)
		switch {
		case !ok:
			return false
		case inComment:
			inComment = !text.IsLineEnd(c)
		case c == '#' && !opened:
			// A line like "#N/A" or "#1,2,3" may be a row, and wait for its answer.
			if next, _ := b.byteAt(at + 1); next != ' ' {
				return false
			}
			inComment = true
		case c == '{' && !opened:
			opened = true
		case c == '"' && opened:
			return startsAsKey(b, at)
		case !jsonscan.LenientSpaces.Has(c) && (c != '[' || opened):
			return false
		}
	}
	return false
}

// startsAsKey reports whether a colon follows the quoted text at an offset.
func startsAsKey(b *buffer, at int) bool {
	for quotes := 0; at < MaxLine; at++ {
		c, ok := b.byteAt(at)
		switch {
		case !ok || text.IsLineEnd(c):
			return false
		case quotes == 2 && c != ' ':
			return c == ':'
		case c == '"':
			quotes++
		}
	}
	return false
}

// readJSON returns the reader of a JSON file. If the first object has no
// coordinates, it leaves all bytes pending.
func readJSON(name string, b *buffer, isRegular bool, opt Options) (*Reader, error) {
	read := func(seeksList bool) (*Reader, error) {
		s := &jsonSource{buffer: b, name: name, line: 1, seeksList: seeksList}
		s.warnsOfLateKeys = opt.Carry
		return readFeatures(name, s, func() bool { return isRegular || s.inside != topLevel }, opt)
	}
	r, err := read(false)
	if errors.Is(err, errNoCoordinates) {
		r, err = read(true)
	}
	if errors.Is(err, errNoCoordinates) {
		aboveKeys, _, _ := bytes.Cut(b.pending(), []byte(`"`))
		return nil, errorAt(name, 1+text.CountLines(aboveKeys), errors.Unwrap(err))
	}
	return r, err
}

func (s *jsonSource) system() crs.System { return s.crs }
func (s *jsonSource) saysDegrees() bool  { return s.isGeoJSON && !s.crs.Named() }
func (s *jsonSource) Close() error       { return nil }

func (s *jsonSource) atHand() bool {
	c := jsonscan.Lenient(s.pending()[s.at:])
	c.SkipSpace()
	rest := c.Rest()
	if s.byLines {
		return text.LineEnd(rest) < len(rest) && rest[0] != '#'
	}
	return len(rest) > 0
}

// advance moves on by n bytes, and returns them.
func (s *jsonSource) advance(n int) []byte {
	passed := s.pending()[s.at:][:n]
	for _, c := range passed {
		if c == '\r' || c == '\n' && s.lastByte != '\r' {
			s.line++
		}
		s.lastByte = c
	}
	s.at += n
	return passed
}

// peek moves past white space and commas, and returns the next byte.
func (s *jsonSource) peek() (byte, error) {
	for s.at < maxObject {
		c, ok := s.byteAt(s.at)
		if !ok {
			return 0, s.endError()
		}
		if c != ',' && !jsonscan.LenientSpaces.Has(c) {
			return c, nil
		}
		s.advance(1)
	}
	return 0, errLongObject
}

var (
	errCutShort   = errors.New("the JSON is cut short, or a bracket is missing; copy or export the file again")
	errLongObject = fmt.Errorf("the object is longer than %d bytes; look for a missing bracket or quote", maxObject)
)

// endError explains why no more bytes come.
func (s *jsonSource) endError() error {
	if errors.Is(s.err, io.EOF) {
		return errCutShort
	}
	return s.err
}

// value waits for the value at the position, and moves past it.
func (s *jsonSource) value() ([]byte, error) {
	var extent jsonscan.Extent
	for !extent.Scan(s.pending()[s.at:]) {
		if extent.Size > maxObject {
			return nil, errLongObject
		}
		if s.err != nil {
			return nil, s.endError()
		}
		s.fill()
	}
	if extent.Size == 0 {
		return nil, s.unexpected("a value")
	}
	return s.advance(extent.Size), nil
}

func (s *jsonSource) unexpected(want string) error {
	return fmt.Errorf("found %s, want %s; look for a missing bracket or quote", text.Excerpt(s.pending()[s.at:][:1]), want)
}

// restOfLine moves to the end of the line, and returns what it passes.
func (s *jsonSource) restOfLine() ([]byte, error) {
	for scanned := 0; ; {
		rest := s.pending()[s.at:]
		scanned += text.LineEnd(rest[scanned:])
		switch {
		case scanned > maxObject:
			return nil, errLongObject
		case scanned < len(rest) || errors.Is(s.err, io.EOF):
			s.at += scanned
			s.lastByte = 0
			return rest[:scanned], nil
		case s.err != nil:
			return nil, s.err
		}
		s.fill()
	}
}

func (s *jsonSource) next(f *feature) error {
	for {
		if s.count > 0 {
			s.drop(s.at)
			s.at = 0
		}
		c, err := s.peek()
		if errors.Is(err, errCutShort) && s.inside == topLevel {
			return io.EOF
		}
		line := s.line
		var object []byte
		if err == nil {
			object, err = s.step(c)
		}
		if err != nil {
			return errorAt(s.name, s.line, err)
		}
		if object == nil {
			continue
		}
		s.count++
		f.reset(line)
		if s.inside != topLevel {
			f.number = s.count
		}
		if s.inside != topLevel && object[0] == '[' {
			f.bare = oneLine(nil, object)
		} else {
			s.readObject(object, f)
		}
		return nil
	}
}

// step moves past the next object and returns it, or past something that is no row.
// The byte at the position is c.
func (s *jsonSource) step(c byte) (object []byte, err error) {
	switch {
	case s.inside == topLevel && c == '#':
		_, err = s.restOfLine()
	case s.byLines:
		return s.restOfLine()
	case s.inside == topLevel && c == '{':
		return s.topObject()
	case s.inside == topLevel && c == '[':
		s.advance(1)
		s.inside = array
	case s.inside == topLevel:
		err = s.unexpected("an object")
	case c == ']':
		s.advance(1)
		wasCollection := s.inside == featureList
		s.inside = topLevel
		if wasCollection {
			err = s.members()
		}
	default:
		return s.value()
	}
	return nil, err
}

// topObject returns the object at the position, unless that is a FeatureCollection,
// whose features it enters.
func (s *jsonSource) topObject() ([]byte, error) {
	start, line := s.at, s.line
	s.advance(1)
	if err := s.members(); err != nil || s.inside == featureList {
		return nil, err
	}
	end := s.at
	if s.count == 0 && s.line == line {
		c, ok := s.byteAt(end)
		for at := end + 1; ok && (c == ' ' || c == '\t') && at < maxObject; at++ {
			c, ok = s.byteAt(at)
		}
		s.byLines = text.IsLineEnd(c)
	}
	return s.pending()[start:end], nil
}

// members moves through an object, past its end or into its list of features.
func (s *jsonSource) members() error {
	for {
		c, err := s.peek()
		if err != nil {
			return err
		}
		if c == '}' {
			s.advance(1)
			return nil
		}
		key, err := s.key(c)
		if err != nil {
			return err
		}
		if c, err = s.peek(); err != nil {
			return err
		}
		if c == '[' && s.entersList(key) {
			s.advance(1)
			s.inside = featureList
			return nil
		}
		value, err := s.value()
		if err != nil {
			return err
		}
		if key == "crs" {
			s.crs = crs.FromGeoJSON(value)
		}
	}
}

// key moves past the name of a member, which starts with c, and past its colon.
func (s *jsonSource) key(c byte) (string, error) {
	if c != '"' {
		return "", s.unexpected("a name in quotes")
	}
	quoted, err := s.value()
	if err != nil {
		return "", err
	}
	key := string(bytes.Trim(quoted, `"`))
	if c, err = s.peek(); err == nil && c != ':' {
		err = s.unexpected(`":"`)
	}
	if err == nil {
		s.advance(1)
	}
	return key, err
}
