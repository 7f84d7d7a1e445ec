package index

import (
	"bufio"
	"encoding/binary"
	"io"
	"slices"
)

// Write writes the file in the current version, and returns its size.
func (f *File) Write(w io.Writer) (int64, error) {
	pieces := piecesOf(f.allSections())
	var sums pageSums
	sums.start(Version)
	if err := eachPacked(pieces, sums.add); err != nil {
		return 0, err
	}
	trailer := sums.trailer()
	size := headerSize + sums.size + int64(len(trailer))
	header := binary.LittleEndian.AppendUint32([]byte(magic), Version)
	header = binary.LittleEndian.AppendUint64(header, uint64(size))
	header = binary.LittleEndian.AppendUint32(header, sums.last())

	out := bufio.NewWriterSize(w, 1<<16)
	err := eachPacked(slices.Concat([]Block{verbatim(header)}, pieces, []Block{verbatim(trailer)}), func(data []byte) error {
		_, err := out.Write(data)
		return err
	})
	if err == nil {
		err = out.Flush()
	}
	if err != nil {
		return 0, err
	}
	return size, nil
}

// piecesOf returns all that follows the header: the sections' blocks, packed, and
// between them their names and sizes as blocks that are written as they are.
func piecesOf(sections []Section) []Block {
	pieces := []Block{verbatim(binary.AppendUvarint(nil, uint64(len(sections))))}
	for _, s := range sections {
		head := binary.AppendUvarint(nil, uint64(len(s.Name)))
		head = append(head, s.Name...)
		head = binary.AppendUvarint(head, uint64(len(s.Blocks)))
		blocks := slices.Clone(s.Blocks)
		for i, b := range blocks {
			if b.isPlain() {
				blocks[i] = packNumbers(b.store.plain)
			}
			head = binary.AppendUvarint(head, uint64(b.Size))
			head = binary.AppendUvarint(head, uint64(blocks[i].packedSize))
		}
		pieces = append(pieces, verbatim(head))
		pieces = append(pieces, blocks...)
	}
	return pieces
}

func verbatim(data []byte) Block { return packedBlock(0, data) }

func eachPacked(blocks []Block, visit func(data []byte) error) error {
	var buffer []byte
	for _, b := range blocks {
		data, err := b.packedBytes(&buffer)
		if err != nil {
			return err
		}
		if err := visit(data); err != nil {
			return err
		}
	}
	return nil
}
