package labels

import (
	"encoding/binary"
	"errors"
	"math/bits"

	"l1sp/internal/graph"
	"l1sp/internal/index"
	"l1sp/internal/memory"
	"l1sp/internal/prefetch"
)

// HubLabels gives each node of G a label: a list of hubs, each with its distance.
// Any two nodes that a path joins share a hub on a shortest path between them.
// Hubs are nodes numbered by falling scope, and rise within a label.
//
// A block holds the labels of BlockLabels nodes, each as edits to the label before
// it (an empty one for the first). The node before is mostly the next one down on
// the same junction, so most hubs stay and are nearer or farther by exactly the
// step between the two. The block is the number of edits as an unsigned varint,
// the edits, one byte each, and then the signed varints that they ask for, with
// the step in front of each label's. Lengths are divided by 2^Shift.
type HubLabels struct {
	Sizes []int32 // by node
	// Scopes counts, for each Scope, the hubs that have it or a larger one. A hub's is
	// that of twice its distance from the farthest node that lists it, so two nodes
	// far apart can share only hubs from the front of their labels.
	Scopes []int32
	Shift  uint8
	Blocks []index.Block
}

// Scope returns a coarse logarithm of a length, below NumScopes, with four steps to a doubling.
func Scope(length int64) int {
	shift := max(bits.Len64(uint64(length))-3, 0)
	return 4*shift + int(uint64(length)>>shift)
}

// NumScopes is the length of HubLabels.Scopes.
const NumScopes = 256

// BlockLabels is the number of labels in a block, but for the last.
const BlockLabels = 512

// The edits. All but editNew consume the next hub of the label before.
const (
	editFarther = iota // the same hub, one step farther
	editNearer         // the same hub, one step nearer
	editDrop           // no hub
	editChange         // the same hub; a number is added to its distance
	editNew            // two numbers: the rise from the last hub, and the distance
)

// A Label lists hubs in rising order, and the distance to each.
type Label struct {
	Hubs []int32
	Dist []int64
}

// Entries returns the total size of the labels.
func (h *HubLabels) Entries() int {
	total := 0
	for _, size := range h.Sizes {
		total += int(size)
	}
	return total
}

// PackLabels returns the block of the given labels, whose nodes have the heights y.
func PackLabels(labels []Label, y []int64, shift uint8) index.Block {
	var edits, numbers []byte
	var before Label
	for v, label := range labels {
		step := y[v] - y[max(v-1, 0)]
		numbers = binary.AppendVarint(numbers, step>>shift)
		k, last := 0, int32(0)
		for i, hub := range label.Hubs {
			for ; k < len(before.Hubs) && before.Hubs[k] < hub; k++ {
				edits = append(edits, editDrop)
			}
			if k < len(before.Hubs) && before.Hubs[k] == hub {
				switch change := label.Dist[i] - before.Dist[k]; change {
				case step:
					edits = append(edits, editFarther)
				case -step:
					edits = append(edits, editNearer)
				default:
					edits = append(edits, editChange)
					numbers = binary.AppendVarint(numbers, change>>shift)
				}
				k++
			} else {
				edits = append(edits, editNew)
				numbers = binary.AppendVarint(numbers, int64(hub-last))
				numbers = binary.AppendVarint(numbers, label.Dist[i]>>shift)
			}
			last = hub
		}
		before = label
	}
	return index.Pack(append(append(binary.AppendUvarint(nil, uint64(len(edits))), edits...), numbers...))
}

// A Reach is a hub with its distance. It takes twelve bytes, so that a label is one
// run of memory and its front can be read without the rest.
type Reach struct {
	Hub       int32
	low, high uint32
}

// Dist returns the distance to the hub.
func (r *Reach) Dist() int64 { return int64(uint64(r.low) | uint64(r.high)<<32) }

// A LabelSet is the labels in memory.
type LabelSet struct {
	first []int // node v owns all[first[v]:first[v+1]]
	all   []Reach
	index.Loader
}

// Open reserves memory for the labels.
func (h *HubLabels) Open() (*LabelSet, error) {
	s := &LabelSet{first: make([]int, len(h.Sizes)+1)}
	for v, size := range h.Sizes {
		s.first[v+1] = s.first[v] + int(size)
	}
	var err error
	if s.all, err = memory.ReserveSparse[Reach](s.first[len(h.Sizes)]); err != nil {
		return nil, err
	}
	s.Init(len(h.Blocks), memory.BytesOf(s.all), func(block int) error {
		data, err := memory.Reserve[byte](h.Blocks[block].Size)
		if err != nil {
			return err
		}
		if err := h.Blocks[block].Unpack(data); err != nil {
			return err
		}
		return s.decode(data, block, h.Shift)
	})
	return s, nil
}

// Of returns the label of node v. Its hubs are below the number of nodes, even
// where Err reports damage.
func (s *LabelSet) Of(v graph.NodeID) []Reach {
	if !s.Complete() {
		s.Need(int(v) / BlockLabels)
	}
	return s.slice(int(v))
}

// Expect starts fetching what Of reads to find the label of v.
func (s *LabelSet) Expect(v graph.NodeID) { prefetch.Value(&s.first[v]) }

func (s *LabelSet) slice(v int) []Reach { return s.all[s.first[v]:s.first[v+1]] }

var errEdits = errors.New("a block of labels is inconsistent")

func (s *LabelSet) decode(data []byte, block int, shift uint8) error {
	count, n := binary.Uvarint(data)
	if n <= 0 || count > uint64(len(data)-n) {
		return errEdits
	}
	edits, numbers := data[n:n+int(count)], index.NewReader(data[n+int(count):])
	nodes := len(s.first) - 1
	var before []Reach
	for v := block * BlockLabels; v < min((block+1)*BlockLabels, nodes); v++ {
		label, step := s.slice(v), numbers.Next()<<shift
		k, last := 0, int64(0)
		for i := 0; i < len(label); edits = edits[1:] {
			if len(edits) == 0 || edits[0] != editNew && k == len(before) {
				return errEdits
			}
			var dist int64
			switch edit := edits[0]; edit {
			case editFarther, editNearer:
				last, dist = int64(before[k].Hub), before[k].Dist()+step*(1-2*int64(edit))
				k++
			case editDrop:
				k++
				continue
			case editChange:
				last, dist = int64(before[k].Hub), before[k].Dist()+numbers.Next()<<shift
				k++
			default:
				last += numbers.Next()
				dist = numbers.Next() << shift
				if edit != editNew || last < 0 || last >= int64(nodes) {
					return errEdits
				}
			}
			label[i] = Reach{int32(last), uint32(dist), uint32(dist >> 32)}
			i++
		}
		before = label
	}
	return numbers.Err()
}
