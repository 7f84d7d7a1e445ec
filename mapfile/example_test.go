package mapfile_test

import (
	"context"
	"fmt"
	"log"

	"l1sp"
	"l1sp/mapfile"
)

func ExampleRead() {
	m, err := mapfile.Read("../testdata/office.geojson", mapfile.Options{
		Where:     []string{"level=1"},
		Block:     []string{"kind=wall,desk"},
		Open:      []string{"kind=door"},
		LineWidth: 0.2,
		Warn:      func(warning error) { log.Print(warning) },
	})
	if err != nil {
		log.Fatal(err)
	}
	ix, err := l1sp.Build(context.Background(), m, l1sp.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	d, err := ix.Distance(l1sp.Point{X: 2, Y: 10}, l1sp.Point{X: 14, Y: 10})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f m\n", d)
	// Output: 28.0 m
}

func ExampleReadBuilding() {
	site, err := mapfile.ReadBuilding("../testdata/clinic.csv", mapfile.Options{
		Storeys: "level",
		Rooms:   []string{"kind=room,stairs,lift"}, LineWidth: 0.2,
		Open: []string{"kind=door"}, DoorWidth: 1,
		Link: []string{"kind=stairs,lift"}, StoreyCost: 12,
	})
	if err != nil {
		log.Fatal(err)
	}
	ix, err := l1sp.BuildStoreys(context.Background(), site.Building, l1sp.BuildOptions{LonLat: site.LonLat, Rotate: site.Rotate})
	if err != nil {
		log.Fatal(err)
	}
	defer ix.Close()
	d, err := ix.Spots().Distance(l1sp.Spot{X: 10, Y: 6, Storey: 0}, l1sp.Spot{X: 30, Y: 6, Storey: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f m by the lift\n", d)
	// Output: 51.0 m by the lift
}
