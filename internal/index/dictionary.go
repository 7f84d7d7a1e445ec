package index

import "slices"

// A Dictionary is the memory for writing or reading values of which many repeat, or lie near some other.
type Dictionary struct {
	// Distinct holds the values, which the reader may replace.
	Distinct  []int64
	positions []int64
}

// Append appends the distinct values, rising, as an Array, and then each value's position from the
// middle of those, as AppendFixed does: mostly in one byte.
func (d *Dictionary) Append(dst []byte, values []int64) []byte {
	d.Distinct, d.positions = append(d.Distinct[:0], values...), d.positions[:0]
	slices.Sort(d.Distinct)
	d.Distinct = slices.Compact(d.Distinct)
	for _, v := range values {
		position, _ := slices.BinarySearch(d.Distinct, v)
		d.positions = append(d.positions, int64(position-len(d.Distinct)/2))
	}
	c := Codec{data: dst}
	Array(&c, &d.Distinct)
	return AppendFixed(c.data, d.positions)
}

// Read fills d. After an error of the codec it has no rows.
func (d *Dictionary) Read(c *Codec) {
	n := c.Next()
	if n < 0 || n > int64(len(c.data)) {
		c.fail(errShort)
		n = 0
	}
	d.Distinct = slices.Grow(d.Distinct[:0], int(n))[:n]
	column := c.startColumn()
	column.read(d.Distinct)
	if d.positions = c.Fixed(d.positions); !AllWithin(d.positions, -(n / 2), n-n/2) {
		c.fail(errSizes)
		d.positions = d.positions[:0]
	}
}

// At returns the value of a row.
func (d *Dictionary) At(row int) int64 { return d.Distinct[len(d.Distinct)/2+int(d.positions[row])] }

// Len returns the number of rows.
func (d *Dictionary) Len() int { return len(d.positions) }
