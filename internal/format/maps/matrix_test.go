package maps

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/grids"
	"l1sp/internal/space/grid"
)

// cellsOf draws a grid with "." and "#", and a slash between its rows.
func cellsOf(g *grid.Grid) string {
	var s strings.Builder
	for i, free := range g.Free {
		if i > 0 && i%g.Width == 0 {
			s.WriteByte('/')
		}
		if free {
			s.WriteByte('.')
		} else {
			s.WriteByte('#')
		}
	}
	return s.String()
}

const gap = "..#../.##../....."

var goodMatrices = []good{
	{"[[0,0,1,0,0],\n [0,1,1,0,0],\n [0,0,0,0,0]]\n", gap, ""},
	{"[ [false,false,true,0,0], [0.0,null,-1,0,0], [0,0,0,0,-0.0] ]", gap, ""},
	{"[[0. 0. 1. 0. 0.]\n [0. 1. 1. 0. 0.]\n [0. 0. 0. 0. 0.]]", gap, ""},
	{`["00100","01100","00000"]`, gap, ""},
	{`["..#..", " ## E", "S...."]`, gap, ""},
	{`[[".",".","#",".","."],[".","#","#",".","."],[".",".",".",".","."]]`, gap, ""},
	{"0,0,1,0,0\n0,1,1,0,0\n0,0,0,0,0", gap, ""},
	{"0, 0, 1, 0, 0,\n0, 1, 1, 0, 0,\n0, 0, 0, 0, 0\n", gap, ""},
	{"sep=;\n0;0;1;0;0;;\n;;;;;;\n0,0;0,5e1;1,0;0;0;;\n\"0\";0;0;0;0;;\n", gap, ""},
	{"\t0\t0\t100\t0\t0\n\t0\t\u22121\t100\t0\t0\n\n\t0\t0\t0\t0\t0\n", gap, ""},
	{"# saved by numpy\n0.000e+00 0.000e+00 1.000e+00 0 0\n  0  nan  1\t0 0\n0 0 0 0 0 \n", gap, ""},
	{"False,False,True,False,False\nFALSE,TRUE,TRUE,FALSE,FALSE\n0,0,0,0,0\n", gap, ""},
	{"00100\n01900 \n\n00000\n", gap, ""},
	{"0 0 1\n0 1 1\n", "..#/.##", ""},
	{"0\n1\n0\n", "./#/.", ""},
	// The first row is the header of a point in WKB, and as long as one.
	{"0101" + strings.Repeat("0", 38), ".#.#" + strings.Repeat(".", 38), ""},

	{",0,1,2,3,4\n0,0,0,1,0,0\n1,0,1,1,0,0\n2,0,0,0,0,0\n", gap, "f:2:1: row 0 of the matrix is on this line"},
	{"0,1,2,3,4\n0,0,1,0,0\n0,1,1,0,0\n0,0,0,0,0\n", gap, "f:2:1: row 0 of the matrix"},
	{"\"\",\"V1\",\"V2\",\"V3\",\"V4\",\"V5\"\n\"1\",0,0,1,0,0\n\"2\",0,1,1,0,0\n\"3\",0,0,0,0,0\n", gap, "f:2:1: row 0 of the matrix"},
	{"\"V1\" \"V2\" \"V3\"\n\"1\" 0 0 1\n\"2\" 0 1 1\n", "..#/.##", "f:2:1: row 0 of the matrix"},
	{"Hall 2\n;A;B;C;D;E\nback;0;0;1;0;0\nmiddle;0;1;1;0;0\nfront;0;0;0;0;0\n", gap, "f:3:1: row 0 of the matrix"},
	{"3 5\n00100\n01100\n00000\n", gap, "f:2:1: row 0 of the matrix"},

	{"  #  \n ## E\nS\n", gap, ""},
	{"\n..#..\n.##..  \n.....\n\n", gap, ""},
	{"..█..\n.██..\n.....", gap, ""},
	{"###\n#1#\n\n###", "###/#.#/.../###", ""},
	{"  #  \n ##  \n     \n", gap, ""},
	{"   \n # \n   ", ".../.#./...", ""},
	{" \n### \n# # \n### \n \n", "###/#.#/###", ""},
	{"..#.. \n.##.. \n..... \n", gap, ""},
	{"# #\n# #\n", "#.#/#.#", ""},
	{".,.,#,.,.\n,#,#,,\n.,.,.,.,.\n", gap, ""},
	{"...\n...\n", ".../...", ""},
	{"# the first level\n3 5\n..#..\n.##..\n.....\n", gap, "f:3:1: row 0 of the maze"},
	{". . # . .\n. # # . .\n. . . . .\n", gap, ""},
	{"  .  .  #  .  .\n  .  #  #  .  .\n  S  .  .  .  E \n", gap, ""},
	{" . . # . .\n . # #\n . . . . .\n", gap, ""},
	{"# # # #\n# S   #\n# #   #\n", "####/#..#/##.#", "f:1:1: every other column of the maze is blank"},
	{"S,,,,\n#,#,#,,\nE,,,,\n", "...../###../.....", ""},
	{"\t\t#\t\t\n\t#\t#\t\t\n\t\t\t\t\n", gap, ""},
	{"||#||\n|#|#||\n||||\n", gap, ""},
	{"sep=;\n;;1;;\n;1;1;;\n;;;;\n", gap, ""},
	{",,1,,\n  \n,1,1,,\n\n,,,,\n", gap, ""},
	{",,X,,\n,x,X,,E\n,,,,\n", gap, ""},
	{".,.,#,.,.,,\n.,#,#,.,.,,\n.,.,.,.,.,,\n,,,,,,\n", gap, ""},
	{"#,,#,\n#,,#,\n", "#.#/#.#", ""},
	{"Hall,,,,\n,,,,\n,,#,,\n,#,#,,\n,,,,\n", gap, "f:3:1: row 0 of the maze"},
	{",0,1,2,3,4\n0,,,#,,\n1,,#,#,,\n2,,,,,\n", gap, "f:2:1: row 0 of the maze"},

	{"array([[0, 0, 1, 0, 0],\n       [0, 1, 1, 0, 0],\n       [0, 0, 0, 0, 0]], shape=(3, 5), dtype=uint8)\n", gap, ""},
	{"Out[3]: tensor([[0., 0., 1., 0., 0.], [0., 1., 1., 0., 0.], [0., 0., 0., 0., 0.]])", gap, ""},
	{"grid = np.array([[np.int64(0), np.True_, 0], [0, 0, 0]] )", ".#./...", ""},
	{"array([['.', '.', '#'],\n       ['.', '#', '#']], dtype='<U1')", "..#/.##", ""},
	{"[['.' '.' '#']\n ['.' '#' '#']]", "..#/.##", ""},
	{"0,0,0,1,1\n0,1,1,0,-2147483648\n", "...##/.##.#", "f: the cells of value -2147483648 are blocked; if that is tile 0"},
	{"#####\nXXXXX\nXXXXX\n.....\n", "#####/...../...../.....", `f: the maze may have walls of another character: the 10 cells marked "X"`},
}

