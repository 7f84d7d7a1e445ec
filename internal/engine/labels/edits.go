package labels

import (
	"encoding/binary"
	"errors"
	"slices"

	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/index"
	"l1sp/internal/vector"
)

// blockLabels is the number of labels in a block, but for the last.
//
// A block holds each label as edits to the one before it, or to an empty one for the
// first. The two belong to nodes near each other, so most hubs stay, and their distances
// change by a few different amounts. Often the second node is the next one up on the same
// junction, and most hubs are nearer or farther by exactly the step between the two.
//
// The bytes are the number of edits as an unsigned varint, the edits, one byte each, and
// then the signed varints that they ask for, with the step in front of each label's.
// Lengths are divided by 2^labelHeader.shift.
const blockLabels = 512

// The edits. All but editNew consume the next hub of the label before.
const (
	editFarther = iota // the same hub, one step farther
	editNearer         // the same hub, one step nearer
	editDrop           // no hub
	editChange         // the same hub; a number is added to its distance
	editNew            // two numbers: the rise from the last hub, and the distance
	// editRepeat + i is the same hub, changed as by the label's editChange number i.
	editRepeat
	numEdits = 256
)

// A labelPacker writes a block of labels.
type labelPacker struct {
	shift          uint8
	edits, numbers []byte
	before         hubs.Label
	changes        []int64
}

// add appends a label, whose node lies one step above that of the label before.
func (p *labelPacker) add(label hubs.Label, step int64) {
	p.addLength(step)
	p.changes = p.changes[:0]
	before, last := p.before, int32(0)
	for i := range label {
		r := &label[i]
		for ; len(before) > 0 && before[0].Hub < r.Hub; before = before[1:] {
			p.edits = append(p.edits, editDrop)
		}
		if len(before) > 0 && before[0].Hub == r.Hub {
			p.addChange(r.Dist()-before[0].Dist(), step)
			before = before[1:]
		} else {
			p.edits = append(p.edits, editNew)
			p.numbers = binary.AppendVarint(p.numbers, int64(r.Hub-last))
			p.addLength(r.Dist())
		}
		last = r.Hub
	}
	p.before = append(p.before[:0], label...)
}

func (p *labelPacker) addChange(change, step int64) {
	switch change {
	case step:
		p.edits = append(p.edits, editFarther)
	case -step:
		p.edits = append(p.edits, editNearer)
	default:
		if i := slices.Index(p.changes, change); i >= 0 {
			p.edits = append(p.edits, byte(editRepeat+i))
			return
		}
		p.edits = append(p.edits, editChange)
		p.addLength(change)
		if editRepeat+len(p.changes) < numEdits {
			p.changes = append(p.changes, change)
		}
	}
}

func (p *labelPacker) addLength(length int64) {
	p.numbers = binary.AppendVarint(p.numbers, length>>p.shift)
}

// finish returns the block, and leaves p ready for another.
func (p *labelPacker) finish() index.Block {
	p.numbers = slices.Insert(p.numbers, 0, p.edits...)
	p.numbers = slices.Insert(p.numbers, 0, binary.AppendUvarint(nil, uint64(len(p.edits)))...)
	block := index.Pack(p.numbers)
	p.edits, p.numbers, p.before = p.edits[:0], p.numbers[:0], p.before[:0]
	return block
}

var errEdits = errors.New("a block of labels is inconsistent")

// unpackLabels fills the labels from first up to end from the bytes of their block.
func (s *labelSet) unpackLabels(data []byte, first, end int, shift uint8) error {
	count, n := binary.Uvarint(data)
	if n <= 0 || count > uint64(len(data)-n) {
		return errEdits
	}
	edits, numbers := data[n:n+int(count)], index.NewReader(data[n+int(count):])
	var before hubs.Label
	var changes [numEdits]int64 // what each edit adds to a distance
	for number := first; number < end; number++ {
		step := numbers.Next() << shift
		changes[editFarther], changes[editNearer] = step, -step
		label, repeat := s.slice(number), editRepeat
		for i := 0; ; i++ {
			edits, before, i = applyPlainEdits(edits, before, label, i, &changes)
			if i == len(label) {
				break
			}
			switch {
			case len(edits) > 0 && edits[0] == editChange && len(before) > 0:
				change := numbers.Next() << shift
				if repeat < numEdits {
					changes[repeat] = change
					repeat++
				}
				label[i].Set(before[0].Hub, before[0].Dist()+change)
				before = before[1:]
			case len(edits) > 0 && edits[0] == editNew:
				hub := numbers.Next()
				if i > 0 {
					hub += int64(label[i-1].Hub)
				}
				if hub < 0 || hub >= int64(s.count()) {
					return errEdits
				}
				label[i].Set(int32(hub), numbers.Next()<<shift)
			default:
				return errEdits
			}
			edits = edits[1:]
		}
		before = label
	}
	return numbers.Err()
}

// applyPlainEdits fills a label from position i on, as long as the edits ask for no
// number. It returns the edits and the hubs of the label before that are left, and the
// next position.
func applyPlainEdits(edits []byte, before, label hubs.Label, i int, changes *[numEdits]int64) ([]byte, hubs.Label, int) {
	k, run := 0, before[:min(len(before), len(edits))]
	for ; k < len(run) && uint(i) < uint(len(label)) && edits[k]-editChange > editNew-editChange; k++ {
		// Each is written, and kept or not by counting: a branch would be a coin toss.
		label[i].Set(run[k].Hub, run[k].Dist()+changes[edits[k]])
		i += int(vector.Bit(edits[k] != editDrop))
	}
	return edits[k:], before[k:], i
}
