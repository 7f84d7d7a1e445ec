// Package filter reads tests of one property, such as "kind=wall,desk" or "kind!=floor", by which
// users choose the features of a map, and close links and areas. It imports no reader, since the
// public package links none.
package filter

import (
	"fmt"
	"strconv"
	"strings"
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
	values, closed := splitValues(strings.TrimPrefix(list, "="))
	if !ok || !closed || f.Key == "" || strings.ContainsAny(f.Key[len(f.Key)-1:], "<>") {
		return Filter{}, fmt.Errorf("the filter %q has neither the form KEY=A,B nor KEY!=A,B", s)
	}
	f.Values = values
	return f, nil
}

// splitValues cuts a list at its commas, as a row of CSV is cut, and reports whether its quotes are
// closed. A value with more text after its closing quote keeps its quotes.
func splitValues(list string) (values []string, closed bool) {
	for more := true; more; {
		start := strings.TrimLeft(list, " ")
		quoted := quotedLength(start)
		if quoted < 0 {
			return nil, false
		}
		var tail string
		tail, list, more = strings.Cut(start[quoted:], ",")
		value := strings.Trim(start[:quoted]+tail, " \t")
		if quoted > 0 && strings.TrimSpace(tail) == "" {
			value = strings.ReplaceAll(value[1:quoted-1], `""`, `"`)
		}
		values = append(values, value)
	}
	return values, true
}

// quotedLength returns that of the quoted text with which s starts: 0 if there is none, and -1 if
// it has no end. A doubled quote stands for itself.
func quotedLength(s string) (length int) {
	for strings.HasPrefix(s[length:], `"`) {
		inside := strings.IndexByte(s[length+1:], '"')
		if inside < 0 {
			return -1
		}
		length += inside + 2
	}
	return length
}

// decimal reads a number in digits, which NaN, Inf and hexadecimal are not.
func decimal(s string) (v float64, ok bool) {
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil && strings.Trim(s, "0123456789+-.eE") == ""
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
	a, isNumber := decimal(have)
	b, wantsNumber := decimal(want)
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
