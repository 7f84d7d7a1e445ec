package labels

import (
	"slices"

	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
	"l1sp/internal/vector"
)

// A cabinet holds the labels of a matrix's targets, in one file for each hub.
type cabinet struct {
	files []file // the first is empty
	// The position of each hub's file is in byHub or, for a node without a label, in byNode.
	byHub  []int32
	byNode map[int32]int32

	legs []leg
	// Bundle i is for the seats from vector.BundleSize times at[i] on.
	bundles []vector.Bundle
	at      []int32
}

// A file holds the distances from one hub to the targets: as legs or, where targets in
// neighbouring seats have the hub, as bundles, which a vector loop reads faster.
type file struct {
	// end is the position after its last leg or bundle.
	end int
	// legs and bundles are what it takes in either form.
	legs, bundles int32
	// last is one more than the bundle of the last seat that was counted or filed.
	last int32
}

// A file is bundled if a bundle then stands for so many legs.
const legsPerBundle = 3

func (f *file) bundled() bool { return f.legs >= legsPerBundle*f.bundles }

// A leg is the way from a hub to the target in a seat.
type leg struct {
	dist int64
	seat int32
}

func newCabinet(hubs int) *cabinet {
	return &cabinet{files: make([]file, 1), byHub: make([]int32, hubs), byNode: map[int32]int32{}}
}

// find returns the position of a hub's file, which is the empty one if it has none.
func (c *cabinet) find(hub int32) int32 {
	if hub < 0 {
		return c.byNode[hub]
	}
	return c.byHub[hub]
}

// add gives a hub a file, and returns its position.
func (c *cabinet) add(hub int32) int32 {
	position := int32(len(c.files))
	if len(c.files) == cap(c.files) {
		// To grow by a quarter, as append does, would touch five times the memory.
		c.files = slices.Grow(c.files, len(c.files))
	}
	c.files = append(c.files, file{})
	if hub < 0 {
		c.byNode[hub] = position
	} else {
		c.byHub[hub] = position
	}
	return position
}

// fill files the label of each seat, and overwrites the labels.
func (c *cabinet) fill(labels []hubs.Label) error {
	for seat, label := range labels {
		c.count(label, int32(seat))
	}
	if err := c.makeRoom(); err != nil {
		return err
	}
	for seat, label := range labels {
		c.put(label, int32(seat))
	}
	return nil
}

// enter notes a seat, and returns 1 if it is the first of its bundle in the file, and else 0.
func (f *file) enter(seat int32) int32 {
	before := f.last
	f.last = seat/vector.BundleSize + 1
	return int32(vector.Bit(f.last != before))
}

// count notes a label in the files of its hubs, and replaces each hub by the position of its file.
func (c *cabinet) count(label hubs.Label, seat int32) {
	for i := range label {
		position := c.find(label[i].Hub)
		if position == 0 {
			position = c.add(label[i].Hub)
		}
		label[i].Hub = position
	}
	for i := range label {
		f := &c.files[label[i].Hub]
		f.legs++
		f.bundles += f.enter(seat)
	}
}

// makeRoom gives each file its memory, and leaves its end at the start of that.
func (c *cabinet) makeRoom() (err error) {
	legs, bundles := 0, 0
	for i := range c.files {
		f := &c.files[i]
		f.last = 0
		if f.bundled() {
			f.end = bundles
			bundles += int(f.bundles)
		} else {
			f.end = legs
			legs += int(f.legs)
		}
	}
	if c.legs, err = memory.Reserve[leg](legs); err != nil {
		return err
	}
	if c.at, err = memory.Reserve[int32](bundles); err != nil {
		return err
	}
	if c.bundles, err = memory.Reserve[vector.Bundle](bundles); err != nil {
		return err
	}
	memory.MoveToLargePages(memory.BytesOf(c.legs), memory.BytesOf(c.at), memory.BytesOf(c.bundles))
	vector.Fill(vector.Flatten(c.bundles), graph.Far)
	return nil
}

// put files a label that has been counted.
func (c *cabinet) put(label hubs.Label, seat int32) {
	for i := range label {
		f, dist := &c.files[label[i].Hub], label[i].Dist()
		if !f.bundled() {
			c.legs[f.end] = leg{dist, seat}
			f.end++
			continue
		}
		f.end += int(f.enter(seat))
		c.at[f.end-1] = seat / vector.BundleSize
		c.bundles[f.end-1][seat%vector.BundleSize] = dist
	}
}

// A cabinetReader is one goroutine's memory for reading a cabinet.
type cabinetReader struct {
	*cabinet
	bySeat []vector.Bundle
	wanted []file // those of a label's hubs
}

func (c *cabinet) newReader(seats int) *cabinetReader {
	return &cabinetReader{cabinet: c, bySeat: make([]vector.Bundle, (seats+vector.BundleSize-1)/vector.BundleSize)}
}

// read returns the distances from the point of a label to the seats, valid until the next call.
// It overwrites the label.
func (c *cabinetReader) read(label hubs.Label) []int64 {
	lengths := vector.Flatten(c.bySeat)
	vector.Fill(lengths, graph.Far)
	// Each loop has the cache misses of all hubs under way at once.
	for i := range label {
		label[i].Hub = c.find(label[i].Hub)
	}
	prefetch.Picked(c.files, label, func(r *hubs.Spoke) *int32 { return &r.Hub })
	c.wanted = resize(c.wanted, len(label))
	for i := range label {
		c.wanted[i] = c.files[label[i].Hub]
	}
	const ahead = 8 // files
	for i := range label {
		if i+ahead < len(label) {
			c.expect(&c.wanted[i+ahead])
		}
		f, dist := &c.wanted[i], label[i].Dist()
		if f.bundled() {
			first := f.end - int(f.bundles)
			vector.LowerBundles(c.bySeat, c.at[first:f.end], c.bundles[first:f.end], dist)
			continue
		}
		for _, l := range c.legs[f.end-int(f.legs) : f.end] {
			lengths[l.seat] = min(lengths[l.seat], dist+l.dist)
		}
	}
	return lengths
}

// expect starts fetching the start of a file.
func (c *cabinet) expect(f *file) {
	const lines = 4
	if !f.bundled() {
		prefetch.Slice(c.legs[f.end-int(f.legs):][:min(f.legs, 4*lines)])
		return
	}
	first := f.end - int(f.bundles)
	prefetch.Slice(c.at[first:][:min(f.bundles, 1)])
	prefetch.Slice(c.bundles[first:][:min(f.bundles, lines)])
}
