package points

import (
	"bytes"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/table"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
)

// samples make numbers as real files have them.
var samples = []struct {
	name   string
	number func(*rand.Rand) string
}{
	{"cells", func(r *rand.Rand) string { return fixed(float64(r.IntN(280)) + 0.5) }},
	{"metres", func(r *rand.Rand) string { return fixed(float64(496e6+r.IntN(6e9)) / 1000) }},
	{"degrees", func(r *rand.Rand) string { return fixed(float64(r.IntN(360e5)-180e5) / 1e5) }},
	{"full", func(r *rand.Rand) string { return fixed(10 + 1000*r.Float64()) }},
}

func fixed(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func plainLines(n int, number func(*rand.Rand) string, sep, end string) []byte {
	rng := rand.New(rand.NewPCG(2, 0))
	var b []byte
	for range n {
		b = append(b, strings.Join([]string{number(rng), number(rng), number(rng), number(rng)}, sep)+end...)
	}
	return b
}

func bitsOf(p geom.Pair) [4]uint64 {
	return [4]uint64{math.Float64bits(p.S.X), math.Float64bits(p.S.Y), math.Float64bits(p.T.X), math.Float64bits(p.T.Y)}
}

// checkTwins holds the kernel to the portable code, and that to the general
// reader. It returns how many rows the kernel and the portable code took.
func checkTwins(t *testing.T, b []byte, room int) (kernel, portable int) {
	d := dialectOf(b)
	want, got := make([]geom.Pair, room), make([]geom.Pair, room)
	portable, size := scanPlain(b, want, 4, d)
	same := func(rows int) {
		for i := range rows {
			if bitsOf(want[i]) != bitsOf(got[i]) {
				t.Fatalf("row %d of %q: got %v, want %v", i, b, got[i], want[i])
			}
		}
	}
	if hasKernel {
		kernel, _ = scanKernel(b, got, d)
		require.LessOrEqual(t, kernel, portable, "%q", b)
		same(kernel)
		long, _ := scanLongKernel(b, got, d)
		same(min(long, portable))
		kernel = max(kernel, long)
	}
	// The long kernel takes some numbers of more digits than the portable code does.
	rows, read := scanPairs(b, got, d, new(shapeCache))
	require.True(t, rows > portable || rows == portable && read == size, "%q", b)
	if useScanKernel && useLongScanKernel {
		require.LessOrEqual(t, kernel, rows, "%q", b)
	}
	same(portable)
	copy(want, got)

	var s scratch
	for i, rest := 0, b; i < rows; i++ {
		end := text.LineEnd(rest)
		v, err := s.readBare(rest[:end], Pairs)
		require.NoError(t, err, "%q", rest[:end])
		got[i], rest = pairOf(v), rest[text.AfterLineEnd(rest, end):]
	}
	same(rows)
	return kernel, portable
}

func TestPlainLinesTakeTheFastPath(t *testing.T) {
	for _, sample := range samples {
		for _, sep := range []string{" ", "\t", ",", ";", ", "} {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				b := plainLines(300, sample.number, sep, end)
				if sep == ";" {
					b = bytes.ReplaceAll(b, []byte("."), []byte(","))
				}
				kernel, portable := checkTwins(t, b, 300)
				assert.Equal(t, 300, portable, "%s %q %q", sample.name, sep, end)
				if hasKernel && len(sep) == 1 && end != "\r" {
					assert.Greater(t, kernel, 290, "%s %q %q", sample.name, sep, end)
				}
			}
		}
	}
}

func TestKernelEqualsPortableCode(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	anyForm := func(*rand.Rand) string {
		s := strconv.FormatUint(rng.Uint64()|1<<63, 10)[1 : 2+rng.IntN(17)]
		if at := rng.IntN(len(s) + 3); at <= len(s) {
			s = s[:at] + "." + s[at:]
		}
		return []string{"", "-"}[rng.IntN(2)] + s
	}
	for range 20_000 {
		b := plainLines(6, anyForm, " ", []string{"\n", "\r\n"}[rng.IntN(2)])
		for range rng.IntN(3) {
			const damage = "-+.,; \t\r\n/:e\x00\xb0"
			b[rng.IntN(len(b))] = damage[rng.IntN(len(damage))]
		}
		checkTwins(t, b, 1+rng.IntN(6))
	}
	for _, line := range []string{"- 1 2 3", ". 1 2 3", "1 2 3 -.", "1 2 3 ", " 1 2 3", "1 2 3 4 5", "1 2 3-4 5", "1..2 3 4 5", "\r"} {
		kernel, portable := checkTwins(t, []byte(line+strings.Repeat("\n", 200)), 1)
		assert.Zero(t, kernel+portable, line)
	}
}

