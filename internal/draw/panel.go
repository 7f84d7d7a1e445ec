package draw

import (
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"l1sp/internal/geom"
)

// A panel is the frame of one storey. All panels share the picture's view, and each is
// painted with the bottom left of its frame as the origin.
type panel struct {
	*picture
	*Storey
	storey int
	// origin is its place in the picture.
	origin geom.Point
	// isLowest says that no panel stands below it.
	isLowest bool
}

// Sizes of a panel's heading, in units.
const (
	headingSize   = 14
	headingHeight = 22
)

// shown returns the storeys that get a panel, from the top down.
func (s *Scene) shown(chosen []int) (storeys []int) {
	for storey := range slices.Backward(s.Storeys) {
		if len(chosen) == 0 || slices.Contains(chosen, storey) {
			storeys = append(storeys, storey)
		}
	}
	return storeys
}

// arrange returns the number of columns that gives panels of w by h the shortest longer side
// in all, and that side.
func arrange(panels int, w, h float64) (columns int, side float64) {
	side = math.Inf(1)
	for n := 1; n <= panels; n++ {
		rows := (panels + n - 1) / n
		if longer := max(float64(n)*w, float64(rows)*h); longer < side {
			columns, side = n, longer
		}
	}
	return max(columns, 1), side
}

// placePanels sets the storeys in rows, in the order of reading.
func (p *picture) placePanels(storeys []int, columns int) {
	heading := 0.0
	if p.Storeys[storeys[0]].Name != "" {
		heading = math.Ceil(headingHeight * p.unit)
	}
	// No panel may spill into another.
	gap := overdraw + math.Ceil(12*p.unit)
	step := p.view.size.Add(xy(gap, max(gap, heading+math.Ceil(12*p.unit))))
	rows := (len(storeys) + columns - 1) / columns
	for i, storey := range storeys {
		origin := xy(float64(i%columns), float64(rows-1-i/columns)).Scaled(step)
		p.panels = append(p.panels, &panel{p, &p.Storeys[storey], storey, origin, i+columns >= len(storeys)})
	}
	p.size = xy(float64(columns-1), float64(rows-1)).Scaled(step).Add(p.view.size).Add(xy(0, heading))
}

func (p *picture) shows(storey int) bool {
	return slices.ContainsFunc(p.panels, func(each *panel) bool { return each.storey == storey })
}

func (p *picture) inEachPanel(paint func(*panel)) {
	for _, each := range p.panels {
		if each.origin == (geom.Point{}) {
			paint(each)
			continue
		}
		p.canvas.Push()
		p.canvas.Translate(vgPoint(each.origin))
		paint(each)
		p.canvas.Pop()
	}
}

func (p *panel) paintHeading() {
	if p.Name == "" {
		return
	}
	// A name such as 2 or B1 does not say what it is.
	const longestCode = 3
	text := p.Name
	if _, err := strconv.ParseFloat(text, 64); err == nil || utf8.RuneCountInString(text) <= longestCode {
		text = "Storey " + text
	}
	p.write(ink, headingSize, xy(0, p.view.size.Y+headingHeight/2*p.unit), fromLeft, p.fitted(headingSize, p.view.size.X, text))
}

// onStorey returns the ends that lie on the panel's storey.
func (p *panel) onStorey(all []End) []End {
	return slices.DeleteFunc(slices.Clone(all), func(e End) bool { return e.Storey != p.storey })
}

// traceWalks returns the walks on the panel's storey, in pixels.
func (p *panel) traceWalks(walks []Walk) (lines [][]geom.Point) {
	for _, walk := range walks {
		if walk.Storey != p.storey {
			continue
		}
		if line := p.view.trace(walk.Points); len(line) > 0 {
			lines = append(lines, line)
		}
	}
	return lines
}

// traceRegions returns the rings on the panel's storey, in pixels.
func (p *panel) traceRegions(regions []Region) (rings [][]geom.Point) {
	for _, region := range regions {
		if region.Storey == p.storey {
			rings = append(rings, p.view.traceRings(region.Rings)...)
		}
	}
	return rings
}
