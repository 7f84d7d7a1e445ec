package maps

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/geom"
)

// selecting reads a file with filters that stand apart by spaces.
func selecting(t *testing.T, where, block, open, in string) (result, *Selection, error) {
	t.Helper()
	s, err := NewSelection(Filters{Where: strings.Fields(where), Block: strings.Fields(block), Open: strings.Fields(open)})
	require.NoError(t, err)
	f, err := readWith(Options{Selection: s, Lines: true}, expand(in))
	return f, s, err
}

func TestValuesMatchWhateverTheirType(t *testing.T) {
	for _, tc := range []struct {
		value, filter string
		matches       bool
	}{
		{`0`, "k=0", true},
		{`"0"`, "k=0", true},
		{`0.0`, "k=0", true},
		{`1`, "k=0,1.0", true},
		{`-1e0`, "k=-1", true},
		{`true`, "k=1", true},
		{`1`, "k=True", true},
		{`false`, "k=true", false},
		{`"01"`, "k=1", false},
		{`"1.10"`, "k=1.1", false},
		{`9007199254740993`, "k=9007199254740992", false},
		{`"w\u00e4ll"`, "k=wäll", true},
		{`"a,b"`, `k="a,b"`, true},
		{`"a=b"`, "k=a=b", true},
		{`"Wall"`, "k=wall", false},
		{`"wall"`, "k==wall", true},
		{`[0,1]`, "k=1", true},
		{`[0,1]`, "k!=1", false},
		{`"0;1"`, "k=1", true},
		{`"0; 1"`, "k=1.0", true},
		{`"0;1"`, "k=0;1", true},
		{`"0;1"`, "k!=0", false},
		{`"0;10"`, "k=1", false},
		{`"wall;"`, "k=", false},
		{`["a;b","c"]`, "k=b", true},
		{`"0-3"`, "k=1", false},
		{`null`, "k=", true},
		{`null`, "k!=wall", true},
		{`"wall"`, "k!=wall,desk", false},
	} {
		f, _, err := selecting(t, "", tc.filter, "", `{"geometry":`+polygonA+`,"properties":{"k":`+tc.value+`},"type":"Feature"}`)
		require.NoError(t, err, tc)
		assert.Equal(t, tc.matches, len(f.Blocked) == 1, tc)
	}
}

func featureOf(properties, geometry string) string {
	return `{"type":"Feature","properties":{` + properties + `},"geometry":` + geometry + `}`
}

const lineA = `{"type":"LineString","coordinates":$A}`

// plans hold the same features: a floor, a wall as a polygon and as a line, a door,
// a sign, and a floor upstairs.
var plans = []string{
	collection(strings.Join([]string{
		featureOf(`"level":0`, polygonA),
		featureOf(`"level":0,"kind":"wall"`, polygonB),
		featureOf(`"level":"0","kind":"wall"`, lineA),
		featureOf(`"kind":"door","level":0`, polygonB),
		featureOf(`"level":1,"kind":"sign"`, point),
		featureOf(`"level":1,"kind":null`, polygonB),
	}, ",")),
	"Plan of the house;;\n\nlevel;outline;kind\n0;POLYGON (@A)\n0.0;POLYGON (@B);wall\n0;LINESTRING @A; wall\n" +
		"0;POLYGON (@B);\"door\"\n1;POINT (1 2);sign\n1;POLYGON (@B);\n",
}

func TestFiltersSortFeatures(t *testing.T) {
	for _, plan := range plans {
		f, s, err := selecting(t, "level=0", "kind!=", "kind=door", plan)
		require.NoError(t, err)
		assert.Equal(t, a, sketch(f.Polygons))
		assert.Equal(t, b, sketch(f.Blocked))
		assert.Equal(t, b, sketch(f.Opened))
		assert.Equal(t, a, sketch([]geom.Polygon{{Rings: f.BlockedLines}}))
		assert.Empty(t, f.Warnings, "the sign is on another level")
		warnings, err := s.Check()
		assert.NoError(t, err)
		assert.Empty(t, warnings)

		f, _, err = selecting(t, "level=0,1 kind!=wall kind!=door", "", "", plan)
		require.NoError(t, err)
		assert.Equal(t, both, sketch(f.Polygons))
		assert.Len(t, f.Warnings, 1)
	}
}

