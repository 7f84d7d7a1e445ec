package batch

import (
	"fmt"

	"l1sp"
)

// A DrawnTour is a tour with all that a picture shows of it.
type DrawnTour struct {
	// Name is the value of the column that tells the tours apart.
	Name string
	// Stops are in the order of the file, after the depot. An unreadable one is NaN.
	Stops []l1sp.Spot
	// SpotTour's Order holds positions in Stops. Its Length is NaN if a stop is not free.
	l1sp.SpotTour
	Route l1sp.Route
}

// DrawnTours is Tour for a picture: it warns alike, and returns the answers.
// It refuses more than mostStops stops in all.
func (j *Job) DrawnTours(stops Input, opt TourOptions, mostStops int) ([]DrawnTour, error) {
	opt.Paths = true
	job := j.newTourJob(opt)
	job.threadsEach = j.Threads
	if _, err := job.readGroups(stops); err != nil {
		return nil, err
	}
	total := 0
	for _, g := range job.groups {
		total += len(g.stops)
	}
	if total > mostStops {
		return nil, fmt.Errorf("%s: found %d stops, and a picture takes %d; draw a part, as with head", stops.Name, total, mostStops)
	}
	tours := make([]DrawnTour, len(job.groups))
	for i, g := range job.groups {
		for position := range g.numbers {
			g.numbers[position] = position // in place of its row
		}
		a, err := job.answer(g)
		if err != nil {
			return nil, j.indexError(err)
		}
		job.warn(g, a.cutOff, a.PassedOver)
		tours[i] = DrawnTour{Name: g.value, Stops: g.stops, SpotTour: a.SpotTour, Route: a.route}
	}
	return tours, nil
}
