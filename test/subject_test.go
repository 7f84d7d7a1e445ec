package test

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/build"
	"l1sp/internal/engine"
	"l1sp/internal/geom"
	"l1sp/internal/query"
	"l1sp/internal/space/repair"
	"l1sp/internal/testkit/indexes"
	"l1sp/internal/testkit/mapgen"
	"l1sp/internal/testkit/oracle"
)

// A subject is one engine with one method, ready to answer.
type subject struct {
	name string
	*query.Solver
	options query.Options
	report  build.Report
	tuning  tuning
}

// A tuning says which accelerators a subject has.
type tuning string

const (
	allOn    tuning = "all on"
	allOff   tuning = "all off"
	asRepaid tuning = "as repaid"
)

// A tunedMethod is a method under a tuning.
type tunedMethod struct {
	engine.Method
	tuning
}

var engines = []struct {
	name    string
	engine  string
	methods []tunedMethod
}{
	{"trees", "trees", []tunedMethod{{engine.Scan, asRepaid}, {engine.DC, allOn}, {engine.Auto, allOn}, {engine.Auto, allOff}}},
	{"labels", "labels", []tunedMethod{{engine.Auto, allOn}, {engine.Auto, allOff}}},
}

// open returns the index in a file under a tuning.
func (t tuning) open(file []byte) (*query.Index, error) {
	if t == allOff {
		return indexes.OpenWithout(file, accel.All)
	}
	m, err := indexes.Open(file)
	if err == nil && t == allOn {
		err = m.Prepare(context.Background())
	}
	return m, err
}

// onEveryMap are the accelerators that suit any index.
var onEveryMap = accel.Of(accel.Unpacking, accel.Buckets, accel.Rulers, accel.Monotone)

// checkTuning shows that a subject has had the accelerators that it was meant to.
func (s subject) checkTuning() error {
	ran := s.Accelerators()
	if s.tuning == allOff && ran != accel.None || s.tuning == allOn && ran&onEveryMap != onEveryMap {
		return fmt.Errorf("the accelerators that ran are %q", ran)
	}
	return nil
}

var methodNames = map[engine.Method]string{engine.Scan: "scan", engine.DC: "dc", engine.Auto: "auto"}

// indexFile builds an index and returns the bytes of its file.
func indexFile(d geom.Domain, opt build.Options) ([]byte, build.Report, error) {
	ix, report, err := build.Build(context.Background(), d, opt)
	if err != nil {
		return nil, report, fmt.Errorf("build: %w", err)
	}
	var file bytes.Buffer
	_, err = ix.Write(&file)
	return file.Bytes(), report, err
}

// budgetFor draws a budget for labels from the scene, so that a failure repeats. Half
// are the default, and the others label from nothing to all of a small map.
func budgetFor(sc scene) int64 {
	const doublings = 14
	return int64(1) << doublings >> (crc32.ChecksumIEEE([]byte(sc.String())) % (2 * doublings))
}

// isLarge gives half of the scenes the layout of a large map.
func isLarge(sc scene) bool { return crc32.ChecksumIEEE([]byte(sc.String()))>>16%2 == 0 }

// A setup holds the options under which a scene is tried.
type setup struct {
	repair.Options
	snap float64
}

// subjects takes the scene through an index file on each engine, and opens that
// with each method, in the order of engines.
func (s setup) subjects(sc scene) ([]subject, error) {
	s.Within, s.Threads = sc.within, 1
	var all []subject
	for _, e := range engines {
		file, report, err := indexFile(sc.domain, build.Options{Options: s.Options, Engine: e.engine, Budget: budgetFor(sc), Large: isLarge(sc)})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", e.name, err)
		}
		for _, method := range e.methods {
			name := e.name + "/" + methodNames[method.Method] + ", " + string(method.tuning)
			m, err := method.open(file)
			if err != nil {
				return nil, fmt.Errorf("%s: read: %w", name, err)
			}
			options := query.Options{Method: method.Method, Snap: s.snap}
			solver, err := m.Solver(options)
			if err != nil {
				return nil, fmt.Errorf("%s: open: %w", name, err)
			}
			all = append(all, subject{name, solver, options, report, method.tuning})
		}
	}
	return all, nil
}

// each returns the first error that check finds in a subject.
func (s setup) each(sc scene, check func(subject) error) error {
	all, err := s.subjects(sc)
	if err != nil {
		return err
	}
	for _, sub := range all {
		if err := cmp.Or(check(sub), sub.checkTuning()); err != nil {
			return fmt.Errorf("%s: %w", sub.name, err)
		}
	}
	return nil
}

// gives checks that every subject's table for the scene's points is want.
func (s setup) gives(sc scene, want []float64, tolerance float64) error {
	return s.each(sc, func(sub subject) error { return compare(sc.points, sub.table(sc.points), want, tolerance) })
}

// table answers all pairs of the points, in the oracle's order.
func (s subject) table(points []geom.Point) []float64 {
	table := make([]float64, len(points)*len(points))
	s.Distances(mapgen.AllPairs(points), table)
	return table
}

func agree(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance || math.IsNaN(got) && math.IsNaN(want)
}

// compare names the first pair on which two tables disagree.
func compare(points []geom.Point, got, want []float64, tolerance float64) error {
	for i := range want {
		if !agree(got[i], want[i], tolerance) {
			return fmt.Errorf("%v to %v is %v, want %v", points[i/len(points)], points[i%len(points)], got[i], want[i])
		}
	}
	return nil
}

// withOracle makes a property of a check against the scene's oracle. A map
// without free space has no index, so there is nothing to check on it.
func withOracle(check func(scene, *oracle.Space) error) property {
	return func(sc scene) error {
		space := oracle.New(sc.domain, sc.within...)
		if space.Empty() {
			return nil
		}
		return check(sc, space)
	}
}

// Free reports whether a point is free, or snaps to one that is.
func (s subject) Free(p geom.Point) bool { return s.Check(p) == nil }
