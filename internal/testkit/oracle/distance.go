package oracle

import (
	"math"
	"slices"

	"l1sp/internal/geom"
)

// A link is a straight way to a node of the visibility graph. The nodes are the
// sectors of the corners. A path pulled taut is no longer in L1 than before, so
// some shortest path follows the graph.
type link struct {
	node   int
	length float64
}

func (s *Space) buildGraph() {
	s.graph = make([][]link, s.sectors)
	for i, p := range s.corners {
		for _, q := range s.corners[:i] {
			if fromP, fromQ, ok := s.sees(p, q); ok {
				u, v, length := p.node+fromP, q.node+fromQ, L1(p.Point, q.Point)
				s.graph[u] = append(s.graph[u], link{v, length})
				s.graph[v] = append(s.graph[v], link{u, length})
			}
		}
	}
}

// links joins an end of a path to the graph, through any of its sectors.
func (s *Space) links(p place) []link {
	var links []link
	for _, c := range s.corners {
		if c.point == p.point {
			continue
		}
		if _, sector, ok := s.sees(p, c); ok {
			links = append(links, link{c.node + sector, L1(p.Point, c.Point)})
		}
	}
	return links
}

// dijkstra returns the distance of every node from the point with these links.
func (s *Space) dijkstra(start []link) []float64 {
	dist := slices.Repeat([]float64{math.Inf(1)}, s.sectors)
	done := make([]bool, s.sectors)
	for base, links := 0.0, start; ; {
		for _, l := range links {
			dist[l.node] = min(dist[l.node], base+l.length)
		}
		next := -1
		for v, d := range dist {
			if !done[v] && (next < 0 || d < dist[next]) {
				next = v
			}
		}
		if next < 0 {
			return dist
		}
		done[next], base, links = true, dist[next], s.graph[next]
	}
}

// Distances returns the distance from point i to point j at i*len(points)+j:
// +Inf if no path joins them, and NaN if either is not free.
func (s *Space) Distances(points []geom.Point) []float64 {
	if s.graph == nil {
		s.buildGraph()
	}
	n := len(points)
	table := slices.Repeat([]float64{math.NaN()}, n*n)
	places, links := make([]place, n), make([][]link, n)
	var free []int
	for i, point := range points {
		p, ok := s.locate(point)
		if !ok {
			continue
		}
		places[i], links[i], free = p, s.links(p), append(free, i)
		dist := s.dijkstra(links[i])
		for _, j := range free {
			best := math.Inf(1)
			for _, l := range links[j] {
				best = min(best, dist[l.node]+l.length)
			}
			if compare(p.point, places[j].point) == 0 {
				best = 0
			} else if _, _, direct := s.sees(p, places[j]); direct {
				best = L1(p.Point, places[j].Point)
			}
			table[i*n+j], table[j*n+i] = best, best
		}
	}
	return table
}

// Distance answers a single pair as Distances does.
func (s *Space) Distance(pair geom.Pair) float64 {
	return s.Distances([]geom.Point{pair.S, pair.T})[1]
}
