package grids

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"strconv"
	"strings"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
	"l1sp/internal/space/grid"
)

// A netpbm reads the formats PBM, PGM, PPM and PAM, as their manual pages give
// them. "P1" to "P3" have their samples as text, and "P4" to "P7" as bytes.
type netpbm struct {
	data []byte
	pos  int

	format        byte // the digit after the "P"
	width, height int
	channels      int // those of the colour, then perhaps alpha, then any that are unused
	colours       int // 1 for grey, 3 for red, green and blue, 4 for cyan, magenta, yellow and black
	hasAlpha      bool
	white         int // the largest sample
}

// isNetpbm tells a picture from a table whose first field is "P1".
func isNetpbm(head []byte) bool {
	if len(head) < 3 || head[0] != 'P' || head[1] < '1' || head[1] > '7' || !isBlank(head[2]) && head[2] != '#' {
		return false
	}
	p := netpbm{data: head, pos: 2}
	p.skipBlanks()
	if p.pos == len(head) { // all the rest is a comment
		return true
	}
	inTable := bytes.Contains(head, []byte("((")) && bytes.Contains(bytes.ToUpper(head), []byte("POLYGON"))
	return (number.IsDigit(head[p.pos]) || head[1] == '7') && !inTable
}

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// skipBlanks moves past white space and comments.
func (p *netpbm) skipBlanks() {
	for p.pos < len(p.data) && (isBlank(p.data[p.pos]) || p.data[p.pos] == '#') {
		p.skipComment()
		p.pos = min(p.pos+1, len(p.data))
	}
}

// skipComment moves to the end of the line, if a comment starts here.
func (p *netpbm) skipComment() {
	if p.pos < len(p.data) && p.data[p.pos] == '#' {
		for p.pos < len(p.data) && p.data[p.pos] != '\n' && p.data[p.pos] != '\r' {
			p.pos++
		}
	}
}

func (p *netpbm) word() []byte {
	p.skipBlanks()
	start := p.pos
	for p.pos < len(p.data) && !isBlank(p.data[p.pos]) && p.data[p.pos] != '#' {
		p.pos++
	}
	return p.data[start:p.pos]
}

var errPictureEnds = errors.New("the picture is cut short; mend its size, or copy it again")

// number reads a whole number from least to most.
func (p *netpbm) number(what string, least, most int) (int, error) {
	word := p.word()
	if len(word) == 0 {
		return 0, errPictureEnds
	}
	n, err := strconv.Atoi(string(word))
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("the %s is %s, not a whole number from %d to %d; save the picture again", what, text.Excerpt(word), least, most)
	}
	return n, nil
}

func (p *netpbm) isBitmap() bool { return p.format == '1' || p.format == '4' }

func (p *netpbm) readHeader() (err error) {
	p.format, p.pos = p.data[1], 2
	p.channels, p.colours, p.white = 1, 1, 1
	if p.format == '7' {
		return p.readPAMHeader()
	}
	if p.format == '3' || p.format == '6' {
		p.channels, p.colours = 3, 3
	}
	if p.width, err = p.number("width", 1, grid.MaxSide); err != nil {
		return err
	}
	if p.height, err = p.number("height", 1, grid.MaxSide); err != nil || p.isBitmap() {
		return err
	}
	p.white, err = p.number("largest value", 1, opaque)
	return err
}

func (p *netpbm) readPAMHeader() (err error) {
	tupleType := ""
	for err == nil {
		switch key := p.word(); string(key) {
		case "WIDTH":
			p.width, err = p.number("width", 1, grid.MaxSide)
		case "HEIGHT":
			p.height, err = p.number("height", 1, grid.MaxSide)
		case "DEPTH":
			p.channels, err = p.number("depth", 1, mostChannels)
		case "MAXVAL":
			p.white, err = p.number("largest value", 1, opaque)
		case "TUPLTYPE":
			rest, _, _ := bytes.Cut(p.data[p.pos:], []byte("\n"))
			p.pos += len(rest)
			tupleType = strings.TrimSpace(tupleType + " " + string(rest))
		case "ENDHDR":
			return p.setTupleType(tupleType)
		case "":
			return errPictureEnds
		default:
			return fmt.Errorf("the header has the unknown entry %s; save the picture again", text.Excerpt(key))
		}
	}
	return err
}

// mostChannels bounds the depth of a PAM picture.
const mostChannels = 8