// The hardest numbers lie next to the midpoint of two floats.
func TestLongKernelRoundsCorrectly(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	hard := func(*rand.Rand) string {
		v := math.Pow(10, 9.9*rng.Float64()-2)
		mid := new(big.Float).SetPrec(80).SetFloat64(v)
		mid.Add(mid, big.NewFloat((math.Nextafter(v, 2*v)-v)/2))
		return []string{"", "-"}[rng.IntN(2)] + mid.Text('f', 15-rng.IntN(3))
	}
	const lines = 20_000
	b := plainLines(lines, hard, " ", "\n")
	got := make([]geom.Pair, lines)
	rows, _ := scanLongKernel(b, got, dialect{' ', '.'})
	require.Equal(t, hasKernel, rows > lines-5)
	for i, word := range strings.Fields(string(b))[:4*rows] {
		want, err := strconv.ParseFloat(word, 64)
		require.NoError(t, err)
		if bitsOf(got[i/4])[i%4] != math.Float64bits(want) {
			t.Fatalf("%s is read as one of %v", word, got[i/4])
		}
	}
}

func FuzzPlain(f *testing.F) {
	for _, s := range []string{"1 2 3 4\n", "-1.5,2.,.3,4\r\n", "1,5;2;3,250;4\n", "1234567.123456789\t2\t3e2\t+4\r"} {
		f.Add([]byte(s))
	}
	f.Fuzz(func(t *testing.T, b []byte) { checkTwins(t, append(b[:len(b):len(b)], make([]byte, 160)...), 8) })
}

// FuzzColumns holds the fast path for named columns to the general reader.
func FuzzColumns(f *testing.F) {
	var layouts []*layout
	for _, header := range []string{"id,y,x", "x;note;y;more", "id x y note", "id\tx\ty"} {
		l, err := headerLayout([]byte(header), &Options{Kind: Points}, headerSeps)
		require.NoError(f, err)
		layouts = append(layouts, l)
	}
	layouts = append(layouts, scenarioLayout(&Options{}))
	for _, s := range []string{"\"a,b\",1.5,2\n", "1,250;a b;2;\r\n", "a 1 2 \"b c\"\n", "a\t1,5\t2\n", "0\ta b\t9\t9\t1\t2\t3\t4\t5\n"} {
		f.Add([]byte(s))
	}
	f.Add([]byte("0\ta\t9\t9\t1\t2\t3\t4\t \n"))
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, l := range layouts {
			for _, mark := range []byte(".,") {
				fields := make([]table.Field, l.width)
				got, size := l.scanColumns(b, fields, mark)
				if size == 0 || mark == ',' && classes[l.sep] != strong {
					continue
				}
				end := recordEnd(b, l.quoting(), true)
				require.Equal(t, text.AfterLineEnd(b, end), size)
				require.False(t, isComment(b[:end]))
				want, wantFields, err := l.read(b[:end], new(rowScratch))
				require.NoError(t, err)
				require.Equal(t, want, got)
				require.Equal(t, bytes.Join(l.appendOthers(nil, wantFields), []byte{0}), bytes.Join(l.appendOthers(nil, fields), []byte{0}))
			}
		}
	})
}

// BenchmarkScan reports the time for one line. The lines are too many for the
// branch predictor to learn.
func BenchmarkScan(b *testing.B) {
	const lines = 1 << 16
	out := make([]geom.Pair, BatchSize)
	for _, sample := range samples {
		data := plainLines(lines, sample.number, " ", "\n")
		run := func(name string, scan func([]byte) (rows, size int)) {
			b.Run(sample.name+"/"+name, func(b *testing.B) {
				for done, at := 0, 0; done < b.N; {
					rows, size := scan(data[at:])
					done, at = done+rows, (at+size)%len(data)
				}
			})
		}
		var shapes shapeCache
		run("kernel", func(data []byte) (int, int) { return scanPairs(data, out, dialect{' ', '.'}, &shapes) })
		run("portable", func(data []byte) (int, int) { return scanPlain(data, out, 4, dialect{' ', '.'}) })
		run("strconv", func(data []byte) (int, int) {
			end := bytes.IndexByte(data, '\n')
			for word := range bytes.SplitSeq(data[:end], []byte(" ")) {
				out[0].S.X, _ = strconv.ParseFloat(string(word), 64)
			}
			return 1, end + 1
		})
	}
}
