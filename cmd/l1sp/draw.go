package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"l1sp/internal/batch"
	"l1sp/internal/draw"
	"l1sp/internal/format"
	"l1sp/internal/format/text"
	"l1sp/internal/geom"
	"l1sp/internal/query"
)

// A picture holds all its pairs in memory, and long before these limits it shows
// nothing but ink.
const (
	maxDrawnPairs = 20_000
	maxDrawnBytes = 8 << 20
)

type drawFlags struct {
	output  string
	picture draw.Options
	style   query.PathStyle
	snap    float64
	from    *geom.Point
	graph   bool
	threads threadCount
}

func drawCommand() *cobra.Command {
	f := drawFlags{picture: draw.Options{Size: 1200}}
	cmd := &cobra.Command{
		Use:   "draw INDEX [PAIRS] -o FILE",
		Short: "Draw the map and its routes, as SVG or PNG",
		Long: `Draw makes a picture of the map, with a shortest path for each pair. The
extension of FILE chooses SVG or PNG.

Pairs are read as by query; name - to read them from standard input. Up to
twelve routes get a colour and a label each. A blocked point is drawn as a red
cross, and makes the exit status 1.`,
		Example: `  l1sp draw floor.idx picks.txt --path-style axis -o picks.svg
  l1sp draw floor.idx --from 24,-1 -o reach.png
  l1sp sample level.idx -n 3 | l1sp draw level.idx - --graph --flip-y -o graph.svg`,
		Args: arguments(1, "INDEX"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("output") {
				return usagef("-o FILE is missing")
			}
			if err := f.chooseFormat(cmd.Flags().Changed("format")); err != nil {
				return err
			}
			return f.run(args)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.output, "output", "o", "", "write the picture to `FILE`, which ends in .svg or .png")
	choiceFlag(cmd, &f.picture.Format, "format", []string{draw.SVG: "svg", draw.PNG: "png"}, "for -o - and other names without those endings")
	choiceFlag(cmd, &f.style, "path-style", []string{query.Taut: "taut", query.Axis: "axis"}, "turn only at corners, or keep to the axes")
	flags.Var(lengthValue(&f.snap, "D"), "snap", "move a blocked point to the nearest free one within D")
	flags.Var(&checked[*geom.Point]{target: &f.from, placeholder: "X,Y", parse: parsePoint}, "from", "colour free space by distance from this point")
	flags.BoolVar(&f.graph, "graph", false, "show junctions, graph nodes and each pair's gateways")
	flags.Var(countValue(&f.picture.Size, "N", draw.MinSize, draw.MaxSize), "size", "make the map's longer side N pixels")
	flags.Var(&checked[*geom.Box]{target: &f.picture.View, placeholder: "X1,Y1,X2,Y2", parse: parseBox}, "view", "show only the box with these corners")
	flags.BoolVar(&f.picture.FlipY, "flip-y", false, "let y grow downward, as the rows of a Moving AI grid do")
	flags.StringVar(&f.picture.Title, "title", "", "write `TEXT` above the map")
	f.threads.addFlag(cmd)
	return cmd
}

// parseCoordinates reads exactly n numbers with commas between them.
func parseCoordinates(s string, n int) (numbers []float64, ok bool) {
	for field := range strings.SplitSeq(s, ",") {
		v, err := parseFinite(strings.TrimSpace(field))
		if err != nil || math.Abs(v) > format.MaxCoordinate {
			return nil, false
		}
		numbers = append(numbers, v)
	}
	return numbers, len(numbers) == n
}

func parsePoint(s string) (*geom.Point, error) {
	v, ok := parseCoordinates(s, 2)
	if !ok {
		return nil, errors.New("want two coordinates and a comma, such as 12.5,40")
	}
	return &geom.Point{X: v[0], Y: v[1]}, nil
}

func parseBox(s string) (*geom.Box, error) {
	v, ok := parseCoordinates(s, 4)
	if !ok || v[0] == v[2] || v[1] == v[3] {
		return nil, errors.New("want two opposite corners of a box, such as 0,0,40,25")
	}
	return &geom.Box{Min: geom.Point{X: min(v[0], v[2]), Y: min(v[1], v[3])}, Max: geom.Point{X: max(v[0], v[2]), Y: max(v[1], v[3])}}, nil
}

// chooseFormat lets the output's name decide, and --format where that is silent.
func (f *drawFlags) chooseFormat(given bool) error {
	named, known := map[string]draw.Format{".svg": draw.SVG, ".png": draw.PNG}[strings.ToLower(filepath.Ext(f.output))]
	switch {
	case known && given && named != f.picture.Format:
		return usagef("%s: the name does not fit --format; drop the flag, or change the name", f.output)
	case known:
		f.picture.Format = named
	case !given && f.output != stdio:
		return usagef("%s: cannot tell the format; end the name in .svg or .png, or give --format", f.output)
	}
	return nil
}

func (f *drawFlags) run(files []string) error {
	f.picture.Threads = f.threads.apply()
	if err := checkInputs(files...); err != nil {
		return err
	}
	out, err := createOutput(f.output, files...)
	if err != nil {
		return err
	}
	defer out.discard()
	if f.picture.Format == draw.PNG && out.isTerminal() {
		return usagef("a PNG is not for the terminal; give -o the name of a file")
	}
	ix, err := inspectIndex(files[0])
	if err != nil {
		return err
	}
	log := batch.NewLog(os.Stderr)
	var pairs drawnPairs
	if len(files) > 1 {
		if pairs, err = readDrawnPairs(files[1], log); err != nil {
			return finish(log, err)
		}
	}
	picture, sourceBlocked, err := f.render(ix, pairs, log)
	if errors.Is(err, draw.ErrView) {
		err = usagef("%w; widen --view", err)
	} else if err != nil {
		err = fmt.Errorf("%s: %w", inputName(files[0]), err)
	} else if _, err = out.Write(picture); err == nil {
		err = out.commit()
	}
	if err = finish(log, err); err == nil && sourceBlocked {
		return errUnanswered
	}
	return err
}

// inspectIndex opens an index with its inner parts laid open, which pictures show and
// the public package does not.
func inspectIndex(name string) (*query.Index, error) {
	f, err := openInput(name)
	if err != nil {
		return nil, err
	}
	file, err := query.Read(f)
	if err != nil {
		return nil, indexError(name, err)
	}
	m, err := query.New(file)
	return m, indexError(name, err)
}

type drawnPairs struct {
	name string
	batch.Rows
}

func readDrawnPairs(name string, log *batch.Log) (drawnPairs, error) {
	pairs := drawnPairs{name: inputName(name)}
	f, err := openInput(name)
	if err != nil {
		return pairs, err
	}
	defer f.Close()
	all, err := text.ReadAll(f, maxDrawnBytes)
	if err != nil {
		return pairs, fileError(pairs.name, "cannot read", err)
	}
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(all)), nil }
	pairs.Rows, err = batch.ReadPairs(batch.Input{Name: pairs.name, Open: open}, log)
	if n := len(pairs.List); n > maxDrawnPairs {
		err = fmt.Errorf("%s: found %d pairs, and a picture takes %d; draw a part, as with head", pairs.name, n, maxDrawnPairs)
	}
	return pairs, err
}

