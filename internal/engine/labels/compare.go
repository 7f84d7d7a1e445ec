package labels

import (
	"l1sp/internal/core"
	"l1sp/internal/engine/labels/hubs"
	"l1sp/internal/graph"
	"l1sp/internal/prefetch"
)

// A comparer finds the shortest way between two lists of labelled nodes, for one goroutine.
//
// It enters one list's labels in a table by hub, and looks the other's hubs up there. That
// beats merging sorted labels, whose every step is a branch that cannot be predicted.
type comparer struct {
	labels *labelSet
	// prefixes is nil as long as labels are read whole.
	prefixes *prefixTable
	// findsHubs says that pair.via is wanted.
	findsHubs bool
	byHub     hubTable
	// queue holds the labels to be read, pair by pair, and unfetched those at its end that the
	// processor has not been asked for.
	queue, unfetched []gatewayLabel
	entriesRead      int
}

// A gatewayLabel is the label of a gateway, or as much of it as counts, with the gateway's cost.
type gatewayLabel struct {
	label hubs.Label
	cost  int64
}

// compare lowers the best of each pair to the shortest way through a hub. Every gateway must be
// a labelled node. The most promising two come first, since few others can beat them.
func (c *comparer) compare(pairs []pair) {
	for i := range pairs {
		pairs[i].putBestFirst()
	}
	c.compareFirst(pairs, 1)
	for i := range pairs {
		pairs[i].narrow()
	}
	c.compareFirst(pairs, everyGateway)
}

// compareFirst is compare for the first n gateways of each point. Nearly every read misses the
// cache, so all pairs pass each stage together, and ask ahead for what the next will read.
func (c *comparer) compareFirst(pairs []pair, n int) {
	for i := range pairs {
		from, to := pairs[i].firstGateways(n)
		c.expect(from)
		c.expect(to)
	}
	c.queue = c.queue[:0]
	for i := range pairs {
		from, to := pairs[i].firstGateways(n)
		c.enqueue(from, to)
		c.enqueue(to, from)
	}
	const labelsAhead = 6
	c.unfetched = fetch(c.queue, labelsAhead)
	queue := c.queue
	for i := range pairs {
		if from, to := pairs[i].firstGateways(n); len(from) > 0 {
			c.improve(&pairs[i], queue[:len(from)], queue[len(from):][:len(to)])
			queue = queue[len(from)+len(to):]
		}
	}
}

// expect starts fetching what enqueue will read.
func (c *comparer) expect(gateways []core.Gateway) {
	if c.prefixes != nil {
		c.prefixes.expect(gateways)
		return
	}
	for i := range gateways {
		c.labels.expect(int32(gateways[i].Node))
	}
}

// enqueue adds the labels of some gateways, which will be compared with those of others.
func (c *comparer) enqueue(gateways, others []core.Gateway) {
	if c.prefixes != nil {
		c.queue = c.prefixes.appendPrefixes(c.queue, gateways, others)
		return
	}
	c.queue = c.labels.appendLabels(c.queue, gateways)
}

// fetch starts fetching the first n of the labels, and returns the others. A reader fetches one
// more for each that it reads: the processor would stall on all at once.
func fetch(labels []gatewayLabel, n int) []gatewayLabel {
	const mostEntries = 64 // the processor follows a longer run by itself
	n = min(n, len(labels))
	for i := range labels[:n] {
		label := labels[i].label
		prefetch.Slice(label[:min(len(label), mostEntries)])
	}
	return labels[n:]
}

// improve lowers the best of a pair by the labels of its first gateways.
//
// Ties go to the first gateway of the second point, then to the hub that most labels list, so
// that paths share their shortcuts, and then to the last gateway of the first point. Only hubs
// that both points have take part, so it makes no difference whether the labels are whole.
func (c *comparer) improve(p *pair, from, to []gatewayLabel) {
	for i := range from {
		c.unfetched = fetch(c.unfetched, 1)
		c.entriesRead += len(from[i].label)
		c.byHub.add(from[i].label, from[i].cost)
	}
	best, winner := min(p.best, graph.Far/2), -1
	for i := range to {
		c.unfetched = fetch(c.unfetched, 1)
		c.entriesRead += len(to[i].label)
		if length := c.byHub.distanceTo(to[i].label) + to[i].cost; length < best {
			best, winner = length, i
		}
	}
	if winner >= 0 {
		p.best = best
		if c.findsHubs {
			hub := c.byHub.firstHubAt(to[winner].label, best-to[winner].cost)
			start := lastLeadingTo(from, hub, c.byHub.distance(hub))
			p.via = viaHub{hub: hub, labels: [2]int32{int32(p.from[start].Node), int32(p.to[winner].Node)}}
		}
	}
	c.byHub.clear()
}

// lastLeadingTo returns the position of the last label by which a hub is so far away.
func lastLeadingTo(labels []gatewayLabel, hub int32, length int64) int {
	for i := len(labels) - 1; i > 0; i-- {
		if _, dist := findHub(labels[i].label, hub); labels[i].cost+dist == length {
			return i
		}
	}
	return 0
}

// findHub returns the position of a hub in a label and its distance, or Far for that. It
// looks from the front, where the hubs of long paths are.
func findHub(label hubs.Label, hub int32) (position int, dist int64) {
	const stride = 8
	for position+stride < len(label) && label[position+stride].Hub <= hub {
		position += stride
	}
	for ; position < len(label) && label[position].Hub <= hub; position++ {
		if label[position].Hub == hub {
			return position, label[position].Dist()
		}
	}
	return 0, graph.Far
}
