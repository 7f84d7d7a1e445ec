package index

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"l1sp/internal/memory"

	"github.com/klauspost/compress/zstd"
)

// A Block is a run of bytes compressed on its own.
type Block struct {
	Size   int // unpacked
	Packed []byte
}

// The file's checksum covers the blocks, so they carry none of their own.
var (
	encoders = sync.Pool{New: func() any {
		return must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false)))
	}}
	decoders = sync.Pool{New: func() any {
		return must(zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true)))
	}}
)

// must is for constructors that fail only on invalid options, which would be a bug.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func pack(data []byte) Block {
	encoder := encoders.Get().(*zstd.Encoder)
	defer encoders.Put(encoder)
	return Block{Size: len(data), Packed: encoder.EncodeAll(data, nil)}
}

// unpack fills dst, which has the block's size, and writes nothing beyond it.
func (b Block) unpack(dst []byte) error {
	decoder := decoders.Get().(*zstd.Decoder)
	defer decoders.Put(decoder)
	out, err := decoder.DecodeAll(b.Packed, dst[:0:len(dst)])
	if err != nil {
		return fmt.Errorf("a block does not unpack: %w", err)
	}
	if len(out) != len(dst) {
		return errors.New("a block has the wrong size")
	}
	copy(dst, out) // free where the decoder worked in place
	return nil
}

// A loader unpacks the blocks of a section on first use, so that one query pays
// for a few blocks only and many threads share the work of a long run.
type loader struct {
	load    func(block int) error
	memory  []byte // that the blocks fill
	once    []sync.Once
	missing atomic.Int64
	swept   atomic.Int64
	failure atomic.Pointer[error]
}

func (l *loader) init(blocks int, filled []byte, load func(block int) error) {
	l.load, l.memory, l.once = load, filled, make([]sync.Once, blocks)
	l.missing.Store(int64(blocks))
}

// need unpacks a block. A run that has asked for half of them gets the rest as well,
// and is then spared the check for each row.
func (l *loader) need(block int) {
	l.loadOnce(block)
	for 2*l.missing.Load() < int64(len(l.once)) && l.swept.Load() < int64(len(l.once)) {
		if rest := int(l.swept.Add(1)) - 1; rest < len(l.once) {
			l.loadOnce(rest)
		}
	}
}

func (l *loader) loadOnce(block int) {
	l.once[block].Do(func() {
		if err := l.load(block); err != nil {
			err = Damaged(err)
			l.failure.CompareAndSwap(nil, &err)
		}
		// A large page takes long to clear, so it pays only once there are more than a few pairs.
		const few = 6
		if l.missing.Add(-1) == int64(len(l.once))-few {
			memory.UseLargePages(l.memory)
		}
	})
}

// Complete reports whether every block is unpacked.
func (l *loader) Complete() bool { return l.missing.Load() == 0 }

// Err reports the first block that proved damaged. Its contents are then
// meaningless, though safe to use.
func (l *loader) Err() error {
	if err := l.failure.Load(); err != nil {
		return *err
	}
	return nil
}
