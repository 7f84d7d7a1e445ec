package text

import (
	"bytes"
	"fmt"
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
