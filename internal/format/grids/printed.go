package grids

import (
	"bytes"
	"regexp"
	"sync"
)

// This file takes off what Python puts around an array and its items. The patterns are
// compiled on first use, so that no command starts slower for them.
var (
	// arrayPrefix matches "Out[3]: ", "grid = " and "np.array(".
	arrayPrefix = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:Out ?\[\d*\]:\s*)?(?:\w+ *= *)?((?:\w+\.)*(?:(?:as)?array|Array|matrix|tensor)\()?`)
	})
	// callEnd matches ", dtype=uint8)".
	callEnd = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^\s*(?:,[^\[\]]*)?\)$`)
	})
	// scalar matches "np.int64(1)" and "np.True_".
	scalar = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^np\.(?:\w+\((.*)\)|(True|False)_)$`)
	})
	// quotedItem matches a string or the end of a list, with any comma after it.
	quotedItem = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:'([^']*)'|"([^"]*)"|\])\s*,?\s*`)
	})
)

// prefixLength returns that of the text before the array, and whether it opens a call.
func prefixLength(data []byte) (length int, isCall bool) {
	const longest = 256 // bytes
	head := data[:min(len(data), longest)]
	if bracket := bytes.IndexByte(head, '['); bracket <= 0 {
		return 0, false
	}
	found := arrayPrefix().FindSubmatch(head)
	return len(found[0]), len(found[1]) > 0
}

// withoutCallEnd returns the text without the rest of the call that holds its array.
func withoutCallEnd(data []byte) []byte {
	if end := bytes.LastIndexByte(data, ']') + 1; callEnd().Match(trim(data[end:])) {
		return data[:end]
	}
	return data
}

// plainItem returns the number in one of NumPy's scalars, and any other item as it is.
func plainItem(item []byte) []byte {
	if !bytes.HasPrefix(item, []byte("np.")) {
		return item
	}
	return scalar().ReplaceAll(item, []byte("$1$2"))
}

// stringsAsJSON rewrites lists of strings, which Python puts in single quotes and NumPy
// prints without commas.
func stringsAsJSON(array []byte) []byte {
	var rewritten []byte
	end := 0
	for _, found := range quotedItem().FindAllSubmatchIndex(array, -1) {
		rewritten = append(rewritten, array[end:found[0]]...)
		if array[found[0]] == ']' {
			rewritten = append(bytes.TrimSuffix(rewritten, []byte(",")), "],"...)
		} else {
			rewritten = quotedItem().Expand(rewritten, []byte(`"$1$2",`), array, found)
		}
		end = found[1]
	}
	return append(bytes.TrimSuffix(rewritten, []byte(",")), array[end:]...)
}
