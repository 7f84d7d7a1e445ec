package mapfile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp"
)

func (f files) readBuilding(name string, opt Options) (site Site, warnings []string, err error) {
	opt.FS = f.fs()
	opt.Warn = func(w error) { warnings = append(warnings, w.Error()) }
	site, err = ReadBuilding(name, opt)
	return site, warnings, err
}

// lines makes a file of its lines.
func lines(all ...string) string { return strings.Join(all, "\n") + "\n" }

func storeyNames(site Site) (names []string) {
	for _, s := range site.Storeys {
		names = append(names, s.Name)
	}
	return names
}

// sketch words links as "1 1 0 - 1 1 1", with ">" for one way, and "@5" for a cost.
func sketch(links []l1sp.Link) string {
	var words []string
	for _, l := range links {
		word := fmt.Sprint(l.From.X, l.From.Y, l.From.Storey, map[bool]string{false: " - ", true: " > "}[l.OneWay], l.To.X, l.To.Y, l.To.Storey)
		if l.Cost != nil {
			word += fmt.Sprint(" @", *l.Cost)
		}
		words = append(words, word)
	}
	return strings.Join(words, ", ")
}

func TestStoreysAndTheirOrder(t *testing.T) {
	for values, want := range map[string]string{
		"10|2|-1":      "-1 2 10",
		"1.0|0; 1|0.5": "0 0.5 1",
		"-2--1|1-3;5":  "-2 -1 1 2 3 5",
		`"[1, 0]"|01`:  "0 1",
		"G|B1|1;G":     "G B1 1",
	} {
		text := "level,WKT\n" + strings.ReplaceAll(values, "|", ","+hall+"\n") + "," + hall
		site, warnings, err := files{"map": text}.readBuilding("map", Options{Storeys: "level"})
		require.NoError(t, err, values)
		assert.Empty(t, warnings, values)
		assert.Equal(t, strings.Fields(want), storeyNames(site), values)
	}
}

func TestFeaturesGoToTheirStoreys(t *testing.T) {
	all := files{
		"map":     lines("level,kind,WKT", "0-3,floor,"+hall, "1;2,rack,"+box(1, 1, 2, 2), ",rack,"+box(3, 3, 4, 4), "7,rack,"+box(5, 5, 6, 6)),
		"pillars": box(8, 8, 9, 9),
		"desks":   lines("Floor,WKT", "3,"+box(1, 1, 2, 2), "3,"+box(3, 1, 4, 2)),
	}
	opt := Options{Storeys: "level", Block: []string{"kind=rack"}, Minus: []string{"pillars", "desks"}}
	site, warnings, err := all.readBuilding("map", opt)
	require.NoError(t, err)
	var blocked []int
	for _, s := range site.Storeys {
		blocked = append(blocked, len(s.Map.Blocked))
	}
	assert.Equal(t, []int{1, 2, 2, 3}, blocked)
	require.Len(t, warnings, 2)
	assert.Contains(t, warnings[0], "map:4: this feature names no storey")
	assert.Contains(t, warnings[1], "map:5: this feature names a storey that has no floor")

	for where, want := range map[string][]string{"level=1,2": {"1", "2"}, "level!=2": {"0", "1", "3"}, "level!=": {"0", "1", "2", "3"}} {
		site, _, err = all.readBuilding("map", Options{Storeys: "level", Where: []string{where}, Block: opt.Block})
		require.NoError(t, err)
		assert.Equal(t, want, storeyNames(site))
	}
}

