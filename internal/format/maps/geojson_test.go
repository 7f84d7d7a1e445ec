package maps

import "testing"

const (
	polygonA = `{"type":"Polygon","coordinates":[$A]}`
	polygonB = `{"type":"Polygon","coordinates":[$B]}`
	featureA = `{"type":"Feature","properties":null,"geometry":` + polygonA + `}`
	featureB = `{"geometry":` + polygonB + `,"id":7,"type":"Feature"}`
	point    = `{"type":"Point","coordinates":[1,2]}`
)

func collection(features string) string {
	return `{"type":"FeatureCollection","features":[` + features + `]}`
}

var goodGeoJSON = []good{
	{`{"coordinates":[$A,$B],"bbox":[0,0,9,9],"type":"Polygon"}`, a + " / " + b, ""},
	{`{"type":"MultiPolygon","coordinates":[[$A,$B],[],[$B]]}`, a + " / " + b + " | " + b, ""},
	{`{"type":"POLYGON","coordinates":[[[0,0,1,2],[9,0,1,2],[0,9,1,2]]]}`, a, ""},
	{featureA, a, ""},
	{collection(featureA + "," + featureB), a + " | " + b, ""},
	{"[" + featureA + "," + featureB + "]", a + " | " + b, ""},
	{featureA + "\n\n" + featureB + "\n", a + " | " + b, ""},
	{"\x1e" + featureA + "\n\x1e\x1e" + featureB + "\n", a + " | " + b, ""},
	{collection(featureA) + "\n\ufeff" + collection(featureB), a + " | " + b, ""},
	{`{"geometries":[` + polygonA + `,{"type":"GeometryCollection","geometries":[` + polygonB + `]}],"type":"GeometryCollection"}`, a + " | " + b, ""},
	// Foreign members and properties have no meaning, whatever they look like.
	{`{"type":"Feature","Type":"x","boundary":"administrative","box":` + polygonB + `,"properties":{"geometry":` + polygonB + `,"h":NaN},"geometry":` + polygonA + `}`, a, ""},
	{`{"type":"Polygon","holes":[$B],"coordinates":[$A]}`, a, `f:1:27: ignored the member "holes"`},
	{
		collection(featureA + ",\n" + point + `,{"type":"Feature","geometry":null},{"type":"Feature"},{"type":"LineString","coordinates":[]},` + point),
		a, "f:2:1: skipped 2 Point, 2 without geometry, 1 LineString (the first is here)",
	},
}

var badGeoJSON = []bad{
	{collection(""), "f: the file holds no polygon"},
	{point, "f:1:1: the file holds no polygon, just 1 Point"},
	{`{"type":"Topology","objects":{},"arcs":[$A]}`, "f:1:1: this is TopoJSON"},
	{`{"features":[{"attributes":{},"geometry":{"rings":[$A]}}]}`, "f:1:42: feature 1: this seems to be Esri JSON"},
	{`{"type":"Polgon","coordinates":[$A]}`, `f:1:9: the type "Polgon" is not one of GeoJSON`},
	{`{"coordinates":[$A]}`, `f:1:1: the object has no "type"`},
	{`{"type":"Polygon","Coordinates":[$A]}`, `f:1:1: the Polygon has no member "coordinates" (it has "Coordinates")`},
	{collection(featureA + ",\n" + `{"type":"Feature","geom":` + polygonB + `}`), `f:2:1: feature 2: the Feature has no member "geometry" (it has "geom")`},
	{`{"type":"Feature","coordinates":[$A]}`, `f:1:33: a Feature holds "geometry", not "coordinates"`},
	{`{"type":"Polygon","type":"Point","coordinates":[$A]}`, `f:1:19: the member "type" occurs twice`},
	{`{"type":"Polygon","coordinates":[[$A]]}`, `f:1:36: ring 1: found "[", want a number`},
	{`{"type":"MultiPolygon","coordinates":[$A]}`, `f:1:41: ring 1: found "0", want a point`},
	{`{"type":"Feature","geometry":"POLYGON(@A)"}`, `f:1:30: found text in quotes, want a GeoJSON object`},
	{collection(featureA + ",\n" + `{"type":"Polygon","coordinates":[$A,[[NaN,1]]]}`), `f:2:56: feature 2, ring 2: the coordinate "NaN"`},
	{featureA + "\n" + `{"holes":[$B]}`, `f:2:1: "boundary" and "holes" must be at the top`},
	{featureA + "\n]", `f:2:1: found "]" after the end of the map`},
}

func TestGeoJSON(t *testing.T) {
	checkGood(t, GeoJSON, goodGeoJSON)
	checkBad(t, badGeoJSON)
}
