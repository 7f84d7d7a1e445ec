package build

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/dustin/go-humanize"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// ErrOverLimit marks the refusal of a build that would need more than Options.MaxMemory.
var ErrOverLimit = fmt.Errorf("%w for the build", memory.ErrShort)

// bytesPerVertex is the peak of cutting a map into trapezoids, as measured with the
// garbage collector's slack.
const bytesPerVertex = 700

// limit returns the most bytes that the build may take.
func (opt Options) limit() int64 {
	if opt.MaxMemory == 0 {
		return math.MaxInt64 / 2
	}
	return opt.MaxMemory
}

// fits returns the error for a step that needs more bytes than the options allow.
func (opt Options) fits(step string, bytes int64) error {
	if bytes <= opt.limit() {
		return nil
	}
	return marked{fmt.Errorf("%s needs about %s of memory, and the limit is %s",
		step, humanize.IBytes(uint64(bytes)), humanize.IBytes(uint64(opt.MaxMemory))), ErrOverLimit}
}

// threadsThatFit returns the most threads, up to those asked for, on which a step stays
// within the limit. need gives the step's peak for a number of threads.
func (opt Options) threadsThatFit(need func(threads int) int64) int {
	threads := parallel.Workers(opt.Threads)
	return max(sort.Search(threads, func(fewer int) bool { return need(fewer+1) > opt.limit() }), 1)
}

func geometryBytes(d geom.Domain, within []geom.Polygon) int64 {
	var vertices int64
	for _, p := range slices.Concat(d.Polygons, within) {
		for _, ring := range p.Rings {
			vertices += int64(len(ring))
		}
	}
	return bytesPerVertex * vertices
}
