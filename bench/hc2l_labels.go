package main

import (
	"encoding/binary"
	"errors"
	"math"
	"strconv"
)

// HC2L's programs print no distances, so the benchmark takes them from the index
// file that it times. The file is little-endian: the number of nodes in 8 bytes,
// and then for each node from 1
//
//	4 bytes   how far it hangs from a labelled node, in a dead end; 0 if it has a label
//	4 bytes   in a dead end: the next node on the way out
//	8 bytes   else: the size of its label, and that label
//
// The graph is split again and again by cuts, and a label holds a node's
// distances to the cuts that enclose it, from the top level down:
//
//	8 bytes   its lowest level in 6 bits, then one bit a level for its side of the cut
//	2 bytes   where in the label the distances start
//	2 bytes   how many there are
//	2 bytes   for each level: how many distances belong to it and those above
//	4 bytes   for each distance

// peerLabels are the nodes of such a file, by their numbers.
type peerLabels []peerNode

type peerNode struct {
	depth, out int // in a dead end
	label      []byte
}

var le = binary.LittleEndian

func readPeerLabels(file []byte) (peerLabels, error) {
	errCut := errors.New("HC2L's index is cut short, or has another form than expected")
	if len(file) < 8 {
		return nil, errCut
	}
	nodes, rest := peerLabels{{}}, file[8:]
	for len(rest) >= 8 {
		if depth := le.Uint32(rest); depth > 0 {
			nodes = append(nodes, peerNode{depth: int(depth), out: int(le.Uint32(rest[4:]))})
			rest = rest[8:]
			continue
		}
		if len(rest) < 12 || le.Uint64(rest[4:]) > uint64(len(rest)-12) {
			return nil, errCut
		}
		end := 12 + le.Uint64(rest[4:])
		nodes = append(nodes, peerNode{label: rest[12:end]})
		rest = rest[end:]
	}
	if len(rest) > 0 || uint64(len(nodes)-1) != le.Uint64(file) {
		return nil, errCut
	}
	return nodes, nil
}

// distance returns the distance between two nodes, spelled as l1sp prints it.
func (nodes peerLabels) distance(s, t int) string {
	steps := 0 // every arc has length 1
	for s != t && nodes[s].depth+nodes[t].depth > 0 {
		if nodes[s].depth < nodes[t].depth {
			s, t = t, s
		}
		s = nodes[s].out
		steps++
	}
	if s == t {
		return strconv.Itoa(steps)
	}
	// The first cut that parts the two, or holds one of them, lies on a shortest path.
	a, b := nodes[s].label, nodes[t].label
	level := 0
	for level < lowestLevel(a) && level < lowestLevel(b) && sideOfCut(a, level) == sideOfCut(b, level) {
		level++
	}
	const noPath = math.MaxInt32
	least := int64(noPath)
	fromS, fromT := distancesToCut(a, level), distancesToCut(b, level)
	for i := 0; i < len(fromS) && i < len(fromT); i += 4 {
		least = min(least, int64(le.Uint32(fromS[i:]))+int64(le.Uint32(fromT[i:])))
	}
	if least == noPath {
		return "inf"
	}
	return strconv.FormatInt(least+int64(steps), 10)
}

func lowestLevel(label []byte) int             { return int(label[0] & 63) }
func sideOfCut(label []byte, level int) uint64 { return le.Uint64(label) >> (6 + level) & 1 }

func distancesToCut(label []byte, level int) []byte {
	start, end := 0, int(le.Uint16(label[12+2*level:]))
	if level > 0 {
		start = int(le.Uint16(label[12+2*(level-1):]))
	}
	return label[le.Uint16(label[8:]):][4*start : 4*end]
}