var badMatrices = []bad{
	{"0 0\n10 0\n10 10\n", "f: the numbers can be read in two ways: as a matrix of 2 columns and 3 rows, or as a list of points"},
	{"x,y\n0,0\n1,0\n1,1\n", "f: the numbers can be read in two ways"},
	{"0 0 3 4\n1 1 0 0\n", "f: the numbers can be read in two ways"},
	{"7,0.5,0.5,3,4\n8,1,1,0,0\n", "f: the numbers can be read in two ways"},
	{"0,0,1,0,0\n0,1,0,0\n", "f:2:1: the row has 4 cells, but the first has 5"},
	{"00100\n100\n", "f:2:1: the row has 3 cells, but the first has 5"},
	{"00100\n0x100\n", `f:2:2: found "x100" in a row of digits`},
	{"n/a,0,1,0,0\n0,0,1,0,0\n", `f:1:1: found "n/a", want a number`},
	{"0,0,#REF!,0,0\n0,0,1,0,0\n", `f:1:5: found "#REF!", want a number`},
	{"0,0,1,0,0\n#N/A,0,1,0,0\n", `f:2:1: found "#N/A", want a number`},
	{"0O100\n00100\n", `f:1:2: found "O100" in a row of digits`},
	{"0,0,1,0,0\n0,,1,0,0\n", "f:2:3: the field is empty"},
	{"0,0,1,0,0\n0,O,1,0,0\n", `f:2:3: found "O", want a number`},
	{",0,0,1,0,0\n,0,0,1,0,0\n1,0,0,1,0,0\n", "f:3:1: the row starts before the first row does"},
	{"1,1,1,1,1\n1,2,2,1,1\n", "f: the grid has no free cell: its values are 1, 2, and free would be 0"},
	{"[[0,0,1],[0,1]]", "f:1:10: the row has 2 cells, but the first has 3"},
	{"[[0,0,1],[0,,1]]", `f:1:13: found ",", want a number`},
	{"[[0,0,1],[0,1,[1]]]", `f:1:15: found "[", want a number`},
	{"[[0,0,1],0]", `f:1:10: found "0", want a row`},
	{"[[0,0,1],[0,1,1]", "f:1:17: the matrix is not closed"},
	{"[[0,0,1]] x", "f:1:11: text follows the end of the matrix"},
	{"[[0 0 ... 0 0]]", `f:1:7: found "...", want a number`},
	{"####\n####\n", "f:1:1: the grid has no free cell"},
	{"#####\n#\t.#\n#####\n", "f:2:2: a tab has no fixed width"},
	{"+--+\n|  |\n+--+\n", `f:1:1: this seems to be a maze without "#"`},
}

