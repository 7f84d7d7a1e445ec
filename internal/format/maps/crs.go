package maps

import (
	"cmp"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// maxCRSSize bounds the "crs" members that are decoded. A name is far shorter.
const maxCRSSize = 4096

// geoJSONCRS notes the "crs" member, from the GeoJSON of 2008, that starts at
// an offset and ends at the position. A member in another form names nothing.
func (p *parser) geoJSONCRS(at int) error {
	raw := p.data[at:p.pos]
	if len(raw) > maxCRSSize || string(raw) == p.lastCRS {
		return nil
	}
	p.lastCRS = string(raw)
	if name := crsName(raw); name != "" {
		return p.setCRS(shortCRS(name), at)
	}
	return nil
}

func crsName(raw []byte) string {
	var name string
	if json.Unmarshal(raw, &name) == nil {
		return name
	}
	var crs struct {
		Properties struct {
			Name string      `json:"name"`
			Code json.Number `json:"code"`
		} `json:"properties"`
	}
	if json.Unmarshal(raw, &crs) != nil {
		return ""
	}
	return cmp.Or(crs.Properties.Name, crs.Properties.Code.String())
}

var ogcNames = map[string]string{"CRS84": "EPSG:4326", "CRS84H": "EPSG:4979", "CRS83": "EPSG:4269", "CRS27": "EPSG:4267"}

var epsgName = regexp.MustCompile(`^(?:.*EPSG.*\D|EPSG)?(\d+)$`)

// shortCRS gives the URNs and URLs of a system one spelling.
func shortCRS(name string) string {
	upper := strings.ToUpper(name)
	if epsg, ok := ogcNames[upper[strings.LastIndexAny(upper, ":/")+1:]]; ok {
		return epsg
	}
	if m := epsgName.FindStringSubmatch(upper); m != nil {
		return "EPSG:" + m[1]
	}
	return name
}

// setCRS notes a coordinate system. Polygons in different ones cannot be laid
// over each other, so a file may name only one.
func (p *parser) setCRS(name string, at int) error {
	if p.file.CRS != "" && p.file.CRS != name {
		return p.errorf(at, "the coordinate system %s differs from %s above; bring all geometry into one system",
			quote([]byte(name)), quote([]byte(p.file.CRS)))
	}
	p.file.CRS, p.file.Projected = name, !inDegrees(name)
	return nil
}

// inDegrees knows the EPSG block of the classic geographic systems, and the
// common newer ones. It serves only to word a hint.
func inDegrees(name string) bool {
	code, err := strconv.Atoi(strings.TrimPrefix(name, "EPSG:"))
	return err == nil && (4120 <= code && code <= 4326 ||
		slices.Contains([]int{4490, 4612, 4617, 4619, 4674, 4979, 6318, 6668, 7844}, code))
}
