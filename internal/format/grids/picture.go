package grids

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"slices"

	"golang.org/x/image/bmp"

	"l1sp/internal/memory"
	"l1sp/internal/space/grid"
)

// opaque is the alpha of a pixel that hides what is behind it, and the value of a
// channel at its lightest.
const opaque = 0xffff

// A pixelRule reports whether a pixel is a free cell.
type pixelRule func(color.RGBA64) bool

// A pictureFormat is a format that a library decodes.
type pictureFormat struct {
	name   string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
}

func pictureFormatOf(head []byte) (pictureFormat, bool) {
	const bmpHeaderSizeAt = 14
	switch {
	case bytes.HasPrefix(head, []byte("\x89PNG")):
		return pictureFormat{"PNG", png.DecodeConfig, png.Decode}, true
	case bytes.HasPrefix(head, []byte("\xff\xd8\xff")):
		return pictureFormat{"JPEG", jpeg.DecodeConfig, jpeg.Decode}, true
	case bytes.HasPrefix(head, []byte("BM")) && len(head) >= bmpHeaderSizeAt+4 && binary.LittleEndian.Uint32(head[bmpHeaderSizeAt:]) < 256:
		return pictureFormat{"BMP", bmp.DecodeConfig, bmp.Decode}, true
	}
	return pictureFormat{}, false
}

// IsPicture reports whether a file that starts so is a picture that can be read.
func IsPicture(head []byte) bool {
	_, ok := pictureFormatOf(head)
	return ok || isNetpbm(head)
}

// Picture reads a picture in which light pixels are free, or those of the grey
// levels that r.Free lists. What is transparent counts as lying on white.
func (r *Reader) Picture(data []byte) (*grid.Grid, error) {
	levels, err := r.newClassifier()
	if err != nil {
		return nil, err
	}
	var saved saverGreys
	g, err := decodePicture(data, func(c color.RGBA64) bool {
		saved.see(c)
		paper := opaque - c.A
		grey := color.GrayModel.Convert(color.RGBA64{R: c.R + paper, G: c.G + paper, B: c.B + paper, A: opaque}).(color.Gray).Y
		if r.Free != nil {
			return levels.isFree(float64(grey))
		}
		return grey >= 128
	})
	switch {
	case err != nil:
		return nil, r.errorf("%w", err)
	case r.Free != nil:
		return levels.finish(g)
	case !hasFreeCell(g) && !r.IsMask:
		return nil, r.errorf("%w: no pixel is light, with a grey level of 128 or more", ErrNoFreeCell)
	case !r.IsMask && (saved.fit() || namesSaver(data)):
		r.Warn(r.errorf("this seems to be the picture of a robot's map; give its YAML file instead, "+
			"since the picture alone has no place, and its unknown cells, of grey %d, are free", unknownGrey))
	}
	return g, nil
}

// The map savers of ROS write black and these greys.
const unknownGrey, freeGrey = 205, 254

// saverGreys notes whether a picture has the greys of a map saver.
type saverGreys struct{ hasOwn, hasOther bool }

func (s *saverGreys) see(c color.RGBA64) {
	switch level := c.R >> 8; {
	case c.R != c.G || c.R != c.B || c.A != opaque:
		s.hasOther = true
	case level == unknownGrey || level == freeGrey:
		s.hasOwn = true
	case level != 0 && level != 0xff: // white is what an editor adds
		s.hasOther = true
	}
}

func (s *saverGreys) fit() bool { return s.hasOwn && !s.hasOther }

// namesSaver reports whether a comment in the header names a program that saves robots' maps.
func namesSaver(data []byte) bool {
	const looked = 256 // bytes
	head := data[:min(len(data), looked)]
	return slices.ContainsFunc([]string{"map_saver", "Map_generator", "Cartographer map"},
		func(name string) bool { return bytes.Contains(head, []byte(name)) })
}

// decodePicture checks the size of a picture before it unpacks a pixel.
func decodePicture(data []byte, isFree pixelRule) (*grid.Grid, error) {
	isFree = remembering(isFree)
	format, ok := pictureFormatOf(data)
	if !ok {
		return decodeNetpbm(data, isFree)
	}
	if isRareBMP(data) {
		return decodeRareBMP(data, format, isFree)
	}
	config, err := format.config(bytes.NewReader(data))
	if err != nil {
		return nil, format.explain(err)
	}
	g, err := newGrid(config.Width, config.Height)
	if err == nil {
		err = memory.Check(format.pixelBytes(data, config.ColorModel) * int64(len(g.Free)))
	}
	if err != nil {
		return nil, err
	}
	decoded, err := format.decode(bytes.NewReader(data))
	if err != nil {
		return nil, format.explain(err)
	}
	picture := decoded.(image.RGBA64Image) // as are all that these decoders return
	if p, ok := decoded.(*image.Paletted); ok {
		// A damaged BMP may use colours that its palette lacks.
		p.Palette = append(p.Palette, slices.Repeat([]color.Color{color.Black}, 256)...)
	}
	for y := range g.Height {
		row := g.Row(y)
		for x := range row {
			row[x] = isFree(picture.RGBA64At(x, y))
		}
	}
	return g, nil
}

func premultiplied(c color.NRGBA64) color.RGBA64 {
	r, g, b, a := c.RGBA()
	return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: uint16(a)}
}

// remembering spares a rule the pixels that repeat the one before, as most do.
func remembering(isFree pixelRule) pixelRule {
	var last color.RGBA64
	var known, free bool
	return func(c color.RGBA64) bool {
		if !known || c != last {
			last, known, free = c, true, isFree(c)
		}
		return free
	}
}

// pixelBytes bounds the memory that the decoder takes for each pixel.
func (f pictureFormat) pixelBytes(data []byte, model color.Model) int64 {
	const pngInterlaceAt, progressiveJPEG = 28, "\xff\xc2"
	_, isPaletted := model.(color.Palette)
	size := int64(4)
	switch {
	case isPaletted:
		size = 1
	case model == color.GrayModel && !bytes.Contains(data, []byte("tRNS")): // with that chunk, a PNG gets four channels
		size = 1
	case model == color.Gray16Model || model == color.RGBA64Model || model == color.NRGBA64Model:
		size = 8
	}
	switch {
	case f.name == "PNG" && data[pngInterlaceAt] != 0:
		return 2 * size // each pass is a picture of its own
	case f.name == "JPEG" && bytes.Contains(data, []byte(progressiveJPEG)):
		return 5 * size // all coefficients are kept until the end
	}
	return size
}

func (f pictureFormat) explain(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		return fmt.Errorf("the %s picture is cut short; copy it again", f.name)
	case errors.Is(err, bmp.ErrUnsupported), errors.As(err, new(jpeg.UnsupportedError)), errors.As(err, new(png.UnsupportedError)):
		return fmt.Errorf("this kind of %s picture is not read (%w); save it as a plain PNG", f.name, err)
	}
	return fmt.Errorf("the %s picture is damaged (%w); copy or save it again", f.name, err)
}
