package crs

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	geographic = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.01745]]`
	ownSystem  = `PROJCS["Yard (north)",` + geographic + `,PROJECTION["Transverse_Mercator"],UNIT["metre",1,AUTHORITY["EPSG","9001"]]]`
)

const wrongFoot = `PROJCS["any",UNIT["Foot",0.3048],AUTHORITY["EPSG","2227"]]`

func statePlane(unit string) string {
	return `PROJCS["NAD_1983_StatePlane_California_III_FIPS_0403",` + geographic + `,UNIT["unit",` + unit + `]]`
}

var names = []struct {
	in, name string
	kind     Kind
}{
	{"", "", Unknown},
	{"3067", "EPSG:3067", Projected},
	{"epsg:32635", "EPSG:32635", Projected},
	{"EPSG3067", "EPSG:3067", Projected},
	{"+init=epsg:3067", "EPSG:3067", Projected},
	{"urn:ogc:def:crs:EPSG:6.6:4258", "EPSG:4258", Geographic},
	{"http://www.opengis.net/def/crs/EPSG/0/6706", "EPSG:6706", Geographic},
	{"http://www.opengis.net/gml/srs/epsg.xml#27700", "EPSG:27700", Projected},
	{"urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326", Geographic},
	{"CRS:84", "EPSG:4326", Geographic},
	{"urn:ogc:def:crs,crs:EPSG::3067,crs:EPSG::3900", "EPSG:3067", Projected},
	{"EPSG:3067+3900", "EPSG:3067", Projected},
	{"EPSG:7415", "EPSG:7415", Projected}, // with heights
	{"EPSG:102003", "EPSG:102003", Projected},
	{"EPSG:999999", "EPSG:999999", Unknown},
	{"site grid", "site grid", Unknown},
	{"+proj=longlat +datum=WGS84", "+proj=longlat +datum=WGS84", Geographic},

	{"EPSG:900913", "EPSG:3857", Mercator},
	{"EPSG:3785", "EPSG:3857", Mercator},
	{"urn:ogc:def:crs:ESRI::102100", "EPSG:3857", Mercator},
	{"ESRI:102113", "EPSG:3857", Mercator},
	{"OSGEO:41001", "EPSG:3857", Mercator},
	{"EPSG:3395", "EPSG:3395", Mercator},
	{`PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",` + geographic + `]`, "EPSG:3857", Mercator},
	{`PROJCS["Google Maps Global Mercator",` + geographic + `]`, "EPSG:3857", Mercator},
	{`PROJCS["unnamed",` + geographic + `,PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["Standard_Parallel_1",0.0]]`, "EPSG:3857", Mercator},

	{geographic, "EPSG:4326", Geographic},
	{`PROJCS["EUREF_FIN_TM35FIN",` + geographic + `]`, "EPSG:3067", Projected},
	{`PROJCS["ETRS89_TM35FIN_E_N",` + geographic + `]`, "EPSG:3067", Projected},
	{`PROJCS["WGS_1984_UTM_Zone_55S",` + geographic + `],VERTCS["height"]`, "EPSG:32755", Projected},
	{`PROJCS["any",` + geographic + `,AUTHORITY["EPSG","2180"]]`, "EPSG:2180", Projected},
	{"COMPOUNDCRS[\"x\",\n PROJCRS[\"a \"\"b\"\"\", ID[\"EPSG\", 3067]], VERTCRS[\"h\", ID[\"EPSG\",3900]]]", "EPSG:3067", Projected},
	{statePlane("1.0"), "EPSG:26943", Projected},
	{statePlane("0.3048006096012192"), statePlane("0.3048006096012192"), Projected},
	{`PROJCS["NAD_1983_StatePlane_California_III_FIPS_0403_Feet",UNIT["Foot_US",0.3048006]]`, "EPSG:2227", Projected},
	{wrongFoot, wrongFoot, Projected},
	{ownSystem, ownSystem, Projected},
	{`LOCAL_CS["Undefined Cartesian SRS",UNIT["Meter",1]]`, "", Unknown},
	{`GEOGCS["GCS_Undefined_geographic_SRS",DATUM["D_unknown"]]`, "", Unknown},
}

func TestFromName(t *testing.T) {
	for _, tc := range names {
		s := FromName(tc.in)
		assert.Equal(t, tc.name, s.Name(), tc.in)
		assert.Equal(t, tc.kind, s.Kind(), tc.in)
	}
}

func TestSpellings(t *testing.T) {
	assert.Equal(t, "urn:ogc:def:crs:EPSG::3067", FromSRID("3067").URN())
	assert.Empty(t, FromSRID("4326").URN())
	assert.False(t, FromSRID("-1").Named())
	assert.Equal(t, ownSystem, FromName(ownSystem).URN())
	assert.Equal(t, "Yard (north)", FromName(ownSystem).String())
}

func TestMercatorScale(t *testing.T) {
	latitude, scale := MercatorScale(8399737.89)
	assert.InDelta(t, 60, latitude, 1e-6)
	assert.InDelta(t, 2, scale, 1e-6)
}

// FuzzName checks that an index can keep a system by its name.
func FuzzName(f *testing.F) {
	for _, tc := range names {
		f.Add(tc.in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		s := FromName(in)
		again := FromName(s.Name())
		require.Equal(t, s.Name(), again.Name())
		require.Equal(t, s.Kind(), again.Kind())
		require.Equal(t, s.String(), again.String())
	})
}
