package labels

import (
	"math/bits"

	"l1sp/internal/accel"
	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/memory"
	"l1sp/internal/parallel"
	"l1sp/internal/prefetch"
)

// A prefixTable is accel.LabelPrefixes. Hubs are numbered by how many labels list them, the most
// first, so the back of a label is listed only in the cells nearby (see partition). Against a
// node of another cell, a prefix of the label is enough:
//
//	hub         0     1     4     9     23    310   977
//	listed in   all   all   ABCD  AB    AC    A     A
//	            '--- for D ---'
//	            '--------- for C ---------'
type prefixTable struct {
	labels *labelSet
	rows   []prefixRow // by label
}

// A prefixRow tells in one cache line where a label is, and how much of it to read.
type prefixRow struct {
	place uint64 // the position in labelSet.all times 256, plus the label's cell
	// sizes holds, by cell, the size of the prefix that has all hubs listed there, or wholeLabel.
	sizes [numCells]uint8
}

const wholeLabel = 255

// addPrefixes registers the table. What it costs and what it saves a pair both grow with the
// size of a label, so its break-even in pairs follows the number of labels. It needs all of them
// unpacked, which on a large core takes several times as long as the table itself.
func (e *Engine) addPrefixes() *accel.Accelerator[prefixTable] {
	const labelsPerPair, pairsPerLabelIfLarge = 2, 4
	breakEven := e.labels.count() / labelsPerPair
	if e.core.Large {
		breakEven = pairsPerLabelIfLarge * e.labels.count()
	}
	return accel.Add(e.core.Accelerators, accel.LabelPrefixes, breakEven, func() *prefixTable {
		if e.partition == nil || !unpackAll(&e.labels.loader, memory.BytesOf(e.labels.all)) {
			return nil
		}
		rows, err := memory.Reserve[prefixRow](e.labels.count())
		if err != nil {
			return nil
		}
		memory.MoveToLargePages(memory.BytesOf(rows))
		const labelsInTask = 1024
		parallel.For(0, (len(rows)+labelsInTask-1)/labelsInTask, func(_, task int) {
			for number := task * labelsInTask; number < min((task+1)*labelsInTask, len(rows)); number++ {
				// A label is read from its back, which the processor does not foresee.
				prefetch.Slice(e.labels.slice(min(number+2, len(rows)-1)))
				findPrefixes(&rows[number].sizes, e.labels.slice(number), e.partition.listedIn)
				rows[number].place = uint64(e.labels.first[number])<<8 | uint64(e.partition.cells[number])
			}
		})
		return &prefixTable{labels: e.labels, rows: rows}
	})
}

// findPrefixes sets prefixRow.sizes for a label, given the cells in which each hub is listed.
func findPrefixes(sizes *[numCells]uint8, label hubs.Label, listedIn []cellSet) {
	clear(sizes[:])
	var seen cellSet
	for i := len(label) - 1; i >= 0 && seen != 1<<numCells-1; i-- {
		fresh := listedIn[label[i].Hub] &^ seen
		for seen |= fresh; fresh != 0; fresh &= fresh - 1 {
			sizes[bits.TrailingZeros64(uint64(fresh))] = uint8(min(i+1, wholeLabel))
		}
	}
}

// expect starts fetching what appendPrefixes will read.
func (t *prefixTable) expect(gateways []core.Gateway) {
	for i := range gateways {
		prefetch.Value(&t.rows[gateways[i].Node])
	}
}

// appendPrefixes is labelSet.appendLabels for labels that will be compared only with those of
// some other gateways.
func (t *prefixTable) appendPrefixes(dst []gatewayLabel, gateways, others []core.Gateway) []gatewayLabel {
	var cells cellSet
	for i := range others {
		cells |= 1 << (t.rows[others[i].Node].place & 63)
	}
	for i := range gateways {
		dst = append(dst, gatewayLabel{t.prefix(int(gateways[i].Node), cells), gateways[i].Cost})
	}
	return dst
}

// prefix returns as much of a label as has hubs that are listed in any of the cells.
func (t *prefixTable) prefix(number int, cells cellSet) hubs.Label {
	row, size := &t.rows[number], 0
	for ; cells != 0; cells &= cells - 1 {
		size = max(size, int(row.sizes[bits.TrailingZeros64(uint64(cells))]))
	}
	if size == wholeLabel {
		return t.labels.slice(number)
	}
	return t.labels.all[row.place>>8:][:size]
}
