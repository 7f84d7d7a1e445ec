package labels

import (
	"errors"
	"slices"
	"sync"

	"l1sp/internal/core"
	"l1sp/internal/engine/hierarchy"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/index"
)

// blockLabels is the number of labels in a block, but for the last.
//
// A block holds each label as a changed copy of its model, the earlier label of the block
// whose node lies nearest. Most hubs stay, and their distances change by a few different
// amounts. The entries that cannot be copied are fresh, and are written out.
//
// The bytes are the columns of a labelBlock, as index.AppendFixed writes them, and then a
// recipe for each entry. So unpacking takes no branch that depends on an entry.
const blockLabels = 512

// A large core has smaller blocks, of which a question keeps only the run of labels that it needs.
const smallBlockLabels, runLabels = 32, 4

// labelsInBlock returns the size of a core's blocks of labels.
func labelsInBlock(c *core.Core) int {
	if c.Large {
		return smallBlockLabels
	}
	return blockLabels
}

// A labelBlock is the numbers of a block. Lengths are divided by 2^labelHeader.shift.
type labelBlock struct {
	// These are by label. The model stands so many labels earlier; 0 means none.
	back, numChanges, numFresh []int64
	// changes lists each label's amounts.
	changes []int64
	// These are by fresh entry: its position in its label, its hub and its distance.
	position, hub, dist []int64
}

func (b *labelBlock) columns() [7]*[]int64 {
	return [...]*[]int64{&b.back, &b.numChanges, &b.numFresh, &b.changes, &b.position, &b.hub, &b.dist}
}

// A recipe is one byte. Its high bits tell how far to move on in the model, and its low bits
// which of the label's changes to add to the entry there. A fresh entry has a recipe too,
// whose result it replaces.
const (
	changeBits  = 5
	mostChanges = 1 << changeBits
	longestMove = 1<<(8-changeBits) - 1
)

// A labelPacker writes a block of labels.
type labelPacker struct {
	shift   uint8
	numbers labelBlock
	recipes []byte
	// The labels so far: label i is entries[first[i]:first[i+1]], and its node lies at points[i].
	entries hubs.Label
	first   []int
	points  []hierarchy.Point
	bytes   []byte
}

// add appends the label of a node at a point.
func (p *labelPacker) add(label hubs.Label, at hierarchy.Point) {
	n := &p.numbers
	p.first = append(p.first, len(p.entries))
	var model hubs.Label
	back := 0
	if len(p.points) > 0 {
		i := nearest(p.points, at)
		model, back = p.entries[p.first[i]:p.first[i+1]], len(p.points)-i
	}
	firstChange, firstFresh := len(n.changes), len(n.position)
	p.addEntries(label, model)
	n.back = append(n.back, int64(back))
	n.numChanges = append(n.numChanges, int64(len(n.changes)-firstChange))
	n.numFresh = append(n.numFresh, int64(len(n.position)-firstFresh))
	p.entries, p.points = append(p.entries, label...), append(p.points, at)
}

// nearest returns the position of the last of the points that lie nearest to another.
func nearest(points []hierarchy.Point, to hierarchy.Point) int {
	best := len(points) - 1
	least := points[best].To(to)
	for i := best - 1; i >= 0; i-- {
		if dist := points[i].To(to); dist < least {
			best, least = i, dist
		}
	}
	return best
}

// addEntries appends the recipes, the changes and the fresh entries of a label.
func (p *labelPacker) addEntries(label, model hubs.Label) {
	n := &p.numbers
	firstChange := len(n.changes)
	for i := range label {
		r, move := &label[i], 0
		for move < longestMove && move+1 < len(model) && model[move+1].Hub <= r.Hub {
			move++
		}
		model = model[move:]
		change := -1
		if len(model) > 0 && model[0].Hub == r.Hub {
			change = p.changeOf((r.Dist()-model[0].Dist())>>p.shift, firstChange)
		}
		if change < 0 {
			n.position = append(n.position, int64(i))
			n.hub = append(n.hub, int64(r.Hub))
			n.dist = append(n.dist, r.Dist()>>p.shift)
		}
		p.recipes = append(p.recipes, byte(move<<changeBits|max(change, 0)))
	}
}

// changeOf returns the position of an amount among the changes from first on. It adds the
// amount if need be, and returns -1 if there is no room.
func (p *labelPacker) changeOf(amount int64, first int) int {
	own := p.numbers.changes[first:]
	if i := slices.Index(own, amount); i >= 0 || len(own) == mostChanges {
		return i
	}
	p.numbers.changes = append(p.numbers.changes, amount)
	return len(own)
}