// render returns the picture's file, and warns of the points that are blocked.
func (f *drawFlags) render(m *query.Index, pairs drawnPairs, log *batch.Log) (picture []byte, sourceBlocked bool, err error) {
	solver, err := m.Solver(query.Options{Snap: f.snap})
	if err != nil {
		return nil, false, err
	}
	scene := draw.NewScene(m)
	for _, row := range pairs.List {
		if row.Fault != nil {
			continue
		}
		route := draw.NewRoute(solver, pairs.nameOf(row), row.Pair, f.style)
		if route.S.Blocked || route.T.Blocked {
			log.Fail(pairs.name, row.Line, batch.BlockedPair(!route.S.Blocked, !route.T.Blocked, row.Pair, f.snap))
		}
		scene.Routes = append(scene.Routes, route)
	}
	if f.graph {
		scene.AddGraph(solver)
	}
	if f.from != nil {
		scene.Field = draw.NewField(m, draw.Locate(solver, *f.from))
		if sourceBlocked = scene.Field.Source.Blocked; sourceBlocked {
			warn("--from: (%v, %v) is not in free space, so nothing is coloured; move it, or let --snap D reach further", f.from.X, f.from.Y)
		}
	}
	var file bytes.Buffer
	err = draw.Render(&file, scene, f.picture)
	return file.Bytes(), sourceBlocked, cmp.Or(m.Err(), err)
}

// nameOf returns the first of a row's other columns. In a Moving AI scenario that
// is the bucket, which names nothing.
func (p drawnPairs) nameOf(row batch.Row) string {
	if len(row.Cells) == 0 || slices.Index(p.Columns, "bucket") == 0 {
		return ""
	}
	return string(row.Cells[0])
}
