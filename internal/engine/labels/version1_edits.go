package labels

import (
	"encoding/binary"

	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/index"
	"l1sp/internal/vector"
)

// In format version 1, a block holds each label as edits to the one before it, or to an
// empty one for the first. The step is the difference in height between their nodes.
//
// The bytes are the number of edits as an unsigned varint, the edits, one byte each, and
// then the signed varints that they ask for, with the step in front of each label's.
// Lengths are divided by 2^labelHeader.shift.
//
// All edits but editNew consume the next hub of the label before.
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

// unpackEdits is unpackLabels for version 1.
func (s *labelSet) unpackEdits(data []byte, first, end int, shift uint8) error {
	count, n := binary.Uvarint(data)
	if n <= 0 || count > uint64(len(data)-n) {
		return errLabelBlock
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
					return errLabelBlock
				}
				label[i].Set(int32(hub), numbers.Next()<<shift)
			default:
				return errLabelBlock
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
