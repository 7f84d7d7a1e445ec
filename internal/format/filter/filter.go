// Package filter reads tests of one property, such as "kind=wall,desk" or "kind!=floor", by which
// users choose the features of a map, and close links and areas.
package filter

import (
	"fmt"
	"strings"

	"l1sp/internal/format/number"
	"l1sp/internal/format/table"
)

// A Filter holds if its key has one of the values or, if it is negated, none of them.
type Filter struct {
	Key     string
	Negated bool
	Values  []string
}

// Parse reads KEY=A,B or KEY!=A,B. A value that holds a comma stands in quotes.
func Parse(s string) (Filter, error) {
	key, list, ok := strings.Cut(s, "=")
	var f Filter
	key, f.Negated = strings.CutSuffix(key, "!")
	f.Key = strings.TrimSpace(key)
	fields, closed := table.SplitFields(nil, []byte(strings.TrimPrefix(list, "=")), ',')
	if !ok || !closed || f.Key == "" || strings.ContainsAny(f.Key[len(f.Key)-1:], "<>") {
		return Filter{}, fmt.Errorf("the filter %q has neither the form KEY=A,B nor KEY!=A,B", s)
	}
	for _, field := range fields {
		f.Values = append(f.Values, string(field.Value()))
	}
	return f, nil
}

// Equal compares a property with a value of a filter. Formats differ in the types
// that they have, so the same feature must match whether it has the number 1, the
// text "1", the field "1.000" or the truth value true. isText says that the property is no number.
func Equal(have string, isText bool, want string) bool {
	if have == want {
		return true
	}
	if digit, ok := digitOfTruth(have); ok {
		have = digit
	}
	if digit, ok := digitOfTruth(want); ok {
		want = digit
	}
	if have == want || isText || isWhole(have) && isWhole(want) { // long ids differ beyond a float64's digits
		return have == want
	}
	a, isNumber := number.Parse([]byte(have))
	b, wantsNumber := number.Parse([]byte(want))
	return isNumber && wantsNumber && a == b
}

func digitOfTruth(s string) (string, bool) {
	if strings.EqualFold(s, "true") {
		return "1", true
	}
	return "0", strings.EqualFold(s, "false")
}

// isWhole reports whether s is a whole number in its shortest form.
func isWhole(s string) bool {
	s = strings.TrimPrefix(s, "-")
	return s != "" && s[0] != '0' && strings.Trim(s, "0123456789") == ""
}
