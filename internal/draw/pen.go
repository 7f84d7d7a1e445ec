package draw

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"l1sp/internal/geom"
)

// The colours that do not depend on the data.
var (
	paper        = rgb(0xffffff)
	ink          = rgb(0x22272e)
	faintInk     = rgb(0x59626e)
	obstacleFill = rgb(0xd5d9df)
	wallInk      = rgb(0x6b7480)
	blockedInk   = rgb(0xe0112b)
	cutLineInk   = rgb(0xa9cddb)
	nodeInk      = rgb(0x4a5461)
	addedInk     = rgb(0xa596c8)
)

func rgb(v uint32) color.NRGBA {
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 255}
}

// mix returns the colour that lies a share of the way from a to b.
func mix(a, b color.NRGBA, share float64) color.NRGBA {
	part := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.NRGBA{R: part(a.R, b.R), G: part(a.G, b.G), B: part(a.B, b.B), A: 255}
}

// A pen paints on a canvas. Positions are pixels, with y up. Widths, radii and
// sizes of type are in units, which grow with the picture.
type pen struct {
	canvas vg.Canvas
	face   font.Face
	unit   float64
}

// Sizes of type, in units.
const (
	textSize  = 12
	titleSize = 17
)

// vgPoint rounds to a tenth of a pixel, which keeps SVG short.
func vgPoint(p geom.Point) vg.Point {
	return vg.Point{X: vg.Length(math.Round(p.X*10) / 10), Y: vg.Length(math.Round(p.Y*10) / 10)}
}

func vgPath(lines [][]geom.Point) vg.Path {
	var path vg.Path
	for _, line := range lines {
		for i, p := range line {
			switch {
			case i == 0:
				path.Move(vgPoint(p))
			case i > 2 && i == len(line)-1 && p == line[0]:
				path.Close()
			default:
				path.Line(vgPoint(p))
			}
		}
	}
	return path
}

// fill paints where the rings' winding number is not zero.
func (p *pen) fill(c color.NRGBA, rings ...[]geom.Point) {
	if path := vgPath(rings); len(path) > 0 {
		p.canvas.SetColor(c)
		p.canvas.Fill(path)
	}
}

// mostInPath is the most lines or marks in one path. The time of the rasteriser is
// quadratic in the number of edges of a path that cross one row of pixels.
const mostInPath = 64

func (p *pen) stroke(c color.NRGBA, width float64, lines ...[]geom.Point) {
	p.canvas.SetColor(c)
	p.canvas.SetLineWidth(vg.Length(width * p.unit))
	for some := range slices.Chunk(lines, mostInPath) {
		if path := vgPath(some); len(path) > 0 {
			p.canvas.Stroke(path)
		}
	}
}

// dashed is stroke with dashes and gaps of one length.
func (p *pen) dashed(c color.NRGBA, width, dash float64, lines ...[]geom.Point) {
	p.canvas.SetLineDash([]vg.Length{vg.Length(dash * p.unit), vg.Length(dash * p.unit)}, 0)
	p.stroke(c, width, lines...)
	p.canvas.SetLineDash(nil, 0)
}

// An anchor is the share of a text's width that lies left of its position.
type anchor float64

const (
	fromLeft  anchor = 0
	centred   anchor = 0.5
	fromRight anchor = 1
)

func (p *pen) sized(size float64) font.Face {
	face := p.face
	face.Font.Size = vg.Length(size * p.unit)
	return face
}

// width returns the width of a text in pixels.
func (p *pen) width(size float64, text string) float64 {
	face := p.sized(size)
	return float64(face.Width(text))
}

// write paints a text whose digits are centred on the height of at.
func (p *pen) write(c color.NRGBA, size float64, at geom.Point, a anchor, text string) {
	const digitHeight = 0.7
	p.canvas.SetColor(c)
	at = xy(math.Round(at.X-float64(a)*p.width(size, text)), math.Round(at.Y-digitHeight/2*size*p.unit))
	p.canvas.FillString(p.sized(size), vgPoint(at), text)
}

// fitted returns the user's text on one line no wider than so many pixels, without
// the characters that XML forbids. The canvas escapes the rest.
func (p *pen) fitted(size, width float64, text string) string {
	const mostRunes = 1000 // more than any picture holds
	runes := []rune(strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || r == 0xfffe || r == 0xffff
	}), " "))
	text = string(runes[:min(len(runes), mostRunes)])
	for n := min(len(runes), mostRunes) - 1; n >= 0 && p.width(size, text) > width; n-- {
		text = string(runes[:n]) + "…"
	}
	return text
}
