package release

import "slices"

// second is the release that wrote format version 2.
var second = release{commit: "269571d", subjects: secondSubjects, questions: secondQuestions, oddities: secondOddities}

var secondSubjects = []subject{
	{name: "yard", build: "yard.json"},
	{name: "yard-no-table", build: "yard.json --engine trees"},
	{name: "yard-labels", build: "yard.json --engine labels"},
	{name: "yard-few-labels", build: "yard.json --engine labels --label-memory 1000"},
	{name: "yard-no-labels", build: "yard.json --engine labels --label-memory 0 --rotate 30", rotate: 30},
	{name: "yard-oblong", build: "yard.json --clearance 0.75x0.4"},
	{name: "dungeon-cells", build: "dungeon.map --cells", cells: true, rectilinear: true},
	{name: "dungeon-cells-labels", build: "dungeon.map --cells --engine labels", cells: true, rectilinear: true},
	{name: "dungeon-path-labels", build: "dungeon.map", rectilinear: true},
	{name: "sheds", build: "sheds.wkt --obstacles"},
	{name: "sheds-fenced", build: "sheds.wkt --obstacles --within fence.wkt --clearance 0.5 --engine labels"},
	{name: "sheds-degrees", build: "sheds.geojson --obstacles --lonlat --rotate 20", rotate: 20, lonLat: true},
}

var secondQuestions = []string{
	"info index",
	"info index --json",
	"sample index -n 3",
	"sample index -n 3 --seed 77 --points",
	"query index --threads 3 --no-titles < pairs",
	"query index few --method scan",
	"query index pairs --method dc --stats",
	"query index pairs --path --snap 1.3",
	"query index few --path --path-style axis",
	"query index pairs --path --path-style fewest-bends",
	"query index few.csv --format csv --path",
	"query index few.csv --format jsonl --snap 1.3",
	"query index few --format geojson --path",
	"matrix index points",
	"matrix index points sites.csv --snap 1.3",
	"matrix index sites.csv --format csv",
	"nearest index points sites.csv -k 3 --snap 1.3",
	"nearest index sites.csv < points",
	"nearest index sites.csv sites.csv --format jsonl",
	"tour index points",
	"tour index points --snap 1.3 --end last",
	"tour index sites.csv --path --format geojson",
	"tour index orders.csv --by order --snap 1.3 --end any --format csv",
	"reach index sites.csv -d 2,6",
	"reach index points -d 1 --snap 1.3 --format csv",
	"reach index sites.csv -d 25 --beyond --format geojson",
	"reach index sites.csv --farthest --format jsonl",
	"draw index few.csv --snap 1.3 --title Routes --size 400 -o -",
	"draw index orders.csv --tour --by order --snap 1.3 --size 400 -o -",
	"draw index sites.csv --reach 4,8 --size 400 -o -",
	"draw index few --graph --size 200 --format png -o -",
}

var secondOddities = slices.Concat(firstOddities, []string{
	"tour", "tour index empty", "tour index messy", "tour index sites.csv --end never", "tour index sites.csv --by none",
	"tour index sites.csv --depot 6,6", "tour index sites.csv --depot 4.3,5.1 --snap 1 --path --path-style fewest-bends --format jsonl",
	"reach index sites.csv", "reach index sites.csv -d -1", "reach index empty -d 1", "reach index sites.csv -d 0 -d 1",
	"reach index sites.csv -d 3 --farthest", "reach index points --farthest", "query index few --layer roads", "query index messy --no-titles",
	"draw index sites.csv --tour --reach 1 -o x.svg", "draw index sites.csv --reach 20 --beyond --farthest --size 300 -o -",
	"build yard.json -obstacles -o x", "build yard.json --cells -o x", "build dungeon.map --cells --clearance 1 -o x",
	"build yard.json --label-memory lots -o x", "build yard.json --stats -o x", "build yard.json --where kind=floor -o x",
	"build office.geojson --where level=0 --block kind=wall,desk --open kind=door --line-width 0.2 -o office", "matrix office points",
	"build office.geojson --block kind=wall -o x",
	"build yard.json --minus sheds.wkt -o less", "query less pairs",
	"build dungeon.map --cell-size 2 --free .,W -o doubled", "query doubled pairs",
	"build dungeon.map --cells -o steps", "query steps dungeon.map.scen --format csv",
})