// finish returns the block, and leaves p ready for another.
func (p *labelPacker) finish() index.Block {
	p.bytes = p.bytes[:0]
	for _, column := range p.numbers.columns() {
		p.bytes = index.AppendFixed(p.bytes, *column)
		*column = (*column)[:0]
	}
	block := index.PackSymbols(p.bytes, p.recipes)
	p.recipes, p.entries, p.first, p.points = p.recipes[:0], p.entries[:0], p.first[:0], p.points[:0]
	return block
}

var errLabelBlock = errors.New("a block of labels is inconsistent")

// A labelUnpacker is the memory for a block that is being unpacked.
type labelUnpacker struct {
	labelBlock
	entries hubs.Label
}

var labelUnpackers = sync.Pool{New: func() any { return new(labelUnpacker) }}

// unpackLabels fills the labels from first up to end from the bytes of their block. Those before
// them in the block are unpacked too, as their models, but not kept.
func (s *labelSet) unpackLabels(data []byte, first, end int, shift uint8) error {
	u := labelUnpackers.Get().(*labelUnpacker)
	defer labelUnpackers.Put(u)
	block := first / s.inBlock
	start, _ := s.labelsIn(block)
	kept := s.all[s.first[first]:s.first[end]]
	if first == start {
		return s.unpackBlock(kept, &u.labelBlock, data, block, end-start, shift)
	}
	u.entries = resize(u.entries, s.first[end]-s.first[start])
	err := s.unpackBlock(u.entries, &u.labelBlock, data, block, end-start, shift)
	if err == nil {
		copy(kept, u.entries[s.first[first]-s.first[start]:])
	}
	return err
}

// unpackBlock fills dst with so many of the first labels of a block.
func (s *labelSet) unpackBlock(dst hubs.Label, b *labelBlock, data []byte, block, labels int, shift uint8) error {
	first, end := s.labelsIn(block)
	labelAt := func(i int) hubs.Label {
		return dst[s.first[first+i]-s.first[first] : s.first[first+i+1]-s.first[first]]
	}
	codec := index.NewReader(data)
	for _, column := range b.columns() {
		*column = codec.Fixed(*column)
	}
	recipes := codec.Rest()
	if codec.Err() != nil || len(recipes) != s.first[end]-s.first[first] || !b.fits(end-first, s.count()) {
		return errLabelBlock
	}
	var amounts [mostChanges]int64
	changes, fresh := b.changes, 0
	for i, back := range b.back[:labels] {
		label := labelAt(i)
		if back == 0 {
			clear(label) // a damaged block may not fill it, and dst may have served another index
		}
		for k, amount := range changes[:b.numChanges[i]] {
			amounts[k] = amount << (shift & 63)
		}
		if back > 0 && !followRecipes(label, labelAt(i-int(back)), recipes, &amounts) {
			return errLabelBlock
		}
		for stop := fresh + int(b.numFresh[i]); fresh < stop; fresh++ {
			if uint64(b.position[fresh]) >= uint64(len(label)) {
				return errLabelBlock
			}
			label[b.position[fresh]].Set(int32(b.hub[fresh]), b.dist[fresh]<<(shift&63))
		}
		changes, recipes = changes[b.numChanges[i]:], recipes[len(label):]
	}
	return nil
}

// fits reports whether the columns agree, for a block of so many labels among so many hubs.
func (b *labelBlock) fits(labels, hubs int) bool {
	if len(b.back) != labels || len(b.numChanges) != labels || len(b.numFresh) != labels {
		return false
	}
	var changes, fresh int
	for i, back := range b.back {
		if uint64(back) > uint64(i) || uint64(b.numChanges[i]) > mostChanges || uint64(b.numFresh[i]) > uint64(hubs) {
			return false
		}
		changes += int(b.numChanges[i])
		fresh += int(b.numFresh[i])
	}
	return len(b.changes) == changes && len(b.position) == fresh && len(b.hub) == fresh && len(b.dist) == fresh &&
		index.AllWithin(b.hub, 0, int64(hubs))
}

// followRecipes fills a label from its model, and reports whether the first recipes stay within that.
//
//go:noinline
func followRecipes(label, model hubs.Label, recipes []byte, amounts *[mostChanges]int64) bool {
	at := 0
	for i, recipe := range recipes[:len(label)] {
		at += int(recipe >> changeBits)
		if uint(at) >= uint(len(model)) {
			return false
		}
		from := &model[at]
		label[i].Set(from.Hub, from.Dist()+amounts[recipe%mostChanges])
	}
	return true
}
