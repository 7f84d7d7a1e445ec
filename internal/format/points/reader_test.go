package points

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

// A result is all that a file gives.
type result struct {
	rows    []string // "1 2 3 4" or "nan", then "|field" for each other column
	lines   []int
	columns []string
	faults  []string
	notes   []string
	err     error
}

func readFrom(src io.Reader, kind Kind, chunkSize int) result {
	return readWith("f", src, Options{Kind: kind}, chunkSize)
}

func readWith(name string, src io.Reader, opt Options, chunkSize int) (got result) {
	kind := opt.Kind
	opt.Carry = true
	r, err := NewReader(name, src, opt)
	if err != nil {
		return result{err: err}
	}
	defer r.Close()
	got.columns = r.Columns()
	var c Chunk
	var b Batch
	var noted Topic
	for first := r.FirstLine(); ; first += c.Lines() {
		if err := r.Next(&c, chunkSize); err != nil {
			if !errors.Is(err, io.EOF) {
				got.err = err
			}
			return got
		}
		for !c.Done() {
			got.err = c.Parse(&b)
			start := len(got.rows)
			for i, p := range b.Rows {
				numbers := []float64{p.S.X, p.S.Y, p.T.X, p.T.Y}[:kind.numbers()]
				got.rows, got.lines = append(got.rows, strings.Trim(fmt.Sprint(numbers), "[]")), append(got.lines, first+b.Line(i))
			}
			for i, storeys := range b.Storeys {
				got.rows[start+i] += fmt.Sprint(" on ", storeys[:kind.points()])
			}
			for _, f := range b.Faults {
				got.rows[start+f.Row], got.faults = "nan", append(got.faults, fmt.Sprintf("%d: %v", first+f.Line, f.Err))
			}
			for _, n := range b.Notes {
				if n.Once&noted == 0 {
					noted |= n.Once
					got.notes = append(got.notes, fmt.Sprintf("%d: %v", first+n.Line, n.Err))
				}
			}
			for i := range b.Rows {
				for _, field := range b.Fields(i) {
					got.rows[start+i] += "|" + string(field)
				}
			}
			if got.err != nil {
				return got
			}
		}
	}
}

// read reads a file in several ways, which must all agree.
func read(t *testing.T, file string, kind Kind) result {
	t.Helper()
	return readAs(t, file, Options{Kind: kind})
}

func readAs(t *testing.T, file string, opt Options) result {
	t.Helper()
	got := readWith("f", strings.NewReader(file), opt, 1<<16)
	require.Equal(t, got, readWith("f", strings.NewReader(file), opt, 20), "small chunks of %q", file)
	require.Equal(t, got, readWith("f", iotest.OneByteReader(strings.NewReader(file)), opt, 1<<16), "small reads of %q", file)
	return got
}

type fileCase struct{ file, want string }

// checkFiles takes the rows that each file should give, with " / " between them.
func checkFiles(t *testing.T, kind Kind, cases []fileCase) {
	t.Helper()
	checkFilesAs(t, Options{Kind: kind}, cases)
}

func checkFilesAs(t *testing.T, opt Options, cases []fileCase) {
	t.Helper()
	for _, tc := range cases {
		got := readAs(t, tc.file, opt)
		assert.NoError(t, got.err, "%q", tc.file)
		assert.Equal(t, tc.want, strings.Join(got.rows, " / "), "%q: %v", tc.file, got.faults)
	}
}

func TestLineEndsAndNumbers(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		lines := []string{"Title", "", "1 2 3 4", "# note", ",,,", "oops", "5 6 7 8", "", "9 9 9 9"}
		got := read(t, strings.Join(lines, end), Pairs)
		assert.Equal(t, []string{"1 2 3 4", "nan", "5 6 7 8", "9 9 9 9"}, got.rows)
		assert.Equal(t, []int{3, 6, 7, 9}, got.lines)
	}
	assert.Equal(t, result{}, read(t, "", Pairs))
}

func TestQuotedLineEnds(t *testing.T) {
	got := read(t, "id,sx,sy,tx,ty\r\n\"a\r\n\"\"b\"\", c\",1,2,3,4\r\n\"stray,1,2,3,4\r\n\"d\",5,6,7,8\r\n# \",\"\r\ne,1,1,1,1", Pairs)
	assert.Equal(t, []string{"1 2 3 4|a\r\n\"b\", c", "nan|", "5 6 7 8|d", "1 1 1 1|e"}, got.rows)
	assert.Equal(t, []int{2, 4, 5, 7}, got.lines)
}

func TestStrayQuoteSpoilsOneLine(t *testing.T) {
	const n = 2 * MaxLine / 10
	got := readFrom(strings.NewReader("id,x,y\n\"a,1,2\n"+strings.Repeat("bbbbb,3,4\n", n)+"c\",5,6\n"), Points, 1<<16)
	require.NoError(t, got.err)
	assert.Len(t, got.faults, 1)
	assert.Equal(t, n+2, len(got.rows))
}

func TestEncodings(t *testing.T) {
	const file = "nimi;x;y\nTöölö;1,5;2\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(file)
	require.NoError(t, err)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, file)
	require.NoError(t, w.Close())
	for _, file := range []string{file, "\ufeff" + file, utf16, packed.String(), strings.ReplaceAll(file, "ö", "\xf6")} {
		checkFiles(t, Points, []fileCase{{file, "1.5 2|Töölö"}})
	}
}

type endless byte

func (e endless) Read(b []byte) (int, error) {
	for i := range b {
		b[i] = byte(e)
	}
	return len(b), nil
}

