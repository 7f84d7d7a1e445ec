package route

import (
	"l1sp/internal/graph"
	"l1sp/internal/space"
)

// nodeOwners finds the junction of a node of G in a step or two, by a table small enough
// to stay in the processor's cache. A path asks for dozens.
type nodeOwners struct {
	firstNode []graph.NodeID
	// samples has the junction of every nodesPerSample-th node.
	samples []space.JunctionID
}

const nodesPerSample = 16

func newNodeOwners(firstNode []graph.NodeID) nodeOwners {
	samples := make([]space.JunctionID, 0, firstNode[len(firstNode)-1]/nodesPerSample+1)
	for j, end := range firstNode[1:] {
		for len(samples)*nodesPerSample < int(end) {
			samples = append(samples, space.JunctionID(j))
		}
	}
	return nodeOwners{firstNode, samples}
}

func (o *nodeOwners) junctionOf(v graph.NodeID) space.JunctionID {
	j := o.samples[v/nodesPerSample]
	for o.firstNode[j+1] <= v {
		j++
	}
	return j
}

// together reports whether a node lies on the junction of a lower one.
func (o *nodeOwners) together(low, high graph.NodeID) bool {
	return high < o.firstNode[o.junctionOf(low)+1]
}
