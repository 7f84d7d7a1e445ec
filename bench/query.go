package main

import (
	"errors"
	"fmt"
)

// query measures `l1sp query` on one thread over n pairs.
func (b *bench) query(m *benchMap, n int, flags ...string) (cost, error) {
	pairs, err := b.pairsFile(m, n)
	if err != nil {
		return cost{}, err
	}
	return b.oneThread(append([]string{"query", m.built.path, pairs}, flags...)...)
}

// perPair returns the seconds per pair of a full batch with default flags.
func (b *bench) perPair(m *benchMap) (float64, error) {
	if m.perPair == 0 {
		c, err := b.query(m, b.pairCount(m))
		if err != nil {
			return 0, err
		}
		m.perPair = c.Seconds / float64(b.pairCount(m))
	}
	return m.perPair, nil
}

// marginal returns the seconds that one more pair costs, from runs over n pairs
// and over an eighth of them. A run on one pair would not do as the base, since
// parts of an index are unpacked only when a pair needs them.
func (b *bench) marginal(m *benchMap, n int, flags ...string) (float64, error) {
	few, err1 := b.query(m, n/8+1, flags...)
	all, err2 := b.query(m, n, flags...)
	return max(all.Seconds-few.Seconds, 0) / float64(max(n-n/8-1, 1)), errors.Join(err1, err2)
}

const marginalNote = "what one more pair costs on one thread, so loading is left out"

// speed returns the cells that grids and polygons share: the time per pair, how
// many times as fast as the peer that is, the floor, and the ratio to the floor.
func (b *bench) speed(m *benchMap, peer peerTimes) ([]string, error) {
	ours, err := b.perPair(m)
	if err != nil {
		return nil, err
	}
	floor, err := b.floorPerPair(m)
	return []string{duration(ours), ratio(peer.PairSeconds, ours), duration(floor), ratio(ours, floor)}, err
}

func (b *bench) grids() error {
	note := fmt.Sprintf("Time per pair. Ours is the whole process on one thread over %s uniform pairs of free cell centres. "+
		"The peer's is the bare search loop of l1-path-finder, warmed up, over the first of those pairs. "+
		"The floor is our reading and printing with no search.", count(b.gridPairs))
	columns := []string{"Peer's pairs", "Peer", "l1sp", "Peer / l1sp", "Floor", "l1sp / floor"}
	return printTable("Queries on grid maps", note, columns, b.gridMaps(), func(m *benchMap) ([]string, error) {
		peer, err := b.peer(m)
		if err != nil {
			return nil, err
		}
		speed, err := b.speed(m, peer)
		return append([]string{count(peer.Pairs), duration(peer.PairSeconds)}, speed...), err
	})
}

func (b *bench) startup() error {
	note := "Whole processes on all cores, against the peer's createPlanner alone."
	columns := []string{"Engine", "createPlanner", "Build", "Build / createPlanner", "Peak memory", "Index", "One query", "One query / createPlanner"}
	return printTable("Build and start-up on grid maps", note, columns, b.gridMaps(), func(m *benchMap) ([]string, error) {
		peer, err := b.peer(m)
		if err != nil {
			return nil, err
		}
		one, err := b.oneQuery(m)
		return []string{
			m.built.info.Engine, duration(peer.PlannerSeconds),
			duration(m.built.Seconds), ratio(m.built.Seconds, peer.PlannerSeconds), megabytes(m.built.PeakBytes), megabytes(m.built.bytes),
			duration(one.Seconds), ratio(one.Seconds, peer.PlannerSeconds),
		}, err
	})
}

// oneQuery measures a single pair with default flags, which is mostly loading.
func (b *bench) oneQuery(m *benchMap) (cost, error) {
	pair, err := b.pairsFile(m, 1)
	if err != nil {
		return cost{}, err
	}
	return b.measure(nil, b.tool, "query", m.built.path, pair)
}

func (b *bench) polygons() (err error) {
	maps := b.polygonMaps()
	note := fmt.Sprintf("Builds use all cores. A pair's time is the whole process on one thread over %s pairs from `l1sp sample`.", count(b.polygonPairs))
	var peer peerTimes
	if yardstick := b.yardstick(); yardstick != nil && len(maps) > 0 {
		if peer, err = b.peer(yardstick); err != nil {
			return err
		}
		note += fmt.Sprintf(" The peer reads no polygons, so its times are those on %s: %s for createPlanner and %s a pair.",
			yardstick.name, duration(peer.PlannerSeconds), duration(peer.PairSeconds))
	}
	columns := []string{"Engine", "Build", "Build / createPlanner", "Peak memory", "Index", "One query", "A pair", "Peer / l1sp", "Floor", "l1sp / floor"}
	return printTable("Polygon maps", note, columns, maps, func(m *benchMap) ([]string, error) {
		one, err := b.oneQuery(m)
		if err != nil {
			return nil, err
		}
		speed, err := b.speed(m, peer)
		return append([]string{
			m.built.info.Engine, duration(m.built.Seconds), ratio(m.built.Seconds, peer.PlannerSeconds),
			megabytes(m.built.PeakBytes), megabytes(m.built.bytes), duration(one.Seconds),
		}, speed...), err
	})
}