// setTupleType says what the channels of a PAM picture are. Without a type, their number tells.
func (p *netpbm) setTupleType(tupleType string) error {
	var model string
	model, p.hasAlpha = strings.CutSuffix(strings.ToUpper(tupleType), "_ALPHA")
	switch {
	case model == "BLACKANDWHITE" || model == "GRAYSCALE":
	case model == "RGB":
		p.colours = 3
	case model == "CMYK":
		p.colours = 4
	case model == "" && p.channels <= 4:
		p.hasAlpha = p.channels%2 == 0
		if p.channels > 2 {
			p.colours = 3
		}
	case p.channels > 1:
		return fmt.Errorf("the tuple type %s of depth %d is unknown; save the picture as GRAYSCALE or RGB", text.Excerpt([]byte(tupleType)), p.channels)
	}
	if p.channels < p.colours || p.hasAlpha && p.channels == p.colours {
		return fmt.Errorf("the depth %d is too small for the tuple type %s; save the picture again", p.channels, text.Excerpt([]byte(tupleType)))
	}
	return nil
}

// startSamples moves past the one blank that ends the header, and checks that the
// file is long enough.
func (p *netpbm) startSamples() error {
	rowBytes := int64(p.width) * int64(p.channels)
	switch {
	case p.format == '4':
		rowBytes = (rowBytes + 7) / 8
	case p.format > '4' && p.white > 0xff:
		rowBytes *= 2
	}
	size := rowBytes * int64(p.height)
	p.skipComment()
	// A program that wrote the header as Windows text ended it with two bytes.
	if rest := p.data[p.pos:]; bytes.HasPrefix(rest, []byte("\r\n")) && int64(len(rest)) == 2+size {
		p.pos++
	}
	p.pos++
	if size > int64(len(p.data)-p.pos) {
		return fmt.Errorf("%d by %d pixels need at least %d bytes, but %d follow the header: %w",
			p.width, p.height, size, max(len(p.data)-p.pos, 0), errPictureEnds)
	}
	return nil
}

// sample reads one channel of the pixel in column x. In a bitmap 1 is black.
func (p *netpbm) sample(x int) (value int, err error) {
	switch {
	case p.format == '1': // the digits need no space between them
		if p.skipBlanks(); p.pos == len(p.data) {
			return 0, errPictureEnds
		}
		if value = int(p.data[p.pos] - '0'); value > 1 {
			return 0, fmt.Errorf("found %s, want 0 or 1; save the picture again", text.Excerpt(p.data[p.pos:p.pos+1]))
		}
		p.pos++
		return 1 - value, nil
	case p.format < '4':
		return p.number("value", 0, p.white)
	case p.format == '4':
		value = int(p.data[p.pos] >> (7 - x%8) & 1)
		if x%8 == 7 || x == p.width-1 {
			p.pos++
		}
		return 1 - value, nil
	}
	value = int(p.data[p.pos])
	p.pos++
	if p.white > 0xff {
		value = value<<8 | int(p.data[p.pos])
		p.pos++
	}
	if value > p.white {
		return 0, fmt.Errorf("the value %d is above the largest, %d; save the picture again", value, p.white)
	}
	return value, nil
}

func (p *netpbm) pixel(x int) (color.RGBA64, error) {
	var channels [mostChannels]uint16
	for i := range p.channels {
		value, err := p.sample(x)
		if err != nil {
			return color.RGBA64{}, err
		}
		channels[i] = uint16((uint32(value)*opaque + uint32(p.white)/2) / uint32(p.white))
	}
	c := color.NRGBA64{R: channels[0], G: channels[1], B: channels[2], A: opaque}
	switch p.colours {
	case 1:
		c.G, c.B = c.R, c.R
	case 4:
		left := func(ink uint16) uint16 { return uint16(uint32(opaque-ink) * uint32(opaque-channels[3]) / opaque) }
		c.R, c.G, c.B = left(c.R), left(c.G), left(c.B)
	}
	if p.hasAlpha {
		c.A = channels[p.colours]
	}
	return premultiplied(c), nil
}

func decodeNetpbm(data []byte, isFree pixelRule) (*grid.Grid, error) {
	p := netpbm{data: data}
	err := p.readHeader()
	if err == nil {
		err = grid.CheckSize(p.width, p.height)
	}
	if err == nil {
		err = p.startSamples()
	}
	if err != nil {
		return nil, err
	}
	g, err := newGrid(p.width, p.height)
	if err != nil {
		return nil, err
	}
	for y := range g.Height {
		row := g.Row(y)
		for x := range row {
			c, err := p.pixel(x)
			if err != nil {
				return nil, fmt.Errorf("row %d, column %d: %w", y, x, err)
			}
			row[x] = isFree(c)
		}
	}
	// A file may hold further pictures, but surplus numbers mean a wrong size.
	if p.skipBlanks(); p.format < '4' && p.pos < len(data) && number.IsDigit(data[p.pos]) {
		return nil, fmt.Errorf("more values follow the %d by %d pixels; mend the size in the header", p.width, p.height)
	}
	return g, nil
}
