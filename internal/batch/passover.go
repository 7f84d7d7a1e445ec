package batch

import (
	"fmt"
	"sync/atomic"

	"l1sp"
)

// passOvers counts the points that passed over a nearer part of free space for a farther one,
// and keeps the first.
type passOvers struct {
	count int
	name  string
	line  int
	point l1sp.Spot
	// site words the point.
	site *building
}

func (p *passOvers) add(name string, line int, site *building, point l1sp.Spot) {
	p.join(passOvers{1, name, line, point, site})
}

// join adds those that come later.
func (p *passOvers) join(later passOvers) {
	if later.count += p.count; p.count == 0 {
		*p = later
	}
	p.count = later.count
}

// warning words the one warning for all of them.
func (p *passOvers) warning() string {
	who := "the point " + p.site.spotText(p.point)
	if p.count > 1 {
		who = fmt.Sprintf("%d points, of which %s is the first,", p.count, p.site.spotText(p.point))
	}
	return who + " passed over a nearer part of free space for a farther one; --snap-to main keeps to the largest part, and a smaller --snap to what is near"
}

// A passOverMarks has what a List needs to warn of its points that passed over.
type passOverMarks struct {
	name  string
	lines []int
	// marked is set from any goroutine.
	marked []atomic.Bool
}

// mark notes the targets or sites among some pass-overs, and reports whether the start is among them.
func (l *List) mark(found []l1sp.PassOver) (start bool) {
	for _, p := range found {
		start = start || p.Start
		if p.Target {
			l.passOvers.marked[p.Position].Store(true)
		}
	}
	return start
}

// logPassOvers counts the marked points of a list, before all that have been counted so far.
func (j *Job) logPassOvers(l *List) {
	var marked passOvers
	for i := range l.passOvers.marked {
		if l.passOvers.marked[i].Load() {
			marked.add(l.passOvers.name, l.passOvers.lines[i], j.building(), l.Spot(i))
		}
	}
	marked.join(j.Log.passOvers)
	j.Log.passOvers = marked
}
