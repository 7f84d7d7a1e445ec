package maps

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func withCRS(crs string) string { return `{"type":"Polygon","crs":` + crs + `,"coordinates":[$A]}` }

func namedCRS(name string) string {
	return withCRS(`{"type":"name","properties":{"name":"` + name + `"}}`)
}

func TestCRS(t *testing.T) {
	for _, tc := range []struct {
		in, crs   string
		projected bool
	}{
		{polygonA, "", false},
		{withCRS("null"), "", false},
		{withCRS(`{"type":"link","properties":{"href":"a.prj"}}`), "", false},
		{withCRS(`{"type":"EPSG","properties":{"code":32635}}`), "EPSG:32635", true},
		{withCRS(`"EPSG:3857"`), "EPSG:3857", true},
		{namedCRS("urn:ogc:def:crs:EPSG::3067"), "EPSG:3067", true},
		{namedCRS("urn:ogc:def:crs:EPSG:6.6:4258"), "EPSG:4258", false},
		{namedCRS("ESRI:102100"), "ESRI:102100", true},
		{namedCRS("urn:ogc:def:crs:OGC:1.3:CRS84") + namedCRS("epsg:4326"), "EPSG:4326", false},
		{"SRID=4326;POLYGON(@A)", "EPSG:4326", false},
		{"SRID=0;POLYGON(@A) srid=3067;POLYGON(@B)", "EPSG:3067", true},
	} {
		f, err := read(expand(tc.in))
		require.NoError(t, err, tc.in)
		assert.Equal(t, tc.crs, f.CRS, tc.in)
		assert.Equal(t, tc.projected, f.Projected, tc.in)
	}
}

func TestMixedSystemsAreRefused(t *testing.T) {
	checkBad(t, []bad{
		{"SRID=4326;POLYGON(@A)\nSRID=3067;POLYGON(@B)", `f:2:1: the coordinate system "EPSG:3067" differs from "EPSG:4326"`},
		{namedCRS("EPSG:3857") + "\n" + namedCRS("EPSG:3067"), `f:2:25: the coordinate system "EPSG:3067" differs`},
	})
}
