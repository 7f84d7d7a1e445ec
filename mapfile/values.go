package mapfile

import (
	"slices"
	"strings"

	"golang.org/x/text/width"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// missingValues are what databases and data frames write for an empty field.
var missingValues = []string{"", "null", "none", "na", `\n`}

// valueOf returns a property in lower case, or "" if it is missing. Its key may be in any
// letter case, and one of several spellings.
func valueOf(properties map[string]string, spellings ...string) string {
	chosen := ""
	for key := range properties {
		if slices.Contains(spellings, strings.ToLower(strings.TrimSpace(key))) {
			chosen = max(chosen, key) // the same on every run
		}
	}
	value := strings.ToLower(strings.TrimSpace(properties[chosen]))
	if chosen == "" || slices.Contains(missingValues, value) {
		return ""
	}
	return value
}

func oneWayOf(properties map[string]string) string {
	return valueOf(properties, "oneway", "one_way", "one-way", "one way")
}

// parseAmount reads a cost or a factor, which may have a decimal comma and separators of
// thousands. It refuses a number such as 1,500, which has two meanings.
func parseAmount(s string) (amount float64, marks number.Marks, ok bool) {
	amount, marks, ok = number.ParseWritten(text.PlainASCII([]byte(width.Fold.String(s))))
	return amount, marks, ok && marks&number.DoubtfulComma == 0 && amount >= 0 && amount <= geom.MaxCoordinate
}

func excerpt(s string) string { return text.Excerpt([]byte(s)) }
