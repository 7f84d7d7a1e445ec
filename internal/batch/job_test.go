package batch

import (
	"bytes"
	"io"
	"strconv"
	"strings"
	"testing"

	"l1sp"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/answers"
	"l1sp/internal/geom"
	"l1sp/internal/recast"
	"l1sp/internal/testkit/mapgen"
)

// A fixture is a room of 10 by 10 with a pillar from (4, 2) to (6, 8), and a
// closet from (20, 0) to (22, 2) that no path reaches.
type fixture struct {
	*l1sp.Index
	numbers *answers.Numbers
}

func newFixture(t *testing.T) fixture {
	rectangle := func(x0, y0, x1, y1 float64) l1sp.Ring {
		return recast.Points[l1sp.Point](mapgen.Rectangle(x0, y0, x1, y1))
	}
	ix, err := l1sp.Build(t.Context(), l1sp.Map{Polygons: []l1sp.Polygon{
		{rectangle(0, 0, 10, 10), rectangle(4, 2, 6, 8)},
		{rectangle(20, 0, 22, 2)},
	}}, l1sp.BuildOptions{Threads: 1})
	require.NoError(t, err)
	return fixture{ix, NumbersFor(ix.Info())}
}

func input(name, text string) Input {
	return Input{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
}

// An outcome is all that a job shows.
type outcome struct {
	out, log, err string
	failed        int
}

// run runs a job with several counts of threads, which must all agree.
func (f fixture) run(t *testing.T, form answers.Form, job func(*Job) error) (first outcome) {
	t.Helper()
	for _, threads := range []int{1, 2, 5} {
		var out, log bytes.Buffer
		j := &Job{Index: f.Index, Out: &out, Form: form, Numbers: f.numbers, Threads: threads, Log: NewLog(&log)}
		var got outcome
		if err := job(j); err != nil {
			got.err = err.Error()
		}
		j.Log.Close()
		got.out, got.log, got.failed = out.String(), log.String(), j.Log.Failed()
		if threads == 1 {
			first = got
		}
		require.True(t, first == got, "%d threads differ from one", threads)
	}
	return first
}

func (f fixture) query(t *testing.T, form answers.Form, opt QueryOptions, inputs ...Input) outcome {
	t.Helper()
	return f.run(t, form, func(j *Job) error {
		_, err := j.Query(inputs, nil, opt)
		return err
	})
}

func (f fixture) sample(t *testing.T, seed uint64, n int64, single bool) string {
	return f.run(t, answers.Text, func(j *Job) error {
		return j.Sample(seed, n, single)
	}).out
}

func lines(s string) []string { return strings.Split(strings.TrimSuffix(s, "\n"), "\n") }

func TestSamplesAreFreeAndRepeatable(t *testing.T) {
	f := newFixture(t)
	pairs := f.sample(t, 1, 5000, false)
	got := f.query(t, answers.Text, QueryOptions{}, input("p", pairs))
	assert.Len(t, lines(got.out), 5000)
	assert.Zero(t, got.failed)
	assert.NotEqual(t, pairs, f.sample(t, 2, 5000, false))
	assert.Empty(t, f.sample(t, 1, 0, false))
}

func TestReadPairs(t *testing.T) {
	var text bytes.Buffer
	log := NewLog(&text)
	rows, err := (&Job{Log: log}).ReadPairs(input("p", "id,sx,sy,tx,ty\n"+strings.Repeat("a,1,2,3,4\n", 20_000)+"#1,1,2,3,4\nb,1,2\nc,5,6,7,8"), 20_002)
	require.NoError(t, err)
	assert.Equal(t, []string{"id"}, rows.Columns)
	require.Len(t, rows.List, 20_002)
	assert.Equal(t, Row{Pair: geom.Pair{S: geom.Point{X: 1, Y: 2}, T: geom.Point{X: 3, Y: 4}}, Line: 2, Fields: [][]byte{[]byte("a")}}, rows.List[0])
	assert.Error(t, rows.List[20_000].Fault)
	assert.Equal(t, 20_004, rows.List[20_001].Line)
	assert.Regexp(t, `^l1sp: p:20002: .*comment.*\nl1sp: p:20003: found 3 .*\n$`, text.String())
	assert.Equal(t, 1, log.Failed())
}

// assertSameDistances allows the last printed digit to differ, as it may where
// two sums of the same lengths round apart.
func assertSameDistances(t *testing.T, want, got []string) {
	t.Helper()
	require.Equal(t, len(want), len(got))
	for i := range want {
		if want[i] != got[i] {
			a, _ := strconv.ParseFloat(want[i], 64)
			b, _ := strconv.ParseFloat(got[i], 64)
			require.InDelta(t, a, b, 1.01e-8, "entry %d", i)
		}
	}
}
