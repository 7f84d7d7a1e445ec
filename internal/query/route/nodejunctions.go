package route

import (
	"math/bits"

	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// nodeJunctions finds the junction of a node of G in a step or two, by a table small enough
// to stay in the processor's cache. A path asks for dozens.
type nodeJunctions struct {
	firstNode []graph.NodeID
	// samples has the junction of every 2^shift-th node.
	samples []space.JunctionID
	shift   uint8
}

func newNodeJunctions(firstNode []graph.NodeID) nodeJunctions {
	const fewSamples, mostShift = 1 << 15, 4
	nodes := firstNode[len(firstNode)-1]
	shift := min(bits.Len(uint(nodes/fewSamples)), mostShift)
	samples := make([]space.JunctionID, 0, nodes>>shift+1)
	for j, end := range firstNode[1:] {
		for len(samples)<<shift < int(end) {
			samples = append(samples, space.JunctionID(j))
		}
	}
	return nodeJunctions{firstNode, samples, uint8(shift)}
}

func (o *nodeJunctions) junctionOf(v graph.NodeID) space.JunctionID {
	j := o.samples[v>>(o.shift&31)]
	for o.firstNode[j+1] <= v {
		j++
	}
	return j
}

// together reports whether a node lies on the junction of a lower one.
func (o *nodeJunctions) together(low, high graph.NodeID) bool {
	return high < o.firstNode[o.junctionOf(low)+1]
}
