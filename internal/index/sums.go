package index

import (
	"encoding/binary"
	"hash/crc32"
)

const (
	// pageSize is the number of bytes that a checksum vouches for at a time.
	pageSize = 4 << 10
	sumSize  = 4
	// firstWithSums is the first version whose files end with their pageSums.
	firstWithSums = 3
)

func checksum(crc uint32, data []byte) uint32 {
	return crc32.Update(crc, crc32.MakeTable(crc32.Castagnoli), data)
}

func pagesIn(bytes int64) int64 { return (bytes + pageSize - 1) / pageSize }

// pageSums is one running checksum, noted at each page. Any run of pages can therefore be held
// against it alone.
type pageSums struct {
	// before holds the checksum of all bytes before each page, and last that of them all.
	before []uint32
	size   int64
}

// start begins with no bytes. From version 3 on, their checksum tells the versions apart.
func (p *pageSums) start(version int) {
	p.before, p.size = []uint32{uint32(max(version-2, 0))}, 0
}

func (p *pageSums) last() uint32 { return p.before[len(p.before)-1] }

// add takes the next bytes. It never fails.
func (p *pageSums) add(data []byte) error {
	for len(data) > 0 {
		if p.size%pageSize == 0 {
			p.before = append(p.before, p.last())
		}
		n := min(len(data), pageSize-int(p.size%pageSize))
		p.before[len(p.before)-1] = checksum(p.last(), data[:n])
		p.size, data = p.size+int64(n), data[n:]
	}
	return nil
}

// trailer returns the sums as a file ends with them.
func (p *pageSums) trailer() []byte {
	data := make([]byte, 0, sumSize*len(p.before))
	for _, sum := range p.before[1:] {
		data = binary.LittleEndian.AppendUint32(data, sum)
	}
	return data
}

// readTrailer is the inverse of trailer, after start.
func (p *pageSums) readTrailer(data []byte) {
	for ; len(data) >= sumSize; data = data[sumSize:] {
		p.before = append(p.before, binary.LittleEndian.Uint32(data))
	}
}