func TestAFileForEachStorey(t *testing.T) {
	opt := Options{StoreyFiles: []StoreyFile{{"upper", "b"}, {"ground", "a"}}, Cells: true, Links: []string{"links"}}
	links := lines("from_col,from_row,from_storey,to_col,to_row,to_storey", "0,1,ground,2,0,upper")
	site, warnings, err := files{"a": "...\n.#.\n", "b": "#..\n...\n", "links": links}.readBuilding("", opt)
	require.NoError(t, err)
	assert.Empty(t, warnings)
	assert.Equal(t, []string{"upper", "ground"}, storeyNames(site))
	assert.Equal(t, []bool{false, true, true, true, true, true}, site.Storeys[0].Map.Grid.Free)
	assert.Equal(t, "0 1 1 - 2 0 0", sketch(site.Links))
}

func TestLinksOfFeatures(t *testing.T) {
	for _, tc := range []struct{ rows, want, warning string }{
		{"0-2,link,,,POINT (1 1)", "1 1 0 - 1 1 1, 1 1 1 - 1 1 2", ""},
		{"2;0,link,7,down,MULTIPOINT (1 1, 2 2)", "1 1 2 > 1 1 0 @7, 2 2 2 > 2 2 0 @7", ""},
		{"0;1,link,,," + box(2, 2, 4, 6), "3 4 0 - 3 4 1", ""},
		{"0;1,link,,yes,LINESTRING (1 1, 2 1, 5 1)", "1 1 0 > 5 1 1", ""},
		{"0,link,,," + box(2, 2, 4, 6) + "\n1,link,,," + box(2, 3, 4, 7), "3 4 0 - 3 5 1", ""},
		{"0,link,,,POINT (1 1)\n2,link,,,POINT (1 1)", "", "map:4: this link joins nothing"},
		{"0-2,link,,,POINT (30 5)\n0;2,floor,,," + box(25, 0, 35, 9), "30 5 0 - 30 5 2", "map:4: this link has no free point"},
	} {
		text := lines("level,kind,cost,oneway,WKT", "0-2,floor,,,"+hall, "1,rack,,,"+box(9, 4, 11, 6), tc.rows)
		site, warnings, err := files{"map": text}.readBuilding("map", Options{Storeys: "level", Link: []string{"kind=link"}, Block: []string{"kind=rack"}})
		require.NoError(t, err, tc.rows)
		assert.Equal(t, tc.want, sketch(site.Links), tc.rows)
		assert.Contains(t, strings.Join(warnings, ""), tc.warning, tc.rows)
		assert.Equal(t, tc.warning == "", len(warnings) == 0, tc.rows)
	}
}

func TestALinkEndsWhereTheTravellerFits(t *testing.T) {
	text := lines("level,kind,WKT", "0;1,floor,"+hall, "1,pillar,"+box(9, 4, 11, 6.5), "0;1,stairs,"+box(7, 2, 13, 8))
	opt := Options{Storeys: "level", Link: []string{"kind=stairs"}, Block: []string{"kind=pillar"}, ClearanceX: 0.75, ClearanceY: 0.5}
	site, _, err := files{"map": text}.readBuilding("map", opt)
	require.NoError(t, err)
	require.Len(t, site.Links, 1)
	from, to := site.Links[0].From, site.Links[0].To
	assert.Equal(t, l1sp.Spot{X: from.X, Y: from.Y, Storey: 1}, to)
	assert.InDelta(t, 10, from.X, 0.05)
	assert.InDelta(t, 3.475, from.Y, 0.025)
}

func TestALinkInASolidShaftStopsBesideIt(t *testing.T) {
	text := lines("level,kind,WKT", "0;1,floor,"+hall, "0;1,shaft,"+box(9, 4, 12, 7), "0;1,lift,POINT (10 5.5)")
	site, warnings, err := files{"map": text}.readBuilding("map", Options{Storeys: "level", Link: []string{"kind=lift"}, Block: []string{"kind=shaft"}})
	require.NoError(t, err)
	require.Len(t, site.Links, 1)
	assert.InDelta(t, 8.99, site.Links[0].To.X, 0.01)
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "map:4: this link lies in an obstacle")
}

var twoStoreys = lines("level,WKT", "0;1,"+hall)

