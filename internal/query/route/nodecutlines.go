package route

import (
	"math/bits"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// nodeCutLines finds the cut-line of a node of G in a step or two, by a table small enough
// to stay in the processor's cache. A path asks for dozens.
type nodeCutLines struct {
	firstNode []graph.NodeID
	// samples has the cut-line of every 2^shift-th node.
	samples []space.CutLineID
	shift   uint8
}

func newNodeCutLines(firstNode []graph.NodeID) nodeCutLines {
	const fewSamples, mostShift = 1 << 15, 4
	nodes := firstNode[len(firstNode)-1]
	shift := min(bits.Len(uint(nodes/fewSamples)), mostShift)
	samples := make([]space.CutLineID, 0, nodes>>shift+1)
	for j, end := range firstNode[1:] {
		for len(samples)<<shift < int(end) {
			samples = append(samples, space.CutLineID(j))
		}
	}
	return nodeCutLines{firstNode, samples, uint8(shift)}
}

func (o *nodeCutLines) cutLineOf(v graph.NodeID) space.CutLineID {
	j := o.samples[v>>(o.shift&31)]
	for o.firstNode[j+1] <= v {
		j++
	}
	return j
}

// together reports whether a node lies on the cut-line of a lower one.
func (o *nodeCutLines) together(low, high graph.NodeID) bool {
	return high < o.firstNode[o.cutLineOf(low)+1]
}
