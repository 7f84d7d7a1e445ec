package labels

import (
	"slices"

	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
	"l1sp/internal/vector"
)

// hubBuckets is the bucket method for tables of distances (Knopp and others, 2007): each hub
// lists the targets whose labels hold it, and a row scans the buckets of its source's hubs.
type hubBuckets struct {
	buckets []bucket // the first is empty
	// The position of each hub's bucket is in byHub or, for a node without a label, in byNode.
	byHub  []int32
	byNode map[int32]int32

	entries []bucketEntry
	// Group i is for the columns from vector.GroupSize times groupAt[i] on.
	groups  []vector.LengthGroup
	groupAt []int32
}

// A bucket holds the distances from one hub to the targets: as entries or, where targets in
// neighbouring columns have the hub, in groups, which a vector loop reads faster.
type bucket struct {
	// end is the position after its last entry or group.
	end int
	// entries and groups are what it takes in either form.
	entries, groups int32
	// last is one more than the group of the last column that was counted or put.
	last int32
}

// A bucket is grouped if a group then stands for so many entries.
const entriesPerGroup = 3

func (b *bucket) grouped() bool { return b.entries >= entriesPerGroup*b.groups }

// A bucketEntry is the distance from a hub to the target in a column.
type bucketEntry struct {
	dist   int64
	column int32
}

func newHubBuckets(hubs int) *hubBuckets {
	return &hubBuckets{buckets: make([]bucket, 1), byHub: make([]int32, hubs), byNode: map[int32]int32{}}
}

// find returns the position of a hub's bucket, which is the empty one if it has none.
func (h *hubBuckets) find(hub int32) int32 {
	if hub < 0 {
		return h.byNode[hub]
	}
	return h.byHub[hub]
}

// add gives a hub a bucket, and returns its position.
func (h *hubBuckets) add(hub int32) int32 {
	position := int32(len(h.buckets))
	if len(h.buckets) == cap(h.buckets) {
		// To grow by a quarter, as append does, would touch five times the memory.
		h.buckets = slices.Grow(h.buckets, len(h.buckets))
	}
	h.buckets = append(h.buckets, bucket{})
	if hub < 0 {
		h.byNode[hub] = position
	} else {
		h.byHub[hub] = position
	}
	return position
}

// fill enters the label of each column, and overwrites the labels.
func (h *hubBuckets) fill(labels []hubs.Label) error {
	for column, label := range labels {
		h.count(label, int32(column))
	}
	if err := h.makeRoom(); err != nil {
		return err
	}
	for column, label := range labels {
		h.put(label, int32(column))
	}
	return nil
}

// enter notes a column, and returns 1 if it is the first of its group in the bucket, and else 0.
func (b *bucket) enter(column int32) int32 {
	before := b.last
	b.last = column/vector.GroupSize + 1
	return int32(vector.Bit(b.last != before))
}

// count notes a label in the buckets of its hubs, and replaces each hub by the position of its bucket.
func (h *hubBuckets) count(label hubs.Label, column int32) {
	for i := range label {
		position := h.find(label[i].Hub)
		if position == 0 {
			position = h.add(label[i].Hub)
		}
		label[i].Hub = position
	}
	for i := range label {
		b := &h.buckets[label[i].Hub]
		b.entries++
		b.groups += b.enter(column)
	}
}

// makeRoom gives each bucket its memory, and leaves its end at the start of that.
func (h *hubBuckets) makeRoom() (err error) {
	entries, groups := 0, 0
	for i := range h.buckets {
		b := &h.buckets[i]
		b.last = 0
		if b.grouped() {
			b.end = groups
			groups += int(b.groups)
		} else {
			b.end = entries
			entries += int(b.entries)
		}
	}
	if h.entries, err = memory.Reserve[bucketEntry](entries); err != nil {
		return err
	}
	if h.groupAt, err = memory.Reserve[int32](groups); err != nil {
		return err
	}
	if h.groups, err = memory.Reserve[vector.LengthGroup](groups); err != nil {
		return err
	}
	memory.MoveToLargePages(memory.BytesOf(h.entries), memory.BytesOf(h.groupAt), memory.BytesOf(h.groups))
	vector.Fill(vector.Flatten(h.groups), graph.Far)
	return nil
}

// put enters a label that has been counted.
func (h *hubBuckets) put(label hubs.Label, column int32) {
	for i := range label {
		b, dist := &h.buckets[label[i].Hub], label[i].Dist()
		if !b.grouped() {
			h.entries[b.end] = bucketEntry{dist, column}
			b.end++
			continue
		}
		b.end += int(b.enter(column))
		h.groupAt[b.end-1] = column / vector.GroupSize
		h.groups[b.end-1][column%vector.GroupSize] = dist
	}
}

// A bucketScanner is one goroutine's memory for scanning buckets.
type bucketScanner struct {
	*hubBuckets
	row    []vector.LengthGroup
	wanted []bucket // those of a label's hubs
}

func (h *hubBuckets) newScanner(columns int) *bucketScanner {
	return &bucketScanner{hubBuckets: h, row: make([]vector.LengthGroup, (columns+vector.GroupSize-1)/vector.GroupSize)}
}

// scan returns the distances from the point of a label, by column, valid until the next call.
// It overwrites the label.
func (s *bucketScanner) scan(label hubs.Label) []int64 {
	lengths := vector.Flatten(s.row)
	vector.Fill(lengths, graph.Far)
	// Each loop has the cache misses of all hubs under way at once.
	for i := range label {
		label[i].Hub = s.find(label[i].Hub)
	}
	prefetch.Picked(s.buckets, label, func(e *hubs.Entry) *int32 { return &e.Hub })
	s.wanted = resize(s.wanted, len(label))
	for i := range label {
		s.wanted[i] = s.buckets[label[i].Hub]
	}
	const bucketsAhead = 8
	for i := range label {
		if i+bucketsAhead < len(label) {
			s.expect(&s.wanted[i+bucketsAhead])
		}
		b, dist := &s.wanted[i], label[i].Dist()
		if b.grouped() {
			first := b.end - int(b.groups)
			vector.LowerGroups(s.row, s.groupAt[first:b.end], s.groups[first:b.end], dist)
			continue
		}
		for _, e := range s.entries[b.end-int(b.entries) : b.end] {
			lengths[e.column] = min(lengths[e.column], dist+e.dist)
		}
	}
	return lengths
}

// expect starts fetching the start of a bucket.
func (h *hubBuckets) expect(b *bucket) {
	const lines = 4
	if !b.grouped() {
		prefetch.Slice(h.entries[b.end-int(b.entries):][:min(b.entries, 4*lines)])
		return
	}
	first := b.end - int(b.groups)
	prefetch.Slice(h.groupAt[first:][:min(b.groups, 1)])
	prefetch.Slice(h.groups[first:][:min(b.groups, lines)])
}
