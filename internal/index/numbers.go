package index

import (
	"context"
	"errors"
	"sync"

	"l1sp/internal/memory"
	"l1sp/internal/parallel"
)

// Encode returns a section of one block, with the numbers that code writes.
func Encode(name string, code func(*Codec)) Section {
	var c Codec
	code(&c)
	return Section{name, []Block{packNumbers(c.data)}}
}

// EncodeBlocks returns a section of n blocks, each with the numbers that code writes for it.
func EncodeBlocks(ctx context.Context, threads int, name string, n int, code func(block int, c *Codec)) (Section, error) {
	s := Section{name, make([]Block, n)}
	codecs := parallel.NewScratch(threads, func() *Codec { return new(Codec) })
	return s, parallel.ForContext(ctx, threads, n, func(worker, block int) error {
		c := codecs.Of(worker)
		c.data = c.data[:0]
		code(block, c)
		s.Blocks[block] = packNumbers(c.data)
		return nil
	})
}

// CanHold reports whether a section has a block that is large enough for so many numbers.
// A small file therefore cannot claim much memory.
func (s Section) CanHold(block int, numbers int64) bool {
	if block >= len(s.Blocks) {
		return false
	}
	b := s.Blocks[block]
	return numbers <= int64(b.Size) && (b.isPlain() || b.Size/maxRatio <= b.packedSize)
}

// Decode has code read the numbers of a section of one block, which it must use up.
func (s Section) Decode(code func(*Codec)) error {
	if len(s.Blocks) != 1 {
		return s.damaged(errSizes)
	}
	return s.damaged(s.read(0, &Codec{reading: true, keeping: true}, code))
}

// DecodeBlock has code read the numbers of a block, which it must use up and may not keep.
func (s Section) DecodeBlock(block int, code func(*Codec)) error {
	return s.damaged(s.read(block, &Codec{reading: true}, code))
}

// Fill is DecodeBlock into slices that already have the right lengths.
func (s Section) Fill(block int, code func(*Codec)) error {
	return s.damaged(s.read(block, &Codec{reading: true, filling: true}, code))
}

// Blocks of up to this size are unpacked into a buffer that the next one reuses.
const reusedSize = 256 << 10

var buffers = sync.Pool{New: func() any { return new([reusedSize]byte) }}

func (s Section) read(block int, c *Codec, code func(*Codec)) error {
	if !s.CanHold(block, 0) {
		return errSizes
	}
	var err error
	if b := s.Blocks[block]; !c.keeping && b.Size <= reusedSize && !b.isPlain() {
		buffer := buffers.Get().(*[reusedSize]byte)
		defer buffers.Put(buffer)
		c.data = buffer[:b.Size]
		err = b.Unpack(c.data)
	} else {
		c.data, err = b.Unpacked()
	}
	if err == nil && c.filling {
		// The slices have had only their addresses so far. A number fills at most eight bytes.
		err = memory.Check(8 * int64(len(c.data)))
	}
	if err != nil {
		return err
	}
	code(c)
	if c.err == nil && len(c.data) > 0 {
		return errors.New("bytes follow its numbers")
	}
	return c.err
}
