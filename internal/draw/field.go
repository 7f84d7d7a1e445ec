package draw

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/palette/moreland"

	"l1sp/internal/geom"
	"l1sp/internal/parallel"
)

// A shading is a field sampled over the view, in bands of equal distance.
type shading struct {
	// images has one for each storey that is shown.
	images map[int]*image.Paletted
	// Band i holds the distances from (first+i)*step up to the next multiple.
	// There are none if no path leads into the view.
	bands       []color.NRGBA
	first, step float64
	// cutOff says that no path leads to some free space in the view.
	cutOff bool
}

const (
	// mostSamples bounds the time and memory of a field. A larger picture stretches it.
	mostSamples = 6e6
	// mostBands is how many steps span the distances, at most. Rounding adds up to two bands.
	mostBands = 24
	// tones is how many colours each band has, from its own to that of a contour line.
	tones = 8
)

// The palette starts with these, and goes on with the tones of each band.
const (
	unsampled uint8 = iota
	cutOffGround
	cutOffStripe
	firstTone
)

var cutOffFill, cutOffInk = rgb(0xfdf0f0), rgb(0xe39aa5)

// newShading samples the scene's field. Each sample is coarse pixels wide.
func newShading(scene *Scene, v view, storeys []int, unit float64, threads int) *shading {
	coarse := max(1, math.Sqrt(v.size.X*v.size.Y*float64(len(storeys))/mostSamples))
	w, h := int(v.size.X/coarse), int(v.size.Y/coarse)
	distances := scene.sample(v, storeys, w, h, threads)

	s := &shading{images: map[int]*image.Paletted{}}
	lo, hi := math.Inf(1), 0.0
	for _, d := range distances {
		if math.IsInf(d, 1) {
			s.cutOff = true
		} else if !math.IsNaN(d) {
			lo, hi = min(lo, d), max(hi, d)
		}
	}
	palette := color.Palette{paper, cutOffFill, cutOffInk}
	if lo <= hi {
		s.step = roundStep(max((hi-lo)/mostBands, v.pixel, 1e-12*hi, scene.leastStep()))
		s.first = math.Floor(lo / s.step)
		s.bands = ramp(int(math.Floor(hi/s.step)-s.first) + 1)
	}
	for _, band := range s.bands {
		for tone := range tones {
			palette = append(palette, mix(band, ink, 0.45*float64(tone)/(tones-1)))
		}
	}

	// An L1 distance changes by √2 for each unit of length down its slope, wherever
	// it has one. So one sample tells how far it is from a contour line, and no line
	// arises from comparing samples on two sides of a wall. Only a factor changes the slope.
	slope := math.Sqrt2 * v.pixel * coarse
	hasFactors := slices.ContainsFunc(scene.Storeys, func(s Storey) bool { return len(newFactorScale(s.Areas)) > 0 })
	halfWidth := 0.5 + 0.4*unit/coarse // of a line, in samples
	if scene.Cells {
		halfWidth = 0 // each cell has one distance, so bands meet at its sides
	}
	stripe := max(int(7*unit/coarse), 4)
	pixels := make([]uint8, len(distances))
	for i, d := range distances {
		switch {
		case math.IsNaN(d):
		case !math.IsInf(d, 1):
			contour := max(math.Round(d/s.step), 1) * s.step
			if hasFactors {
				slope = slopeAt(distances, i, w)
			}
			cover := min(max(halfWidth-math.Abs(d-contour)/slope, 0), 1) // of the sample by that line
			band := math.Floor(d/s.step) - s.first
			pixels[i] = firstTone + uint8(band*tones+math.Round(cover*(tones-1)))
		case (i%w+i/w)%stripe <= stripe/4:
			pixels[i] = cutOffStripe
		default:
			pixels[i] = cutOffGround
		}
	}
	for i, storey := range storeys {
		img := &image.Paletted{Pix: pixels[i*w*h:][:w*h], Stride: w, Rect: image.Rect(0, 0, w, h), Palette: palette}
		bleed(img)
		bleed(img)
		s.images[storey] = img
	}
	return s
}

// slopeAt returns the change of the distance over one sample's length down its slope. Along
// each axis it takes the lesser change to a neighbour, since the other may lie beyond a wall.
func slopeAt(distances []float64, i, w int) float64 {
	along := func(stride int) float64 {
		least := math.Inf(1)
		for _, k := range [...]int{i - stride, i + stride} {
			if k >= 0 && k < len(distances) && geom.Finite(distances[k]) {
				least = min(least, math.Abs(distances[k]-distances[i]))
			}
		}
		if math.IsInf(least, 1) {
			return 0
		}
		return least
	}
	return max(math.Hypot(along(1), along(w)), math.SmallestNonzeroFloat64)
}

// sample returns the distances to the centres of w by h equal boxes, row by row from the top,
// for one storey after another.
func (s *Scene) sample(v view, storeys []int, w, h, threads int) []float64 {
	distances := make([]float64, w*h*len(storeys))
	type sampler struct {
		measure func(int, []geom.Point, []float64)
		row     []geom.Point
	}
	samplers := parallel.NewScratch(threads, func() *sampler { return &sampler{s.Field.Measure(), make([]geom.Point, w)} })
	parallel.For(threads, h*len(storeys), func(worker, row int) {
		own, y := samplers.Of(worker), row%h
		for x := range own.row {
			own.row[x] = v.point((float64(x)+0.5)/float64(w), (float64(y)+0.5)/float64(h))
			if s.Cells {
				own.row[x] = xy(math.Round(own.row[x].X), math.Round(own.row[x].Y))
			}
		}
		own.measure(storeys[row/h], own.row, distances[row*w:][:w])
	})
	return distances
}

// bleed spreads the colours by one sample into the obstacles. Those are painted on
// top, so the colours end exactly at the walls however coarse the samples are.
func bleed(img *image.Paletted) {
	old := slices.Clone(img.Pix)
	w := img.Stride
	for i, c := range old {
		if c == unsampled {
			continue
		}
		left, right := i-min(i%w, 1), i+min(w-1-i%w, 1) // within the row
		for _, k := range [...]int{left, right, i - w, i + w} {
			if k >= 0 && k < len(old) && old[k] == unsampled {
				img.Pix[k] = c
			}
		}
	}
}

// ramp returns n colours from yellow to indigo whose lightness falls in equal steps,
// so they keep their order in grey and for colour-blind readers.
func ramp(n int) []color.NRGBA {
	scale, err := moreland.NewLuminance([]color.Color{rgb(0x3b2a7a), rgb(0x2f6ba3), rgb(0x2aa198), rgb(0x8fd070), rgb(0xfdf08a)})
	if err != nil {
		panic(err) // the colours above grow lighter
	}
	scale.SetMax(float64(n))
	colours := make([]color.NRGBA, n)
	for i := range colours {
		c, err := scale.At(float64(n-i) - 0.5)
		if err != nil {
			panic(err) // the value is within the scale
		}
		colours[i] = color.NRGBAModel.Convert(c).(color.NRGBA)
	}
	return colours
}