var linkFiles = map[string]string{
	"name,from_x,from_y,from_floor,to_x,to_y,to_floor,Cost,oneway\nchute,1,2,1,3,4,0,2.5,yes\n": "1 2 1 > 3 4 0 @2.5",
	"sx;sy;level1;tx;ty;level2;cost\r\n1,5;2;0;3;4;1;2,5\r\n":                                   "1.5 2 0 - 3 4 1 @2.5",
	"1 2 0 3 4 1\n5 6 1 7 8 1\n":                      "1 2 0 - 3 4 1, 5 6 1 - 7 8 1",
	"# lifts\n1,2,0,3,4,1,9,-1\n":                     "3 4 1 > 1 2 0 @9",
	"level,WKT\n1;0,\"LINESTRING (1 2, 9 9, 3 4)\"\n": "1 2 1 - 3 4 0",
	"LINESTRING Z (1 2 0, 3 4 1)\n":                   "1 2 0 - 3 4 1",
	`{"type":"Feature","properties":{"level":[0,1],"oneway":true},"geometry":{"type":"LineString","coordinates":[[1,2],[3,4]]}}`: "1 2 0 > 3 4 1",
}

func TestFilesOfLinks(t *testing.T) {
	for links, want := range linkFiles {
		site, warnings, err := files{"map": twoStoreys, "links": links}.readBuilding("map", Options{Storeys: "level", Links: []string{"links"}})
		require.NoError(t, err, links)
		assert.Empty(t, warnings, links)
		assert.Equal(t, want, sketch(site.Links), links)
	}
	for links, want := range map[string]string{
		"1 2 3 4\n":   "1 2 0 - 3 4 0",
		"1 2 3 4 0\n": "1 2 0 - 3 4 0 @0",
		"name,cost,WKT\nferry,5,\"LINESTRING (1 2, 3 4)\"\nbridge,,\"LINESTRING (5 6, 7 8)\"\n": "1 2 0 - 3 4 0 @5, 5 6 0 - 7 8 0",
	} {
		site, _, err := files{"map": hall, "links": links}.readBuilding("map", Options{Links: []string{"links"}})
		require.NoError(t, err, links)
		assert.Equal(t, want, sketch(site.Links), links)
	}
}

func TestAreas(t *testing.T) {
	all := files{
		"map": lines("level,kind,name,factor,WKT", "0;1,floor,,,"+hall, "1,area,over the edge,2,"+box(15, 0, 25, 5),
			"0,area,annex,,"+box(0, 10, 5, 15), "0,wall,,,LINESTRING (10 0, 10 10)", "0,door,gate,,POINT (10 5)"),
		"areas": lines("storey;Factor;oneway;WKT", `"0;1";0,25;North;`+box(1, 1, 2, 2)),
	}
	site, warnings, err := all.readBuilding("map", Options{
		Storeys: "level", Area: []string{"kind=area,door"}, Areas: []string{"areas"},
		Block: []string{"kind=wall"}, Open: []string{"kind=door"}, LineWidth: 0.2, DoorWidth: 1,
	})
	require.NoError(t, err)
	assert.Empty(t, warnings)
	var got []string
	for _, s := range site.Storeys {
		for _, a := range s.Areas {
			require.Len(t, a.Polygons, 1)
			got = append(got, fmt.Sprint(s.Name, " ", a.Source, " ", a.Factor, " ", a.OneWay == l1sp.North, " ", a.Properties["name"]))
		}
	}
	assert.Equal(t, []string{
		"0 map:4 1 false annex", "0 map:6 1 false gate", "0 areas:2 0.25 true ", "1 map:3 2 false over the edge", "1 areas:2 0.25 true ",
	}, got)
	assert.Len(t, site.Storeys[0].Map.Polygons, 2, "the annex lies on no floor, so it is one")
	assert.Len(t, site.Storeys[1].Map.Polygons, 1, "an area on the floor adds none")
}

