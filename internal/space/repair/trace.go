package repair

// A link is a stretch of boundary between two corners, with the inside on its left.
type link struct {
	from vec   // rounded to the lattice
	next int32 // the link that follows it round the inside
}

// trace returns the closed walks that make up a boundary, with the inside on
// their left, and for each walk a number that it shares with the other walks round
// the same part of the region. Where parts of the boundary touch, all have a vertex,
// and a walk turns so as to stay beside the same wedge of the inside:
//
//	\ in /
//	 \  /        one walk comes down a and leaves up b,
//	a \/ b       another comes up d and leaves down c
//	c /\ d
//	 /  \
//	/ in \
func (c workers) trace(boundary []piece) (walks ringSet[vec], parts []int32, err error) {
	links := make([]link, 0, len(boundary))
	var facing [][2]int32 // links that see each other across the inside

	type end struct {
		link   int32
		leaves bool
	}
	var round []end // counter-clockwise round the sweep's position
	s := sweep{workers: c}
	for s.begin(boundary, nil); s.next(); {
		round = round[:0]
		for i := len(s.in) - 1; i >= 0; i-- {
			round = append(round, end{s.in[i].link, s.in[i].sign < 0})
		}
		for _, st := range s.out {
			st.link, st.sign = int32(len(links)), st.weight.subject
			links = append(links, link{})
			round = append(round, end{st.link, st.sign > 0})
		}
		for i, e := range round {
			if e.leaves {
				links[e.link].from = s.at.rounded()
				links[round[(i+1)%len(round)].link].next = e.link
			}
		}
		if len(s.in) == 0 && s.below != nil && positive(s.below.above) {
			facing = append(facing, [2]int32{s.below.link, s.out[0].link})
		}
	}
	if s.err != nil {
		return walks, nil, s.err
	}

	walks = newRingSet[vec](len(links), 0)
	walkOf := make([]int32, len(links))
	const walked = -1
	for first := range links {
		if links[first].next == walked {
			continue
		}
		for i := int32(first); links[i].next != walked; {
			l := &links[i]
			walks.points, walkOf[i] = append(walks.points, l.from), int32(walks.count())
			i, l.next = l.next, walked
		}
		walks.endRing()
	}
	sets := newPartition(walks.count())
	for _, pair := range facing {
		sets.join(walkOf[pair[0]], walkOf[pair[1]])
	}
	for i := range sets {
		sets[i] = sets.leader(int32(i))
	}
	return walks, sets, nil
}
