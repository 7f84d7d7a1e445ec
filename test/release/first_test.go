package release

// first is the release that wrote format version 1.
var first = release{
	commit: "e42878f", subjects: firstSubjects, questions: firstQuestions, oddities: firstOddities,
	snapsThroughWalls: true,
}

var firstSubjects = []subject{
	{name: "yard", build: "yard.json"},
	{name: "yard-no-table", build: "yard.json --engine trees"},
	{name: "yard-labels", build: "yard.json --engine labels"},
	{name: "yard-clearance", build: "yard.json --clearance 0.75"},
	{name: "yard-rotated", build: "yard.json --rotate 30 --engine labels", rotate: 30},
	{name: "dungeon", build: "dungeon.map", rectilinear: true},
	{name: "sheds", build: "sheds.wkt --obstacles"},
	{name: "sheds-fenced", build: "sheds.wkt --obstacles --within fence.wkt --clearance 0.5 --engine labels"},
	{name: "sheds-degrees", build: "sheds.geojson --obstacles --lonlat --rotate 20", rotate: 20, lonLat: true},
}

var firstQuestions = []string{
	"info index",
	"info index --json",
	"sample index -n 4",
	"sample index -n 3 --seed 77 --points",
	"query index pairs",
	"query index --threads 3 < pairs",
	"query - few --method scan < index",
	"query index pairs --method dc --stats",
	"query index pairs --path",
	"query index pairs --path --path-style axis",
	"query index pairs --snap 1.3",
	"query index few.csv --format csv",
	"query index few.csv --format csv --path",
	"query index few.csv --format jsonl --path --path-style axis",
	"query index few.csv --format geojson",
	"query index few --format geojson --path",
	"matrix index points",
	"matrix index - sites.csv --threads 1 < points",
	"matrix index sites.csv --format csv",
	"nearest index points sites.csv -k 3",
	"nearest index sites.csv < points",
	"nearest index sites.csv sites.csv --count 2 --format jsonl",
	"draw index few.csv --path-style axis --title Routes --size 400 -o -",
	"draw index --graph --flip-y --size 200 --format png -o -",
}

var firstOddities = []string{
	"", "quary", "completion tcsh", "query", "query none", "query .", "query yard.json", "query cut",
	"query index none", "query index index", "query index - -", "query index pairs --fast",
	"query index pairs --snap -1", "query index pairs --threads 1.5", "query index pairs --format xml",
	"query index pairs --path-style round", "query index empty", "query index yard.json", "query index messy",
	"query index messy --format csv", "query index few few --format=CSV", "query -- index few",
	"matrix index", "matrix index points empty", "matrix index a b c", "matrix index points --snap 1.3 --format geojson",
	"nearest index empty points", "nearest index points points -k 0", "nearest index sites.csv points -k5 --snap 1.3",
	"sample index", "sample index -n 0", "sample index -n2e0 --seed=3", "info", "info cut",
	"draw index", "draw index -o picture.gif", "draw index --size 10 -o x.svg", "draw index --from 6,6 -o x.svg",
	"draw index pairs --from 1,1 --view 0,0,20,20 --snap 1.3 --size 200 -o x.png",
	"build yard.json", "build none -o x", "build messy -o x", "build empty -o x", "build yard.json -o none/x",
	"build yard.json -o yard.json", "build yard.json -o x --engine fast", "build yard.json -o x --max-memory 1K",
	"build yard.json -o x --clearance 100", "build yard.json -o x --lonlat", "build yard.json -o x --clearance -1",
	"build - -oglued --max-memory 0 --threads 1 < yard.json", "query glued few",
	"build dungeon.map --output grid", "query grid dungeon.map.scen --format csv",
}
