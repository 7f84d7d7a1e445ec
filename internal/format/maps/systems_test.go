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
	for in, want := range map[string]string{
		polygonA:        "",
		withCRS("null"): "",
		withCRS(`{"type":"link","properties":{"href":"a.prj"}}`):          "",
		withCRS(`{"type":"EPSG","properties":{"code":32635}}`):            "EPSG:32635",
		withCRS(`"EPSG:3857"`):                                            "EPSG:3857",
		namedCRS("urn:ogc:def:crs:OGC:1.3:CRS84") + namedCRS("epsg:4326"): "EPSG:4326",
		"SRID=0;POLYGON(@A) srid=3067;POLYGON(@B)":                        "EPSG:3067",
		hexTriangle: "EPSG:3067",
	} {
		f, err := read(expand(in))
		require.NoError(t, err, in)
		assert.Equal(t, want, f.CRS.Name(), in)
	}
}

func TestMixedSystemsAreRefused(t *testing.T) {
	checkBad(t, []bad{
		{"SRID=4326;POLYGON(@A)\nSRID=3067;POLYGON(@B)", `f:2:1: the coordinate system "EPSG:3067" differs from "EPSG:4326"`},
		{namedCRS("EPSG:3857") + "\n" + namedCRS("EPSG:3067"), `f:2:25: the coordinate system "EPSG:3067" differs`},
		{"1,SRID=4326;POLYGON(@A)\n2," + hexTriangle, `f:2:3: the coordinate system "EPSG:3067" differs`},
	})
}