func TestMatricesAndMazes(t *testing.T) {
	for _, tc := range goodMatrices {
		f, err := read(tc.in)
		if !assert.NoError(t, err, tc.in) || !assert.NotNil(t, f.Grid, tc.in) {
			continue
		}
		assert.Equal(t, tc.want, cellsOf(f.Grid), tc.in)
		if tc.warning == "" {
			assert.Empty(t, f.Warnings, tc.in)
		} else if assert.Len(t, f.Warnings, 1, tc.in) {
			assertPrefix(t, tc.warning, f.Warnings[0], tc.in)
		}
	}
	checkBad(t, badMatrices)
}

func TestFreeValues(t *testing.T) {
	for _, tc := range []struct{ in, free, want string }{
		{"-1,-1,17\n-1,4,0\n", "-1,4", "..#/..#"},
		{"[[1.0,0],[0,1]]", "1", ".#/#."},
		{"112\n201\n", "1,2", ".../.#."},
		{"nan 0 1\n0 0 1\n", "nan", ".##/###"},
		{"+-+\n| S\n+-+\n", " ,S", "###/#../###"},
		{"..@\nT..\n", ".", "..#/#.."},
		{"floor;rack\naisle;floor\n", "floor,aisle", ".#/.."},
		{"floor rack\naisle floor\n", "floor,aisle", ".#/.."},
		{". @ .\n. . .\n", ".", ".#./..."},
		{",rack,\n,,\n", " ", ".#./..."},
		{"type octile\nheight 1\nwidth 3\nmap\n.WS\n", ".,W", "..#"},
		{"P2 3 1 255 254 205 0", "205", "#.#"},
	} {
		f, err := readWith(Options{Free: strings.Split(tc.free, ",")}, tc.in)
		require.NoError(t, err, tc.in)
		assert.Equal(t, tc.want, cellsOf(f.Grid), tc.in)
		assert.Empty(t, f.Warnings, tc.in)
	}
	f, err := readWith(Options{Free: []string{"0", "5"}}, "0 1 2\n")
	require.NoError(t, err)
	assert.Equal(t, []string{"f: no cell has the free value 5; the values are 0, 1, 2"}, f.Warnings)
}

func TestWordsInAPlan(t *testing.T) {
	for in, warnings := range map[string]int{"Start,,#\n,#,#\n": 1, ",,wall\n,wall,wall\n": 0, ",,X\n,R,R\n": 1} {
		f, err := readWith(Options{IsGrid: true}, in)
		require.NoError(t, err, in)
		assert.Equal(t, "..#/.##", cellsOf(f.Grid), in)
		assert.Len(t, f.Warnings, warnings, in)
	}
	_, err := readWith(Options{IsGrid: true}, ",,#\n,#REF!,#\n")
	assert.ErrorIs(t, err, ErrUnknownCells)
}

func TestFlippedTilesAreTheirTiles(t *testing.T) {
	f, err := readWith(Options{Free: []string{"3"}}, "3,2147483651,-1610612733,2147483653,-1\n")
	require.NoError(t, err)
	assert.Equal(t, "...##", cellsOf(f.Grid))
	assert.Len(t, f.Warnings, 1)
}

func TestAnOptionDecidesBetweenMatrixAndPoints(t *testing.T) {
	for _, in := range []string{"0 0\n10 0\n10 10\n", "[[0,0],[10,0],[10,10]]"} {
		_, err := read(in)
		require.ErrorIs(t, err, grids.ErrAmbiguous)
		f, err := readWith(Options{IsGrid: true}, in)
		require.NoError(t, err)
		assert.Equal(t, "../#./##", cellsOf(f.Grid))
	}
}

func FuzzMatrix(f *testing.F) { fuzz(f, goodMatrices, badMatrices) }