func TestErrorsNameTheRow(t *testing.T) {
	const pairs = "sx,sy,from_level,tx,ty,to_level,cost,oneway\n1,1,0,1,1,1,,\n"
	square := `"` + box(1, 1, 2, 2) + `"`
	for _, tc := range []struct{ links, areas, text string }{
		{links: pairs + "1,1,0,1,1,1,-2,", text: `links:3: the cost "-2" is negative`},
		{links: pairs + "1,1,0,1,1,1,nan,", text: `links:3: the cost "nan"`},
		{links: pairs + "1,1,0,1,1,1,,often", text: `links:3: oneway is "often"`},
		{links: pairs + "1,1,0,1,1,7,,", text: `links:3: there is no storey "7"`},
		{links: pairs + "1,x,0,1,1,1,,", text: "links:3: "},
		{links: "1 1 0 1 1 1\n1 1 0 1 1 7\n", text: `links:2: there is no storey "7"`},
		{links: "1,5;1;0;1;1;1;1.200\n", text: `links:1: the point in the cost "1.200" may part thousands`},
		{links: "1 1 2 2\n", text: "links:1: "},
		{links: "level,WKT\n0;7,\"LINESTRING (1 1, 2 2)\"", text: `links:2: the storey "7" is unknown; the storeys are "0", "1"`},
		{areas: "factor,WKT\n0," + square, text: `areas:2: the factor "0" is no plain number above 0`},
		{areas: "factor,WKT\n1," + square + "\nslow," + square, text: `areas:3: the factor "slow"`},
		{areas: "factor;WKT\n1,500;" + square, text: `areas:2: the factor "1,500"`},
		{areas: "oneway,WKT\nsideways," + square, text: `areas:2: the direction "sideways" is unknown`},
		{areas: "level,WKT\n2," + square, text: `areas:2: the storey "2" is unknown`},
		{areas: "level,WKT\n0-99999," + square, text: "areas:2: the range 0-99999 has more storeys than the limit"},
	} {
		opt := Options{Storeys: "level", Links: []string{"links"}}
		if tc.areas != "" {
			opt.Links, opt.Areas = nil, []string{"areas"}
		}
		_, _, err := files{"map": twoStoreys, "links": tc.links, "areas": tc.areas}.readBuilding("map", opt)
		assert.ErrorContains(t, err, tc.text)
	}
	_, _, err := files{"map": twoStoreys}.readBuilding("map", Options{Storeys: "floor"})
	require.ErrorContains(t, err, `the key "floor" is unknown; the keys are "level"`)
	_, _, err = files{"map": hall, "links": "1 1 0 2 2 1\n"}.readBuilding("map", Options{Links: []string{"links"}})
	require.ErrorContains(t, err, `links:1: the storey "1" is unknown, since the map has none`)
	_, _, err = files{"map": twoStoreys}.read(Options{Storeys: "level"})
	require.ErrorIs(t, err, l1sp.ErrMisuse)
}

func TestAutoRotateFollowsMostOfTheWalls(t *testing.T) {
	for text, want := range map[string]float64{
		"POLYGON ((0 0, 8 6, 5 10, -3 4))":                                    36.8698976458,
		"POLYGON ((0 0, 6 8, 2 11, -4 3)) POLYGON ((20 0, 25 0, 25 5, 20 5))": -36.8698976458,
		"POLYGON ((0 0, 40 0, 40 20, 30 30, 0 29.9))":                         0,
		"POLYGON ((0 0, 5 5, 0 10, -5 5))":                                    45,
	} {
		site, _, err := files{"map": text}.readBuilding("map", Options{AutoRotate: true})
		require.NoError(t, err)
		assert.Equal(t, fmt.Sprint(want), fmt.Sprint(site.Rotate), text)
	}
}

