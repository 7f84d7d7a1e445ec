package draw

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"l1sp/internal/geom"
)

// A mark is a symbol for a point. Marks differ in outline, so none depends on colour.
type mark struct {
	// outline has its corners on or within the unit circle. Nil is that circle.
	outline []geom.Point
	radius  float64
	// hollow marks are white within. Bare ones have no white edge.
	hollow, bare bool
}

var (
	startMark    = mark{radius: 4.8}
	targetMark   = mark{outline: repeated(4, xy(0.7, 0.7)), radius: 6.6, hollow: true}
	sourceMark   = mark{outline: repeated(5, xy(0, 1), xy(-0.26, 0.36)), radius: 10}
	blockedMark  = mark{outline: repeated(4, xy(0.28, 0), xy(0.82, 0.54), xy(0.54, 0.82)), radius: 8}
	gatewaySMark = mark{outline: repeated(3, xy(0, 1)), radius: 6}
	gatewayTMark = mark{outline: repeated(3, xy(0, -1)), radius: 7, hollow: true}
	stopMark     = mark{radius: 3.6}
	numberMark   = mark{radius: 9}
	farthestMark = mark{outline: repeated(4, xy(0, 1)), radius: 9, hollow: true}
	nodeMark     = mark{outline: repeated(4, xy(0, 1)), radius: 2.4, bare: true}
)

// repeated returns the corners n times, turned counter-clockwise by a full turn in all.
func repeated(n int, corners ...geom.Point) (outline []geom.Point) {
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		for _, p := range corners {
			outline = append(outline, xy(p.X*cos-p.Y*sin, p.X*sin+p.Y*cos))
		}
	}
	return outline
}

func (m mark) scaled(factor float64) mark {
	m.radius *= factor
	return m
}

// mark paints a mark at each of the pixels.
func (p *pen) mark(m mark, c color.NRGBA, pixels ...geom.Point) {
	layer := func(c color.NRGBA, factor float64) {
		p.canvas.SetColor(c)
		for some := range slices.Chunk(pixels, mostInPath) {
			p.canvas.Fill(m.path(m.radius*factor*p.unit, some))
		}
	}
	if !m.bare {
		layer(paper, 1.3)
	}
	layer(c, 1)
	if m.hollow {
		layer(paper, 0.5)
	}
}

func (m mark) path(radius float64, pixels []geom.Point) vg.Path {
	var path vg.Path
	for _, at := range pixels {
		if m.outline == nil {
			centre, r := vgPoint(at), vg.Length(radius)
			path.Move(vg.Point{X: centre.X + r, Y: centre.Y})
			path.Arc(centre, r, 0, 2*math.Pi)
		}
		for i, p := range m.outline {
			if corner := vgPoint(xy(at.X+radius*p.X, at.Y+radius*p.Y)); i == 0 {
				path.Move(corner)
			} else {
				path.Line(corner)
			}
		}
		path.Close()
	}
	return path
}
