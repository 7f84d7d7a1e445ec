package text

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestExcerpt(t *testing.T) {
	assert.Equal(t, `"\x1bTöölö"`, Excerpt([]byte("\x1bT\xf6\xf6l\xf6")))
	assert.Equal(t, `"a`+strings.Repeat("ö", 39)+`..."`, Excerpt([]byte("a"+strings.Repeat("ö", 200))))
}
