package draw

import (
	"bytes"
	"fmt"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
)

// A Format is a kind of picture file.
type Format uint8

// The formats.
const (
	SVG Format = iota
	PNG
)

// The bounds of Options.Size.
const (
	MinSize = 200
	MaxSize = 8000
)

// Options say how a scene is shown.
type Options struct {
	Format Format
	// Size is the longer side of the map in pixels, or of all panels together, each of which has
	// MinSize at least. Axes and key come on top of it.
	Size int
	// Storeys, unless empty, are the only ones that get a panel.
	Storeys []int
	// View, unless nil, is the part of the map to show.
	View *geom.Box
	// FlipY makes y grow downward.
	FlipY   bool
	Title   string
	Threads int
}

// A picture is a scene laid out. Its origin is the bottom left of the panels.
type picture struct {
	*Scene
	pen
	view   view
	panels []*panel
	// size is that of all panels, with the gaps between them.
	size           geom.Point
	factors        factorScale
	shading        *shading // nil without a field
	xTicks, yTicks []tick
	key            []entry
	title          string
	// page is the whole picture, and textWidth the room for title, legend and key.
	page      geom.Box
	textWidth float64
}

// Render writes a picture of the scene. The same input gives the same bytes.
func Render(w io.Writer, s *Scene, opt Options) error {
	p, err := layOut(s, opt)
	if err != nil {
		return err
	}
	width, height := vg.Length(p.page.Max.X-p.page.Min.X), vg.Length(p.page.Max.Y-p.page.Min.Y)
	if opt.Format == PNG {
		// At this resolution, vg's unit is a pixel.
		canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(int(vg.Inch)))
		p.paint(canvas)
		return png.Encode(w, canvas.Image())
	}
	canvas := vgsvg.New(width, height)
	p.paint(canvas)
	return writeSVG(w, canvas)
}

// peakBytes returns about the most memory that a picture takes beside its scene.
func peakBytes(s *Scene, v view, panels int, format Format) (bytes int64) {
	const perPixel, perSample = 6, 12
	pixels := v.size.X * v.size.Y * float64(panels)
	if format == PNG {
		bytes += int64(perPixel * pixels)
	}
	if s.Field != nil {
		bytes += int64(perSample * min(pixels, mostSamples))
	}
	return bytes
}

func layOut(s *Scene, opt Options) (*picture, error) {
	if s.LonLat {
		s.uncut()
		opt.View = s.uncutView(opt.View)
	}
	shown := s.shown(opt.Storeys)
	v, columns, err := newView(s, opt, len(shown))
	if err != nil {
		return nil, err
	}
	if err := memory.Check(peakBytes(s, v, len(shown), opt.Format)); err != nil {
		return nil, err
	}
	face, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		return nil, fmt.Errorf("the built-in font: %w", err)
	}
	// Lines and type grow more slowly than a panel, so a larger one shows more.
	u := max(math.Pow(max(v.size.X, v.size.Y)/900, 0.7), 0.85)
	p := &picture{Scene: s, view: v, pen: pen{face: font.Face{Font: font.Font{Variant: "Sans"}, Face: face}, unit: u}}
	p.placePanels(shown, columns)
	p.factors = newFactorScale(p.shownAreas())
	if s.Field != nil && !s.Field.Source.Blocked {
		p.shading = newShading(s, v, shown, u, opt.Threads)
	}
	p.chooseTicks()
	p.textWidth = max(p.size.X, 260*u)
	p.title = p.fitted(titleSize, p.textWidth, opt.Title)

	const edge = 10                    // the blank border, in units
	overhang := p.widest(p.xTicks) / 2 // of a number at an end of the x axis
	left := max(p.widest(p.yTicks)+tickGap*u, overhang) + edge*u
	right := max(overhang, edge*u) + edge*u/2
	top := 1.5 * edge * u
	bottom := (axisHeight+edge/2)*u + p.arrangeKey(p.textWidth)
	if p.title != "" {
		top += 1.5 * titleSize * u
	}
	if p.hasLegend() {
		bottom += (legendHeight + edge) * u
	}
	p.page = geom.Box{Min: xy(-math.Ceil(left), -math.Ceil(bottom)), Max: xy(math.Ceil(p.textWidth+right), math.Ceil(p.size.Y+top))}
	return p, nil
}

func (p *picture) paint(canvas vg.Canvas) {
	p.canvas = canvas
	canvas.Translate(vgPoint(xy(-p.page.Min.X, -p.page.Min.Y)))
	p.fill(paper, corners(p.page))
	p.inEachPanel((*panel).paintMap)
	// vg cannot clip, so the margins are painted over what spilled.
	margins := [][]geom.Point{corners(p.page)}
	for _, each := range p.panels {
		window := corners(geom.Box{Min: each.origin, Max: each.origin.Add(p.view.size)})
		slices.Reverse(window)
		margins = append(margins, window)
	}
	p.fill(paper, margins...)
	p.inEachPanel(func(each *panel) {
		each.paintAxes()
		each.paintHeading()
		each.paintLabels()
	})
	if p.title != "" {
		p.write(ink, titleSize, xy(0, p.size.Y+1.1*titleSize*p.unit), fromLeft, p.title)
	}
	top := -axisHeight * p.unit
	p.paintKey(top)
	if p.hasLegend() {
		p.paintLegend(top+p.key[len(p.key)-1].at.Y-(keyRowHeight/2+2)*p.unit, p.textWidth)
	}
}

// writeSVG mends what vgsvg has no option for. Each pattern holds a quotation mark,
// which vgsvg escapes in text, so none can match what a user wrote.
func writeSVG(w io.Writer, canvas *vgsvg.Canvas) error {
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	_, err := io.WriteString(w, strings.NewReplacer(
		// Sizes are pixels, and corners are round as in PNG.
		`pt" height="`, `" height="`,
		`pt" viewBox="`, `" stroke-linejoin="round" viewBox="`,
		// Few machines have this font, but the others have its widths.
		`"font-family:Liberation Sans;`, `"font-family:'Liberation Sans',Arial,Helvetica,sans-serif;`,
		// The image is a PNG, and must fill its box exactly.
		`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" xlink:href="data:image/png;`,
	).Replace(svg.String()))
	return err
}
