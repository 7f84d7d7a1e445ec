package main

import (
	"fmt"
	"math"

	"l1sp/internal/testkit/mapgen"
)

// theorem counts steps on the maps that are hard for a stage of the query. It times nothing.
func (b *bench) theorem() {
	b.stepsTable("teeth of a comb", mapgen.Comb, 256, 4096, 65536)
	b.stepsTable("crowded boxes", mapgen.Crowd, 32, 64, 128, 256, 512)
	b.stepsTable("shelves", mapgen.Shelves, 64, 8192)
}

func (b *bench) stepsTable(name string, family mapgen.Family, sizes ...int) {
	n := b.sized(20_000)
	table("Steps on "+name, fmt.Sprintf("`max_steps` of %s pairs on the trees engine. The map has n vertices.", count(n)),
		"Size", "n", "`dc`", "`dc` / log2 n", "Over the first row", "`auto`", "Divisions, `dc`")
	first := 0.0
	for _, size := range sizes {
		size = b.sized(size)
		b.row(count(size), func() []string {
			d, pairs := family.Pairs(size, n)
			var text []byte
			for _, p := range pairs {
				text = fmt.Appendln(text, p.S.X, p.S.Y, p.T.X, p.T.Y)
			}
			vertices := 0
			for _, ring := range mapgen.Rings(d) {
				vertices += len(ring)
			}
			ix, file := b.ours(b.generated(name, d, "--engine", "trees")), b.writeFile(".txt", text)
			under := func(method string) stats {
				return lastObject[stats](b, b.once(ix.oneThread("query", file, "--method", method, "--stats"), nil, nil))
			}
			dc, auto := under("dc"), under("auto")
			perLevel := dc.MaxSteps / math.Log2(float64(vertices))
			if first == 0 {
				first = perLevel
			}
			return []string{
				count(vertices), count(int(dc.MaxSteps)), fmt.Sprintf("%.1f", perLevel), b.atMost(over(perLevel, first), 1.1),
				count(int(auto.MaxSteps)), count(int(dc.Divisions)),
			}
		})
	}
}
