package l1sp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"l1sp"
)

// room is 10 by 10, with a pillar from (4, 2) to (6, 7).
var room = l1sp.Map{Polygons: []l1sp.Polygon{{
	{{X: 0, Y: 0}, {X: 10, Y: 0}, {X: 10, Y: 10}, {X: 0, Y: 10}},
	{{X: 4, Y: 2}, {X: 6, Y: 2}, {X: 6, Y: 7}, {X: 4, Y: 7}},
}}}

func buildRoom() *l1sp.Index {
	ix, err := l1sp.Build(context.Background(), room, l1sp.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	return ix
}

func Example() {
	built, err := l1sp.Build(context.Background(), room, l1sp.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "l1sp")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "room.idx")
	if err := built.Save(path); err != nil {
		log.Fatal(err)
	}

	ix, err := l1sp.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	fmt.Println(ix.Distance(l1sp.Point{X: 3, Y: 4}, l1sp.Point{X: 7, Y: 4}))

	_, err = ix.Distance(l1sp.Point{X: 3, Y: 4}, l1sp.Point{X: 5, Y: 4})
	fmt.Println(errors.Is(err, l1sp.ErrBlocked), err)
	// Output:
	// 8 <nil>
	// true the target (5, 4) is not in free space
}

func ExampleIndex_Distances() {
	ix := buildRoom()
	pairs := []l1sp.Pair{
		{S: l1sp.Point{X: 0, Y: 0}, T: l1sp.Point{X: 10, Y: 10}},
		{S: l1sp.Point{X: 0, Y: 0}, T: l1sp.Point{X: 5, Y: 5}}, // in the pillar
	}
	distances := make([]float64, len(pairs))
	if err := ix.Distances(pairs, distances); err != nil {
		log.Fatal(err)
	}
	fmt.Println(distances)
	// Output: [20 NaN]
}

func ExampleIndex_Path() {
	fmt.Println(buildRoom().Path(l1sp.Point{X: 3, Y: 4}, l1sp.Point{X: 7, Y: 4}, l1sp.Taut))
	// Output: [{3 4} {4 2} {6 2} {7 4}] 8 <nil>
}

func ExampleIndex_With() {
	snapping, err := buildRoom().With(l1sp.QueryOptions{Snap: 1})
	if err != nil {
		log.Fatal(err)
	}
	// Both faces of the pillar are equally near, so the shorter answer counts.
	inPillar, door := l1sp.Point{X: 5, Y: 4}, l1sp.Point{X: 10, Y: 4}
	fmt.Println(snapping.Distance(inPillar, door))
	fmt.Println(snapping.Snap(inPillar, door))
	// Output:
	// 4 <nil>
	// {{6 4} {10 4}} <nil>
}

func ExampleIndex_Matrix() {
	points := []l1sp.Point{{X: 3, Y: 4}, {X: 7, Y: 4}, {X: 5, Y: 0}}
	fmt.Println(buildRoom().Matrix(points, points))
	// Output: [[0 8 6] [8 0 6] [6 6 0]] <nil>
}

func ExampleSites_Nearest() {
	exits, err := buildRoom().Sites([]l1sp.Point{{X: 7, Y: 4}, {X: 0, Y: 0}}, 1)
	if err != nil {
		log.Fatal(err)
	}
	// The first exit is nearer in a straight line, but lies behind the pillar.
	fmt.Println(exits.Nearest(nil, l1sp.Point{X: 3, Y: 4}))
	// Output: [{1 7}] <nil>
}

func ExampleBuildStoreys() {
	link := func(kind string, at l1sp.Point) l1sp.Link {
		return l1sp.Link{From: at.On(0), To: at.On(1), Properties: map[string]string{"kind": kind}}
	}
	ix, err := l1sp.BuildStoreys(context.Background(), l1sp.Building{
		Storeys:    []l1sp.Storey{{Name: "ground", Map: room}, {Name: "upper", Map: room}},
		Links:      []l1sp.Link{link("lift", l1sp.Point{X: 1, Y: 1}), link("stairs", l1sp.Point{X: 9, Y: 9})},
		StoreyCost: 12,
	}, l1sp.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, closed := range []string{"", "kind=lift"} {
		view, err := ix.With(l1sp.QueryOptions{Closed: closed})
		if err != nil {
			log.Fatal(err)
		}
		route, err := view.Spots().Path(l1sp.Spot{X: 3, Y: 4}, l1sp.Spot{X: 2, Y: 1, Storey: 1}, l1sp.Taut)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(route.Length, ix.Links()[route.Links[0].Link].Properties["kind"])
	}
	// Output:
	// 18 lift
	// 38 stairs
}
