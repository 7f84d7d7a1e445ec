package batch

import (
	"context"
	"math"
	"slices"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/geom"
	"l1sp/internal/stream"
)

// NetworkOptions are those of the network job.
type NetworkOptions struct {
	Paths bool
	// By, unless empty, names the column whose values tell the nets apart.
	By string
}

type networkJob struct {
	groupJob
	ctx   context.Context
	paths bool
}

var networkKind = groupKind{whole: "network", point: "pin", most: l1sp.MaxPins, limit: l1sp.MaxPins}

// readNets reads all pins. It returns the name of the column that groups them, if any.
func (j *Job) readNets(ctx context.Context, pins Input, opt NetworkOptions) (job *networkJob, by []string, err error) {
	job = &networkJob{groupJob{Job: j, by: opt.By, kind: networkKind}, ctx, opt.Paths}
	if by, err = job.readGroups(pins); err == nil && j.hasOneWayRules() {
		j.Log.Note(j.IndexName, 0, "a network has no direction, so it passes over the one-way rules")
	}
	return job, by, err
}

func (j *Job) hasOneWayRules() bool {
	found := slices.ContainsFunc(j.Index.Links(), func(l l1sp.Link) bool { return l.OneWay })
	for storey := range max(len(j.Index.Info().Storeys), 1) {
		found = found || slices.ContainsFunc(j.Index.Areas(storey), func(a l1sp.Area) bool { return a.OneWay != l1sp.AnyWay })
	}
	return found
}

// Network prints the length of a network that joins the pins: one for all, or one for each value of a column.
func (j *Job) Network(ctx context.Context, pins Input, opt NetworkOptions) error {
	job, by, err := j.readNets(ctx, pins, opt)
	if err != nil {
		return err
	}
	var path []answers.Column
	if opt.Paths {
		path = answers.PathColumn(j.Form)
	}
	if job.table, err = j.newTable(carried("", by), own("distance", "status", "optimal"), path); err != nil {
		return err
	}
	return job.stream(job.appendAnswer)
}

func (j *networkJob) answer(g *group) (l1sp.SpotNetwork, answers.Status, error) {
	if g.failure != "" {
		return l1sp.SpotNetwork{Length: math.NaN()}, g.failure, nil
	}
	n, err := j.Index.Spots().Network(j.ctx, g.stops, l1sp.NetworkOptions{Threads: j.threadsEach})
	return n, answers.StatusOf(geom.Pair{}, n.Length), err
}

func (j *networkJob) appendAnswer(out *stream.Output, g *group) error {
	n, status, err := j.answer(g)
	if err != nil {
		return err
	}
	if len(n.CutOff)+len(n.PassedOver) > 0 {
		out.InOrder(func() { j.warn(g, n.CutOff, n.PassedOver) })
	}
	lines := make([]answers.Line, len(n.Lines))
	for i, spots := range n.Lines {
		var path route
		j.building().setRoute(&path, l1sp.Route{Spots: spots})
		lines[i] = path.line
	}
	if j.table != nil {
		r := j.beginRecord(out.Bytes, g)
		r.Answer(n.Length, status)
		r.Bool(n.Optimal)
		out.Bytes = r.EndLines(lines, j.paths)
		return nil
	}
	out.Bytes = j.Numbers.AppendDistance(j.beginLine(out.Bytes, g), n.Length)
	if j.paths {
		out.Bytes = j.Numbers.AppendMultiWKT(append(out.Bytes, '\t'), lines)
	}
	out.Bytes = append(out.Bytes, '\n')
	return nil
}

// A DrawnNetwork is a network with all that a picture shows of it.
type DrawnNetwork struct {
	// Name is the value of the column that tells the nets apart.
	Name string
	// Pins are in the order of the file. An unreadable one is NaN.
	Pins []l1sp.Spot
	// The Length is NaN if a pin is not free.
	l1sp.SpotNetwork
}

// DrawnNetworks is Network for a picture: it warns alike, and returns the answers.
func (j *Job) DrawnNetworks(ctx context.Context, pins Input, by string) ([]DrawnNetwork, error) {
	job, _, err := j.readNets(ctx, pins, NetworkOptions{By: by})
	if err != nil {
		return nil, err
	}
	job.threadsEach = j.Threads
	networks := make([]DrawnNetwork, len(job.groups))
	for i, g := range job.groups {
		n, _, err := job.answer(g)
		if err != nil {
			return nil, j.indexError(err)
		}
		job.warn(g, n.CutOff, n.PassedOver)
		networks[i] = DrawnNetwork{g.value, g.stops, n}
	}
	return networks, nil
}