func TestFiltersThatFindNothingAreReported(t *testing.T) {
	for _, plan := range plans {
		_, s, err := selecting(t, "levle=0", "", "", plan)
		require.NoError(t, err)
		_, err = s.Check()
		assert.EqualError(t, err, `the key "levle" is unknown; the keys are "level", "kind"`)

		_, s, err = selecting(t, "level=0", "kind=rack kind=wall,dsek", "kind=sign", plan)
		require.NoError(t, err)
		warnings, err := s.Check()
		require.NoError(t, err)
		require.Len(t, warnings, 3)
		assert.ErrorContains(t, warnings[0], `no feature matches kind=rack; the values of "kind" are "wall", "door", "sign"`)
		assert.ErrorContains(t, warnings[1], `no feature has the value "dsek"`)
		assert.ErrorContains(t, warnings[2], "no feature that is kept matches kind=sign")
	}
	_, s, err := selecting(t, "level=0", "", "", "POLYGON (@A)")
	require.NoError(t, err)
	_, err = s.Check()
	assert.ErrorContains(t, err, "the map has no properties")
}

func TestANearMissIsReported(t *testing.T) {
	_, s, err := selecting(t, "", "kind=wall", "", "kind,WKT\nwall,POLYGON (@A)\nWall.,POLYGON (@B)\nwallet,POLYGON (@B)\n")
	require.NoError(t, err)
	warnings, err := s.Check()
	require.NoError(t, err)
	require.Len(t, warnings, 1)
	assert.ErrorContains(t, warnings[0], `kind=wall does not list "Wall.", though`)
}

func TestAShiftedRowIsRefusedUnderFilters(t *testing.T) {
	_, _, err := selecting(t, "kind=floor", "", "", "name,kind,WKT\nhall,floor,POLYGON (@A)\nshed, old,floor,POLYGON (@B)\n")
	assert.ErrorContains(t, err, "f:3:1: the row does not fit the header")
}

func TestBadFilters(t *testing.T) {
	for _, filter := range []string{"", "kind", "=wall", "!=wall", "level>=1", `kind="wall`} {
		assert.Error(t, CheckFilter(filter), filter)
	}
}

func TestLines(t *testing.T) {
	for _, in := range []string{
		"MULTILINESTRING Z ((0 0 1, 9 0 1, 0 9 1), EMPTY) LINESTRING EMPTY GEOMETRYCOLLECTION (LINESTRING @B)",
		`{"coordinates":[$A,$B],"type":"MultiLineString"}`,
		"middle,axis\nPOINT (1 1),LINESTRING @A\nPOINT (1 1),LINESTRING @B\n",
	} {
		f, err := readWith(Options{Blocks: true, Lines: true}, expand(in))
		require.NoError(t, err, in)
		assert.Equal(t, a+" / "+b, sketch([]geom.Polygon{{Rings: f.BlockedLines}}), in)

		_, err = readWith(Options{Blocks: true, NeedsLines: true}, expand(in))
		assert.ErrorIs(t, err, ErrNeedsWidth, in)
		_, err = readWith(Options{Lines: true}, expand(in))
		assert.ErrorIs(t, err, ErrSkippedLines, in)
	}
}

func FuzzSelection(f *testing.F) {
	for _, plan := range plans {
		f.Add(expand(plan))
	}
	f.Fuzz(func(t *testing.T, in string) {
		if _, _, err := selecting(t, "level=0", "kind=wall", "kind=door", in); err != nil {
			require.Regexp(t, errorForm, err.Error())
		}
	})
}
