package labels

import (
	"math/bits"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
)

// A labelHeader is what must be known of the labels before any is unpacked.
type labelHeader struct {
	// shift is a power of two that divides every distance.
	shift uint8
	sizes []int32 // by label
	// scopes is not read. Version 1 ordered its hubs by these, and later ones leave it empty.
	scopes []int32
}

func (h *labelHeader) code(c *index.Codec) {
	index.Number(c, &h.shift)
	index.Array(c, &h.sizes)
	index.Array(c, &h.scopes)
}

// A labelSet is the labels of an index, unpacked as they are needed.
type labelSet struct {
	first []int // label i is all[first[i]:first[i+1]]
	all   []hubs.Entry
	// A block holds inBlock labels, and the loader unpacks runs of 2^runShift.
	inBlock  int
	runShift uint8
	loader   index.Loader
}

// openLabels returns the labels of a core's graph.
func openLabels(f *index.File, c *core.Core) (*labelSet, error) {
	var h labelHeader
	if err := f.Decode(sizesSection, h.code); err != nil {
		return nil, err
	}
	s := &labelSet{first: memory.Scattered[int](len(h.sizes) + 1), inBlock: labelsInBlock(c)}
	run := s.inBlock
	if c.Large && !isVersion1(f) {
		run = runLabels
	}
	s.runShift = uint8(bits.TrailingZeros(uint(run)))
	for i, size := range h.sizes {
		s.first[i+1] = s.first[i] + int(size)
	}
	blocks := f.Blocks(hubsSection)
	if s.count() > countNodes(c) || !s.fits(&h, blocks) {
		return nil, index.Invalid("the list of labels")
	}
	var err error
	if s.all, err = memory.ReserveSparse[hubs.Entry](s.entries()); err != nil {
		return nil, err
	}
	shift, decode := h.shift, s.unpackLabels
	if isVersion1(f) {
		decode = s.unpackEdits
	}
	s.loader.Init((s.count()+run-1)/run, memory.BytesOf(s.all), func(i int) error {
		first, end := i*run, min((i+1)*run, s.count())
		return unpack(blocks[first/s.inBlock], hubs.EntryBytes*(s.first[end]-s.first[first]), func(data []byte) error {
			return decode(data, first, end, shift)
		})
	})
	return s, nil
}

// fits reports whether the header and the sizes of the blocks agree.
func (s *labelSet) fits(h *labelHeader, blocks []index.Block) bool {
	n := s.count()
	if !index.AllWithin(h.sizes, 1, int64(n)+1) || len(blocks) != (n+s.inBlock-1)/s.inBlock {
		return false
	}
	for i, b := range blocks {
		// In both versions an entry takes at least a byte, and with its numbers at most 32.
		first, end := s.labelsIn(i)
		if entries := s.first[end] - s.first[first]; b.Size < entries || b.Size > 32*entries+16 {
			return false
		}
	}
	return true
}

func (s *labelSet) labelsIn(block int) (first, end int) {
	return block * s.inBlock, min((block+1)*s.inBlock, s.count())
}

// count returns the number of labels, which is also that of the hubs.
func (s *labelSet) count() int { return len(s.first) - 1 }

// entries returns the total size of the labels.
func (s *labelSet) entries() int { return s.first[s.count()] }

// of returns a label. Its hubs are below count, even where the loader reports damage.
func (s *labelSet) of(label int32) hubs.Label {
	if !s.loader.Complete() {
		s.loader.Need(int(label) >> s.runShift)
	}
	return s.slice(int(label))
}

func (s *labelSet) slice(label int) hubs.Label { return s.all[s.first[label]:s.first[label+1]] }

// expect starts fetching where a label is.
func (s *labelSet) expect(label int32) { prefetch.Value(&s.first[label]) }

// appendLabels appends the labels of gateways whose Node is the number of their label.
func (s *labelSet) appendLabels(dst []gatewayLabel, gateways []core.Gateway) []gatewayLabel {
	for i := range gateways {
		dst = append(dst, gatewayLabel{s.of(int32(gateways[i].Node)), gateways[i].Cost})
	}
	return dst
}

// buffers holds memory for the bytes of blocks, which would otherwise pile up as garbage.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// unpack hands the bytes of a block to decode, which will fill so many bytes of memory.
func unpack(b index.Block, fills int, decode func(data []byte) error) error {
	if err := memory.Check(int64(fills) + int64(b.Size)); err != nil {
		return err
	}
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)
	if len(*buffer) < b.Size {
		*buffer = make([]byte, b.Size+b.Size/4)
	}
	data := (*buffer)[:b.Size]
	if err := b.Unpack(data); err != nil {
		return err
	}
	return decode(data)
}
