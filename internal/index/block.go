package index

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/klauspost/compress/huff0"
	"github.com/klauspost/compress/zstd"

	"l1sp/internal/memory"
)

// A Block is a run of bytes compressed on its own. A city has half a million, so it is small.
type Block struct {
	Size       int // unpacked
	packedSize int
	offset     int64 // in store.source
	store      *store
}

// A store holds the bytes of blocks in one of three ways.
type store struct {
	source *Source
	packed []byte
	// plain holds the bytes of a block that has not been packed.
	plain []byte
}

// packedBlock returns the block that unpacks to so many bytes.
func packedBlock(size int, packed []byte) Block {
	return Block{Size: size, packedSize: len(packed), store: &store{packed: packed}}
}

func (b Block) isPlain() bool { return b.store.plain != nil }

// maxRatio bounds how far a section of numbers may shrink, so that a small file cannot
// claim much memory.
const maxRatio = 64

// PackBytes is the memory of each goroutine that packs blocks, beside the blocks.
const PackBytes = 3 << 20

// packerWindow is how far back the packer looks for repeats. Columns of differences
// gain next to nothing from more, and the default would take 16 MiB.
const packerWindow = 512 << 10

// An encoder is one goroutine's memory for packing, and a decoder that for unpacking.
type (
	encoder struct {
		*zstd.Encoder
		huffman huff0.Scratch
		packed  []byte
	}
	decoder struct {
		*zstd.Decoder
		packed []byte
	}
)

// The file's checksum covers the blocks, so they carry none of their own.
var (
	encoders = sync.Pool{New: func() any {
		return &encoder{Encoder: must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false),
			zstd.WithWindowSize(packerWindow), zstd.WithLowerEncoderMem(true)))}
	}}
	decoders = sync.Pool{New: func() any {
		return &decoder{Decoder: must(zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)))}
	}}
)

// must is for constructors that fail only on invalid options, which would be a bug.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Pack returns the block of some bytes.
func Pack(data []byte) Block {
	e := encoders.Get().(*encoder)
	defer encoders.Put(e)
	e.packed = e.EncodeAll(data, e.packed[:0])
	return packedBlock(len(data), slices.Clone(e.packed))
}

// packNumbers is Pack, but keeps the block within maxRatio by adding a frame that zstd
// skips (RFC 8878, 3.1.2).
func packNumbers(data []byte) Block {
	const skippable = 0x184D2A50
	b := Pack(data)
	lack := b.Size/maxRatio - b.packedSize
	if lack <= 0 {
		return b
	}
	packed := binary.LittleEndian.AppendUint32(b.store.packed, skippable)
	packed = binary.LittleEndian.AppendUint32(packed, uint32(lack))
	return packedBlock(b.Size, append(packed, make([]byte, lack)...))
}

// Plain returns a section of numbers that are already encoded. They are packed only
// if the file is written.
func Plain(name string, numbers []byte) Section {
	return Section{name, []Block{{Size: len(numbers), store: &store{plain: numbers}}}}
}

// packedBytes returns the block as the file holds it, perhaps in the memory of buffer.
func (b Block) packedBytes(buffer *[]byte) ([]byte, error) {
	if b.store.source == nil {
		return b.store.packed, nil
	}
	return b.store.source.read(buffer, b.offset, b.packedSize)
}

// Unpacked returns the block's bytes, which the caller must not change.
func (b Block) Unpacked() ([]byte, error) {
	if b.isPlain() {
		return b.store.plain, nil
	}
	data, err := memory.Reserve[byte](b.Size)
	if err != nil {
		return nil, err
	}
	return data, b.Unpack(data)
}

// Unpack fills dst, which has the block's size, and writes nothing beyond it.
func (b Block) Unpack(dst []byte) error {
	d := decoders.Get().(*decoder)
	defer decoders.Put(d)
	packed, err := b.packedBytes(&d.packed)
	if err != nil {
		return err
	}
	out, err := d.DecodeAll(packed, dst[:0:len(dst)])
	if err != nil {
		return fmt.Errorf("a block does not unpack: %w", err)
	}
	if len(out) != len(dst) {
		return errors.New("a block has the wrong size")
	}
	copy(dst, out) // free where the decoder worked in place
	return nil
}
