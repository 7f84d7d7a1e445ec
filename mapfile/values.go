package mapfile

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"l1sp/internal/format/number"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// missingValues are what databases and data frames write for an empty field.
var missingValues = []string{"", "null", "none", "na", "n/a", `\n`, "-"}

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

// thousands matches a number whose comma may be a decimal one or not, such as 1,500.
var thousands = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`) })

// parseAmount reads a cost or a factor, which may have a decimal comma.
func parseAmount(s string) (float64, bool) {
	if !thousands().MatchString(s) {
		s = strings.Replace(s, ",", ".", 1)
	}
	amount, isNumber := number.Parse([]byte(s))
	return amount, isNumber && amount >= 0 && amount <= geom.MaxCoordinate
}

func excerpt(s string) string { return text.Excerpt([]byte(s)) }
