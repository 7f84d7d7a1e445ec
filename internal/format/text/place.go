package text

import (
	"bytes"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// Place returns "name:line:column" for an offset in a file's text. Columns count
// characters.
func Place(name string, text []byte, at int) string {
	before := text[:at]
	line := bytes.Count(before, []byte("\n")) + 1
	column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Sprintf("%s:%d:%d", name, line, column)
}

// Excerpt quotes the start of some input for a message, safely for a terminal.
func Excerpt(b []byte) string {
	const most = 40 // characters
	end := min(len(b), utf8.UTFMax*(most+2))
	// A character that is cut in two would make UTF-8 pass for a code page.
	for back := 1; back < utf8.UTFMax && end < len(b) && !utf8.RuneStart(b[end]); back++ {
		end--
	}
	runes := bytes.Runes(UTF8(b[:end]))
	if len(runes) > most {
		return strconv.Quote(string(runes[:most]) + "...")
	}
	return strconv.Quote(string(runes))
}
