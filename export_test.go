package l1sp

import (
	"l1sp/internal/accel"
	"l1sp/internal/overlay"
)

// AcceleratorsOfLinks returns those that a building's link graph has made so far.
func (ix *Index) AcceleratorsOfLinks() (ran accel.IDs) {
	_ = ix.inBuilding(func(s *overlay.Solver) error {
		ran = s.Accelerators()
		return nil
	})
	return ran
}
