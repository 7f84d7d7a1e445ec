package scan

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"l1sp/internal/format/text"
)

// ErrSyntax is any fault under a cursor that has no Locate.
var ErrSyntax = errors.New("the text has another form")

// ErrorAt places an error at an offset. It returns nil for nil.
func (c *Cursor) ErrorAt(at int, err error) error {
	switch {
	case err == nil:
		return nil
	case c.Locate == nil:
		return ErrSyntax
	}
	return c.Locate(at, err)
}

// Errorf returns an error at an offset.
func (c *Cursor) Errorf(at int, format string, args ...any) error {
	if c.Locate == nil {
		return ErrSyntax
	}
	return c.Locate(at, fmt.Errorf(format, args...))
}

// TooDeep returns the error for a bracket beyond MaxDepth.
func (c *Cursor) TooDeep() error {
	return c.Errorf(c.Pos, "brackets are nested deeper than the limit of %d; flatten the collections", MaxDepth)
}

// Unexpected returns the error for finding something else than want.
func (c *Cursor) Unexpected(want, remedy string) error {
	switch {
	case c.Locate == nil:
		return ErrSyntax
	case c.Pos >= c.FileSize:
		remedy = "the file is cut short or a bracket is missing, so copy or export it again"
	case c.AtEnd():
		remedy = "the cell is cut short, as spreadsheets cut long ones, so export the table again"
	case c.CommentAhead():
		remedy = "remove the comment"
	}
	return c.Errorf(c.Pos, "found %s, want %s; %s", c.Found(), want, remedy)
}

// CommentAhead reports whether a comment of JavaScript starts at the position.
func (c *Cursor) CommentAhead() bool {
	return bytes.HasPrefix(c.Rest(), []byte("//")) || bytes.HasPrefix(c.Rest(), []byte("/*"))
}

// Found describes what stands at the position.
func (c *Cursor) Found() string {
	switch {
	case c.Pos >= c.FileSize:
		return "the end of the file"
	case c.AtEnd():
		return "the end of the cell"
	case c.Peek() == '"':
		return "text in quotes"
	}
	ahead := *c
	if token := ahead.Span(InToken); len(token) > 0 {
		return text.Excerpt(token)
	}
	_, size := utf8.DecodeRune(c.Rest())
	return text.Excerpt(c.Rest()[:size])
}
