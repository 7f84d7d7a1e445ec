package batch

import (
	"cmp"
	"math"
	"strconv"

	"l1sp"
	"l1sp/internal/format/answers"
	"l1sp/internal/format/points"
	"l1sp/internal/geom"
)

// A building is the stage of a job that puts storeys and links into its answers and warnings.
// On a map without them it adds nothing.
type building struct {
	storeys *points.Storeys // nil if the index lists none
	// linkNames holds what the records call each link.
	linkNames []string
	hasAreas  bool
}

// building returns that of the job's index.
func (j *Job) building() *building {
	j.site.once.Do(func() {
		info := j.Index.Info()
		j.site.storeys = points.NewStoreys(info.Storeys)
		j.site.hasAreas = info.Areas > 0
		if info.Links > 0 {
			for i, link := range j.Index.Links() {
				j.site.linkNames = append(j.site.linkNames, linkName(link, i))
			}
		}
	})
	return &j.site.building
}

// linkName returns the name of a link, or else where it came from.
func linkName(link l1sp.Link, position int) string {
	return cmp.Or(NameOf(link.Properties), link.Source, strconv.Itoa(position+1))
}

// NameOf returns the property that best tells a link or an area to a reader, if there is one.
func NameOf(properties map[string]string) string {
	for _, key := range []string{"name", "Name", "NAME", "ref", "kind", "category", "highway", "type", "id"} {
		if name := properties[key]; name != "" {
			return name
		}
	}
	return ""
}

// isFlat reports whether points and paths of the plane tell all.
func (b *building) isFlat() bool { return b.storeys == nil && b.linkNames == nil }

// storeyColumn returns the column that addStorey fills, if there are storeys.
func (b *building) storeyColumn(name string) []answers.Column {
	if b.storeys == nil {
		return nil
	}
	return own(name)
}

// spotColumns returns the columns that addSpot fills.
func (b *building) spotColumns(x, y, storey string) []answers.Column {
	return append(own(x, y), b.storeyColumn(storey)...)
}

// pairColumns returns the columns that two calls of addSpot fill for a pair.
func (b *building) pairColumns() []answers.Column {
	return append(b.spotColumns("sx", "sy", "s_storey"), b.spotColumns("tx", "ty", "t_storey")...)
}

// routeColumns returns the columns that endRoute fills.
func (b *building) routeColumns(form answers.Form) []answers.Column {
	if b.linkNames == nil {
		return answers.PathColumn(form)
	}
	return append(own("links"), answers.PathColumn(form)...)
}

// addSpot adds a spot of the input. It is missing if it is NaN.
func (b *building) addSpot(r *answers.Record, p l1sp.Spot) {
	r.Point(pointOf(p))
	b.addStorey(r, p)
}

// addStorey adds the name of a spot's storey.
func (b *building) addStorey(r *answers.Record, p l1sp.Spot) {
	switch {
	case b.storeys == nil:
	case math.IsNaN(p.X):
		r.Null()
	default:
		r.Text([]byte(b.storeys.Name(p.Storey)))
	}
}

// z returns the third coordinate of a spot, if there are storeys.
func (b *building) z(p l1sp.Spot) []float64 {
	if b.storeys == nil {
		return nil
	}
	return []float64{b.storeys.Z(p.Storey)}
}

// endPair closes a record about a pair.
func (b *building) endPair(r *answers.Record, s, t l1sp.Spot) []byte {
	pair := geom.Pair{S: pointOf(s), T: pointOf(t)}
	if b.storeys == nil {
		return r.End(pair)
	}
	return r.End(pair, b.storeys.Z(s.Storey), b.storeys.Z(t.Storey))
}

// A route is a path as it is printed.
type route struct {
	line answers.Line
	// links holds the names of those that it takes.
	links []string
}

// setRoute fills r, whose memory serves again.
func (b *building) setRoute(r *route, from l1sp.Route) {
	r.line.Points, r.line.Z, r.links = r.line.Points[:0], r.line.Z[:0], r.links[:0]
	for _, p := range from.Spots {
		r.line.Points = append(r.line.Points, pointOf(p))
		if b.storeys != nil {
			r.line.Z = append(r.line.Z, b.storeys.Z(p.Storey))
		}
	}
	for _, passage := range from.Links {
		r.links = append(r.links, b.linkNames[passage.Link])
	}
}

// endRoute closes a record with a route, which may be empty.
func (b *building) endRoute(r *answers.Record, path *route) []byte {
	switch {
	case b.linkNames == nil:
	case len(path.line.Points) == 0:
		r.Null()
	default:
		r.Names(path.links)
	}
	return r.EndPath(path.line)
}

// appendSpot appends a spot of the map as the words of a line of input.
func (b *building) appendSpot(dst []byte, numbers *answers.Numbers, p l1sp.Spot) []byte {
	dst = numbers.AppendPoint(dst, pointOf(p), ' ')
	if b.storeys == nil {
		return dst
	}
	return b.storeys.AppendWord(append(dst, ' '), p.Storey)
}

// spotText words a spot for a warning.
func (b *building) spotText(p l1sp.Spot) string {
	plain := "(" + numberText(p.X) + ", " + numberText(p.Y) + ")"
	if b.storeys == nil {
		return plain
	}
	return plain + " on storey " + strconv.Quote(b.storeys.Name(p.Storey))
}

func pointOf(p l1sp.Spot) geom.Point { return geom.Point{X: p.X, Y: p.Y} }

// spotsOf returns a row of a batch. A point is its S.
func spotsOf(b *points.Batch, row int) l1sp.SpotPair {
	var storeys [2]int
	if len(b.Storeys) > 0 {
		storeys = b.Storeys[row]
	}
	return Row{Pair: b.Rows[row], Storeys: storeys}.Spots()
}
