package table

import (
	"math/bits"

	"l1sp/internal/engine"
)

// Prune prunes all faces of a table of two bytes a number. It counts, over their gateways,
// the districts served and those spared.
func Prune(e Engine) (served, spared int) {
	t := e.(*table[uint16])
	f := t.faces.For(engine.BatchPairs)
	for i := range f.list[1:] {
		f.list[1+i].serves = [4]districtSet{allDistricts, allDistricts, allDistricts, allDistricts}
	}
	prune[uint16](f, t.core, t.distances, 1)
	for _, face := range f.list[1:] {
		for _, set := range face.serves {
			served += bits.OnesCount32(set)
			spared += bits.OnesCount32(^set)
		}
	}
	return served, spared
}