func TestLongLine(t *testing.T) {
	got := readFrom(io.MultiReader(strings.NewReader("1 2 3 4\n"), endless('7')), Pairs, 1<<16)
	assert.Equal(t, []string{"1 2 3 4"}, got.rows)
	assert.ErrorIs(t, got.err, errLongLine)
	assert.ErrorIs(t, readFrom(endless('7'), Pairs, 1<<16).err, errLongLine)

	longest := "1 2 3" + strings.Repeat(" ", MaxLine-6) + "4\n"
	assert.Len(t, readFrom(strings.NewReader(longest+longest), Pairs, 1<<16).rows, 2)
	assert.ErrorIs(t, readFrom(strings.NewReader(longest+" "+longest), Pairs, 1<<16).err, errLongLine)
}

func TestReadErrorDoesNotCompleteALine(t *testing.T) {
	got := readFrom(io.MultiReader(strings.NewReader("1 2 3 4\n1 2 3 4"), iotest.ErrReader(io.ErrUnexpectedEOF)), Pairs, 1<<16)
	assert.Len(t, got.rows, 1)
	assert.ErrorIs(t, got.err, io.ErrUnexpectedEOF)
}

func TestSoundRowsAllocateNothing(t *testing.T) {
	for _, tc := range []struct{ header, row string }{
		{"", "1.5 2 3 0.30000000000000004\n"},
		{"", "(1.5, 2) (3, 4)\n"},
		{"id,sx,sy,tx,ty\n", "\"a, b\",1.5,2,3,4\n"},
		{"id;sx;sy;tx;ty\n", "a;1,5;2;3;4\n"},
		{"version 1\n", "0\ta.map\t9\t9\t1\t2\t3\t4\t5.2\n"},
	} {
		r, err := NewReader("f", strings.NewReader(tc.header+strings.Repeat(tc.row, 10_000)), Options{Carry: true})
		require.NoError(t, err)
		var c Chunk
		var b Batch
		assert.Zero(t, testing.AllocsPerRun(20, func() {
			if r.Next(&c, 100*len(tc.row)) != nil || c.Parse(&b) != nil || len(b.Rows) == 0 || len(b.Faults) > 0 {
				t.Fatal(tc.row)
			}
		}), tc.row)
	}
}

// FuzzReader checks that rows do not depend on how the input is cut, that each
// has a line of its own, and that only a faulty one is not finite.
func FuzzReader(f *testing.F) {
	for _, s := range []string{
		"1 2 3 4\r\n# c\r\n(1, 2) (3, 4)", "Title\nsep=;\nid;x1;y1;x2;y2\n\"a\nb\";1,5;2;3;1.234,5\n",
		"version 1\n0\ta b.map\t9\t9\t1\t2\t3\t4\t5\n", "WKT,name\n\"POINT (1 2)\",a\n", "# y x\n1 2\nx,y\n", "\"1,5\",\"2\"\r",
		"#,to,from\n#1,(1, 2),POINT Z (3 4 5)\n", `{"x":1,"y":"2","x2":3,"y2":4,"a":["\u00e4"]}` + "\n{",
		`{"crs":null,"features":[{"geometry":{"type":"MultiPoint","coordinates":[[1,2],[3,4]]},"properties":{"a":1}}]}`,
	} {
		f.Add(s, false)
		f.Add(s, true)
	}
	f.Fuzz(func(t *testing.T, file string, points bool) {
		kind := Pairs
		if points {
			kind = Points
		}
		// A first line of comment settles the encoding, which is another package's job.
		src := func() io.Reader { return io.MultiReader(strings.NewReader("# #####\n"), strings.NewReader(file)) }
		got := readFrom(src(), kind, 1<<16)
		require.Equal(t, got, readFrom(iotest.OneByteReader(src()), kind, 1<<16))
		require.Equal(t, got, readFrom(src(), kind, 20))
		for i, row := range got.rows {
			numbers, _, _ := strings.Cut(row, "|")
			require.False(t, strings.ContainsAny(numbers, "NI"), row)
			require.True(t, i == 0 || got.lines[i-1] < got.lines[i] || strings.Contains(file, "{"))
		}
	})
}

// BenchmarkParse reports the time for one row of the forms that are not plain.
func BenchmarkParse(b *testing.B) {
	for _, tc := range []struct{ name, header, row string }{
		{"brackets", "", "(123.5, 45.5) (67.5, 189.5)\n"},
		{"table", "id,sx,sy,tx,ty\n", "order-17,123.5,45.5,67.5,189.5\n"},
		{"quoted", "id,sx,sy,tx,ty\n", "\"order 17\",123.5,45.5,67.5,189.5\n"},
		{"semicolons", "id;sx;sy;tx;ty\n", "order-17;123,5;45,5;67,5;189,5\n"},
		{"scenario", "version 1\n", "12\tarena.map\t281\t209\t123\t45\t67\t189\t205.72792206\n"},
	} {
		b.Run(tc.name, func(b *testing.B) {
			file := tc.header + strings.Repeat(tc.row, 1<<14)
			var c Chunk
			var batch Batch
			for done := 0; done < b.N; {
				r, err := NewReader("f", strings.NewReader(file), Options{})
				require.NoError(b, err)
				for done < b.N && r.Next(&c, readSize) == nil {
					for ; !c.Done(); done += len(batch.Rows) {
						require.NoError(b, c.Parse(&batch))
					}
				}
			}
		})
	}
}
