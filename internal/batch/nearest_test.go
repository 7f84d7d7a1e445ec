package batch

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/answers"
)

func (f fixture) nearest(t *testing.T, form answers.Form, sites, points string, k int) outcome {
	t.Helper()
	return f.run(t, form, func(j *Job) error { return j.Nearest(input("s", sites), input("p", points), k, QueryOptions{}) })
}

func TestNearestEqualsMatrix(t *testing.T) {
	f := newFixture(t)
	sites, points := f.sample(t, 1, 100, true), f.sample(t, 2, 1000, true)
	rows := lines(f.matrix(t, answers.Text, points, new(input("s", sites))).out)
	got := lines(f.nearest(t, answers.Text, sites, points, 1).out)
	require.Len(t, got, len(rows))
	for i, row := range rows {
		var distances []float64
		for word := range strings.FieldsSeq(row) {
			d, _ := strconv.ParseFloat(word, 64)
			distances = append(distances, d)
		}
		best := slices.Index(distances, slices.Min(distances))
		assertSameDistances(t, []string{strconv.Itoa(best + 1), strings.Fields(row)[best]}, strings.Fields(got[i]))
	}
}

func TestNearestWithTooFewSites(t *testing.T) {
	f := newFixture(t)
	const sites, points = "name,x,y\nfar,7,4\nin,5,5\nnear,1,4\n", "id,x,y\na,3,4\nb,21,1\nc,5,5\nd,?,1\n"
	got := f.nearest(t, answers.Text, sites, points, 4)
	assert.Equal(t, "3 2 1 8 0 inf 0 inf\n0 inf 0 inf 0 inf 0 inf\n0 nan 0 nan 0 nan 0 nan\n0 nan 0 nan 0 nan 0 nan\n", strings.ReplaceAll(got.out, "\t", " "))
	assert.Regexp(t, `^l1sp: s:3: the site \(5, 5\) .*\nl1sp: p:4: the point \(5, 5\) .*\nl1sp: p:5: "\?" .*\n$`, got.log)
	assert.Equal(t, 3, got.failed)

	assert.Equal(t, `id,x,y,rank,site,site_x,site_y,site_name,distance,status
a,3,4,1,3,1,4,near,2,ok
a,3,4,2,1,7,4,far,8,ok
b,21,1,,,,,,inf,unreachable
c,5,5,,,,,,nan,blocked
d,,,,,,,,nan,unreadable
`, f.nearest(t, answers.CSV, sites, points, 4).out)
	assert.Contains(t, f.nearest(t, answers.Text, "x,y\n", points, 1).err, "s: the file holds no points")
}