// testVenue has two levels. Each has a hall with a lift beside it, and upstairs there is a store without a door.
func testVenue() files {
	const step = 1e-5 // of a degree: about 1.1 m
	feature := func(id, properties, kind, coordinates string) string {
		return fmt.Sprintf(`{"id":%q,"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, id, properties, kind, coordinates)
	}
	strip := func(x0, x1 float64) string {
		return fmt.Sprintf("[[[%v,0],[%v,0],[%v,4e-5],[%v,4e-5],[%v,0]]]", x0*step, x1*step, x1*step, x0*step, x0*step)
	}
	var levels, units, openings []string
	for ordinal, id := range []string{"down", "up"} {
		on := fmt.Sprintf(`"level_id":%q,`, id)
		levels = append(levels, feature(id, fmt.Sprint(`"ordinal":`, ordinal-1), "Polygon", strip(0, 30)))
		units = append(units, feature("", on+`"category":"walkway"`, "Polygon", strip(0, 20)),
			feature("", on+`"category":"elevator","name":{"fi":"Hissi","en":"Lift"}`, "Polygon", strip(20, 24)))
		openings = append(openings, feature("", on+`"category":"pedestrian"`, "LineString", "[[2.001e-4,1e-5],[2.001e-4,3e-5]]"))
	}
	units = append(units, feature("", `"level_id":"up","category":"storage"`, "Polygon", strip(24, 30)))
	collection := func(features []string) string {
		return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + "]}"
	}
	return files{"venue/level.geojson": collection(levels), "venue/unit.geojson": collection(units), "venue/opening.geojson": collection(openings)}
}

// pipes opens files that can be read only in order.
type pipes struct{ fs.FS }

func (p pipes) Open(name string) (fs.File, error) {
	file, err := p.FS.Open(name)
	return struct{ fs.File }{file}, err
}

func TestAVenueInAFolderOrZipped(t *testing.T) {
	all := testVenue()
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	require.NoError(t, archive.AddFS(all.fs()))
	require.NoError(t, archive.Close())
	all["map"] = zipped.String()
	for _, name := range []string{"venue", "map"} {
		site, warnings, err := all.readBuilding(name, Options{})
		require.NoError(t, err)
		assert.True(t, site.LonLat)
		assert.Equal(t, []string{"-1", "0"}, storeyNames(site))
		require.Len(t, warnings, 1)
		assert.Contains(t, warnings[0], "venue/unit.geojson: feature 5: no door opens this room")
		require.Len(t, site.Links, 1)
		lift := site.Links[0]
		assert.Equal(t, "Hissi;Lift", lift.Properties["name"])
		assert.InDelta(t, 22.26, distance(t, site.Storeys[1].Map, Options{LonLat: true}, [4]float64{2e-5, 2e-5, lift.To.X, lift.To.Y}), 0.01)
	}
	site, err := ReadBuilding("map", Options{FS: pipes{all.fs()}})
	require.NoError(t, err)
	assert.Len(t, site.Links, 1)
	_, _, err = all.read(Options{})
	assert.ErrorContains(t, err, "ReadBuilding")
}

func FuzzBuilding(f *testing.F) {
	text := lines("level,kind,factor,WKT", "0-1,room,,"+hall, "0;1,link,,"+box(1, 1, 3, 3), "1,door,2,POINT (0 5)", "0,door,,LINESTRING (0 1, 0 2)")
	for links := range linkFiles {
		f.Add(text, links)
	}
	f.Fuzz(func(t *testing.T, text, links string) {
		site, _, _ := files{"map": text, "links": links}.readBuilding("map", Options{
			Storeys: "level", Rooms: []string{"kind=room"}, Link: []string{"kind=link"}, Open: []string{"kind=door"}, Area: []string{"factor!="},
			Links: []string{"links"}, LineWidth: 0.2, DoorWidth: 1, AutoRotate: true,
		})
		for _, link := range site.Links {
			require.Less(t, max(link.From.Storey, link.To.Storey), len(site.Storeys))
		}
	})
}
