package batch

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
	"l1sp/internal/format/answers"
)

// banks returns the fixture of a river with no bridge. The west bank is the larger, and has a building from 70 to 85.
func banks(t *testing.T, opt l1sp.QueryOptions) func(job func(*Job) error) outcome {
	box := func(x0, y0, x1, y1 float64) l1sp.Polygon {
		return l1sp.Polygon{{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}}
	}
	town := l1sp.Map{Polygons: []l1sp.Polygon{box(0, 0, 200, 100)}, Blocked: []l1sp.Polygon{box(90, -1, 120, 101), box(70, 40, 85, 60)}}
	built, err := l1sp.Build(t.Context(), town, l1sp.BuildOptions{})
	require.NoError(t, err)
	ix, err := built.With(opt)
	require.NoError(t, err)
	f := fixture{Index: ix, numbers: NumbersFor(ix.Info())}
	return func(job func(*Job) error) outcome {
		return f.run(t, answers.Text, func(j *Job) error {
			j.Options = opt
			return job(j)
		})
	}
}

func TestOneWarningCountsThePointsThatPassOver(t *testing.T) {
	run, shops := banks(t, l1sp.QueryOptions{Snap: 60}), input("shops", "10 10\n84 50\n")
	for name, tc := range map[string]struct {
		job       func(*Job) error
		out, warn string
	}{
		"query": {func(j *Job) error {
			_, err := j.Query([]Input{input("pairs", "88 50 84 50\n"+strings.Repeat("125 50 84 50\n", 30_000))}, nil, QueryOptions{})
			return err
		}, "3\n5\n", "pairs:2: 30000 points, of which (84, 50) is the first, passed over"},
		"nearest": {func(j *Job) error { return j.Nearest(shops, input("homes", "125 50\n126 50\n"), 1, QueryOptions{}) }, "2\t5\n", "shops:2: the point (84, 50) passed over"},
		"matrix":  {func(j *Job) error { return j.Matrix(shops, new(input("homes", "125 50\n"))) }, "inf\n5\n", "shops:2: the point (84, 50) passed over"},
		"tour":    {func(j *Job) error { return j.Tour(input("stops", "125 50\n84 50\n"), TourOptions{}) }, "10\t", "stops:2: the point (84, 50) passed over"},
		"reach":   {func(j *Job) error { return j.Reach(context.Background(), shops, []float64{1}, false) }, "1\t4\t", "shops:2: the point (84, 50) passed over"},
	} {
		got := run(tc.job)
		assert.True(t, strings.HasPrefix(got.out, tc.out), "%s: %.40s", name, got.out)
		assert.Contains(t, got.log, tc.warn, name)
		assert.Len(t, lines(got.log), 1, name)
		assert.Zero(t, got.failed, name)
	}
}

func TestSnappingToTheMainPartAndOfSitesAlone(t *testing.T) {
	nearest := func(j *Job) error {
		return j.Nearest(input("shop", "84 50\n"), input("homes", "125 50\n88 50\n72 50\n"), 1, QueryOptions{})
	}
	got := banks(t, l1sp.QueryOptions{Snap: 60, SnapTo: l1sp.SnapToMain})(nearest)
	assert.Equal(t, outcome{out: "0\tinf\n1\t3\n1\t35\n"}, got)
	got = banks(t, l1sp.QueryOptions{SnapSites: 3})(nearest)
	assert.Equal(t, "0\tinf\n1\t3\n0\tnan\n", got.out)
	assert.Contains(t, got.log, "homes:3: the point (72, 50) is not in free space")
}

func TestATourNamesItsStopsThatAreCutOff(t *testing.T) {
	got := banks(t, l1sp.QueryOptions{Snap: 2})(func(j *Job) error {
		return j.Tour(input("stops", "150 50\n1 1\n84 50\n2 2\n160 60\n"), TourOptions{})
	})
	assert.Equal(t, "inf\n", got.out)
	require.Len(t, lines(got.log), 2)
	assert.Contains(t, got.log, "stops:1: the stop (150, 50) is cut off")
	assert.Contains(t, got.log, "stops:5: the stop (160, 60) is cut off")
}
