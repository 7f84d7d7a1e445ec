package number

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
)

// This file reads coordinates as navigators and surveyors write them.

// An Axis is what the compass letter of a coordinate says.
type Axis uint8

// The axes.
const (
	AnyAxis Axis = iota // the coordinate has no letter
	EastWest
	NorthSouth
)

// An Angle is a coordinate with a sign for degrees, a compass letter or both.
type Angle struct {
	Value float64
	Axis  Axis
	// InDegrees is false for a single number with a letter, which may be a length.
	InDegrees bool
}

// Marks returns Degrees for an angle that is in degrees.
func (a Angle) Marks() Marks {
	if a.InDegrees {
		return Degrees
	}
	return 0
}

// maxAngle is the most bytes in an angle.
const maxAngle = 100

var (
	anglePattern = sync.OnceValue(func() *regexp.Regexp {
		parts := strings.NewReplacer("_", `[ \x1f]*`, "#", `\d+(?:[.,]\d+)?`, "°", `(?:[°º˚]|deg|d)`, "′", `['′m]`, "″", `(?:["']{1,2}|″|′′|s)`)
		marked := parts.Replace(`\d+_°_\d+_′_#_(?:″|$)|\d+_°_#_(?:′|$)|#_(?:[\x{b0}º˚]|deg)`)
		unmarked := parts.Replace(`\d+[ :-]\d+[ :-]#|\d+[ :]#|#`)
		letter, gap := `([NSEW])`, parts.Replace("_")
		return regexp.MustCompile(`^(?:` + letter + gap + `(?:` + marked + `|` + unmarked + `)` +
			`|[+-]?(?:` + marked + `)(?:` + gap + letter + `)?` +
			`|(?:` + unmarked + `)` + gap + letter + `)`)
	})
	anglePart = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\d+(?:[.,]\d+)?`) })
)

// MayHoldAngle is a quick test that any text with an angle passes.
func MayHoldAngle(b []byte) bool { return bytes.ContainsAny(b, "NSEW°º˚d") }

// ScanAngle reads the angle at the start of b, which has been through text.PlainASCII:
// 60.5°, 60.5N, N 60.5, 60°10'30"N, 60 10 30 N or the like. Its size is 0 if there is none.
func ScanAngle(b []byte) (a Angle, size int) {
	match := anglePattern().FindSubmatch(b[:min(len(b), maxAngle)])
	if match == nil || len(match[0]) == maxAngle {
		return Angle{}, 0
	}
	written, letter := match[0], string(bytes.Join(match[1:], nil))
	parts := anglePart().FindAll(written, -1)
	unit := 1.0
	for i, part := range parts {
		v, _ := Parse(bytes.Replace(part, []byte(","), []byte("."), 1))
		if i > 0 && v > 60 { // 60 itself comes of rounding
			return Angle{}, 0
		}
		a.Value += v / unit
		unit *= 60
	}
	a.InDegrees = len(parts) > 1 || bytes.ContainsAny(written, "°º˚d")
	// In 384,990E the comma may mark thousands, and a minus before S may be meant once or twice.
	mayBeGrouped := !a.InDegrees && marksOf(parts[0], ',') == DoubtfulComma
	if mayBeGrouped || written[0] == '-' && letter != "" {
		return Angle{}, 0
	}
	if written[0] == '-' || letter == "S" || letter == "W" {
		a.Value = 0 - a.Value // unlike a negation, this leaves 0 without a sign
	}
	switch letter {
	case "E", "W":
		a.Axis = EastWest
	case "N", "S":
		a.Axis = NorthSouth
	}
	return a, len(written)
}
