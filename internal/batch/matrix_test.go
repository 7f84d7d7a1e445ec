package batch

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"l1sp/internal/format/answers"
)

func (f fixture) matrix(t *testing.T, form answers.Form, sources string, targets *Input) outcome {
	t.Helper()
	return f.run(t, form, func(j *Job) error { return j.Matrix(input("s", sources), targets) })
}

func TestMatrixEqualsQuery(t *testing.T) {
	f := newFixture(t)
	sources, targets := f.sample(t, 1, 600, true), f.sample(t, 2, 120, true)
	var pairs strings.Builder
	for _, s := range lines(sources) {
		for _, t := range lines(targets) {
			pairs.WriteString(s + " " + t + "\n")
		}
	}
	got := f.matrix(t, answers.Text, sources, new(input("t", targets)))
	assert.Len(t, lines(got.out), 600)
	assertSameDistances(t, lines(f.query(t, answers.Text, QueryOptions{}, input("p", pairs.String())).out), strings.Fields(got.out))
}

func TestMatrixKeepsThePlaceOfAFaultyPoint(t *testing.T) {
	f := newFixture(t)
	got := f.matrix(t, answers.Text, "3 4\n5 5\n7 4\n1\n21 1\n", nil)
	assert.Equal(t, "0 nan 8 nan inf\nnan nan nan nan nan\n8 nan 0 nan inf\nnan nan nan nan nan\ninf nan inf nan 0\n", strings.ReplaceAll(got.out, "\t", " "))
	assert.Regexp(t, `^l1sp: s:2: the point \(5, 5\) .*\nl1sp: s:4: found 1 .*\n$`, got.log)

	got = f.matrix(t, answers.CSV, "id,x,y\na,3,4\nb,5,5\n", new(input("t", "y,x,id\n3,5,c\n4,7,d\n")))
	assert.Equal(t, `source,target,source_id,target_id,sx,sy,tx,ty,distance,status
1,1,a,c,3,4,5,3,nan,blocked
1,2,a,d,3,4,7,4,8,ok
2,1,b,c,5,5,5,3,nan,blocked
2,2,b,d,5,5,7,4,nan,blocked
`, got.out)
	assert.Regexp(t, `^l1sp: t:2: the target \(5, 3\) .*\nl1sp: s:3: the source \(5, 5\) .*\n$`, got.log)
	assert.Equal(t, 2, got.failed)

	assert.Equal(t, outcome{}, f.matrix(t, answers.Text, "", nil))
	assert.Contains(t, f.matrix(t, answers.Text, "1 1", new(input("t", ""))).err, "t: the file holds no points")
}
