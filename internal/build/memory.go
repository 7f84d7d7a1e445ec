package build

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sort"

	"github.com/dustin/go-humanize"

	"l1sp/internal/geom"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// ErrOverLimit marks the refusal of a build that would need more than Options.MaxMemory.
var ErrOverLimit = fmt.Errorf("%w for the build", memory.ErrShort)

// withGarbage adds to the live bytes of a step those that the collector leaves lying.
func withGarbage(live int64) int64 { return live + live/4 }

// expect notes the estimate of a step's peak.
func (b *builder) expect(bytes int64) { b.report.Memory = max(b.report.Memory, bytes) }

// afford returns an error instead of a step that would peak at too many bytes, or comes
// after the end of ctx.
func (b *builder) afford(ctx context.Context, step string, bytes int64) error {
	b.expect(bytes)
	return cmp.Or(ctx.Err(), b.fits(step, bytes))
}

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

// domainBytes returns the memory of a map's polygons.
func domainBytes(d geom.Domain) (bytes int64) {
	const perPolygon, perRing, perVertex = 32, 48, 16
	for _, polygons := range [][]geom.Polygon{d.Polygons, d.Blocked, d.Opened} {
		for _, p := range polygons {
			bytes += perPolygon
			for _, ring := range p.Rings {
				bytes += perRing + perVertex*int64(len(ring))
			}
		}
	}
	return bytes
}
