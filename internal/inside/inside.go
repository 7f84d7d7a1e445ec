// Package inside shows the command what the public package keeps to itself: the
// walls and the graph of an index, which pictures need.
package inside

import (
	"io"

	"l1sp/internal/query"
)

// Of returns the inner parts of an *l1sp.Index, unpacked. Package l1sp sets it.
var Of func(index io.WriterTo) (*query.Index, error)
