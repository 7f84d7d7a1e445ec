package pairs

import (
	"slices"

	"l1sp/internal/core"
	"l1sp/internal/engine"
	"l1sp/internal/graph"
	"l1sp/internal/vector"
)

// accelerators are the stages that answer some pairs early. Either may be nil.
type accelerators struct {
	faces    engine.FaceSearcher
	monotone *core.MonotoneTest
	// onlyFaces says that the faces answered all of the last batch.
	onlyFaces bool
}

// OnlyReadFaces reports whether the last pair needed no more of the index than the making of the faces has unpacked.
func (s *Solver) OnlyReadFaces() bool { return s.onlyFaces }

// Accelerate adds the monotone test to the way, and the faces unless those are nil.
func (s *Solver) Accelerate(faces engine.FaceSearcher) {
	s.faces, s.monotone = faces, s.core.NewMonotoneTest()
}

// answerByFaces sets the distances that s.positions alone tell, and returns the other pairs.
func (s *Solver) answerByFaces(out []float64) (open []int) {
	open = s.open[:0]
	if s.faces == nil {
		for i := range out {
			open = append(open, i)
		}
		return open
	}
	lengths := s.lengths[:len(out)]
	if open = s.faces.Distances(s.positions, lengths, open); len(open) < len(out) {
		s.locator.Lengths(out, lengths, 0)
	}
	return open
}

// answerIfMonotone takes the searches that the monotone test settles off the list, and lowers
// the lengths of their pairs.
func (s *Solver) answerIfMonotone(lengths []int64) {
	if s.monotone == nil || !s.monotone.Ready(len(s.pairOf)) {
		return
	}
	s.searched = slices.Grow(s.searched[:0], len(s.pairOf))[:len(s.pairOf)]
	s.monotone.Distances(s.ends, s.searched)
	kept := 0
	for k, i := range s.pairOf {
		// Each is written, and kept or not by counting: a branch would be a coin toss.
		lengths[i] = min(lengths[i], s.searched[k])
		s.ends[2*kept], s.ends[2*kept+1], s.pairOf[kept] = s.ends[2*k], s.ends[2*k+1], i
		kept += int(vector.Bit(s.searched[k] == graph.Far))
	}
	s.ends, s.pairOf = s.ends[:2*kept], s.pairOf[:kept]
}
