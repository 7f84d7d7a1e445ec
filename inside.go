package l1sp

import (
	"io"

	"l1sp/internal/inside"
	"l1sp/internal/query"
)

func init() {
	inside.Of = func(index io.WriterTo) (*query.Index, error) {
		ix, _ := index.(*Index)
		c, err := ix.open()
		if err != nil {
			return nil, err
		}
		m, err := c.decoded()
		if err != nil {
			return nil, err
		}
		return m, m.Unpack()
	}
}
