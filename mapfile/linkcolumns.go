package mapfile

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"l1sp/internal/format/table"
)

// linkHeaders has the columns of a table of links without a header, by their number.
var linkHeaders = map[int]string{
	5: "sx sy tx ty cost",
	6: "sx sy from_storey tx ty to_storey",
	7: "sx sy from_storey tx ty to_storey cost",
	8: "sx sy from_storey tx ty to_storey cost oneway",
}

// decimalComma finds a field such as 1,5 between semicolons or tabs.
var decimalComma = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^-?\d+,\d+[;\t]|[;\t]-?\d+,\d+([;\t]|$)`)
})

// missingHeader returns the header that a table of links lacks and the offset of its first
// row, or else "". A header is a line above that row with as many fields.
func missingHeader(data []byte) (at int, header string) {
	const mostTitles = 20
	var above [][]byte
	for line := range bytes.Lines(data) {
		if names, sep := linkRowLayout(bytes.TrimSpace(line)); names != "" {
			isHeader := func(title []byte) bool {
				fields, _ := table.SplitFields(nil, title, sep)
				return len(fields) >= len(strings.Fields(names)) && (sep != ' ' || bytes.ContainsAny(title, "xX") && title[0] != '#')
			}
			if slices.ContainsFunc(above, isHeader) {
				break
			}
			return at, strings.ReplaceAll(names, " ", string(sep)) + "\n"
		}
		if at += len(line); len(bytes.Trim(line, ",;| \t\r\n")) > 0 {
			above = append(above, bytes.TrimSpace(line))
		}
		if len(above) > mostTitles || bytes.ContainsAny(line, "{[") {
			break
		}
	}
	return 0, ""
}

// linkRowLayout returns the columns and the separator of a line that starts with two numbers.
func linkRowLayout(line []byte) (names string, sep byte) {
	isNumber := func(f table.Field) bool {
		_, ok := storeyNumber(strings.Replace(strings.TrimSpace(string(f.Value())), ",", ".", 1))
		return ok
	}
	for _, sep := range []byte("\t;,| ") {
		if fields, _ := table.SplitFields(nil, line, sep); len(fields) >= 4 && isNumber(fields[0]) && isNumber(fields[1]) {
			return linkHeaders[len(fields)], sep
		}
	}
	return "", 0
}

// storeyColumnsOf returns the positions of the columns whose names speak of storeys, as
// level and from_level do.
func storeyColumnsOf(names []string, key string) (columns []int) {
	for i, name := range names {
		speaksOf := func(word string) bool { return strings.Contains(strings.ToLower(name), word) }
		if key != "" && name == key || slices.ContainsFunc(storeyWords, speaksOf) {
			columns = append(columns, i)
		}
	}
	return columns
}
