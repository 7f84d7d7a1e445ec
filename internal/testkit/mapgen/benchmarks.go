package mapgen

import (
	"image"
	"math"
	"math/rand/v2"

	"l1sp/internal/geom"
)

// Diagonal returns the boxes [3k, 3k+2] x [3k, 3k+2] as obstacles in the open
// plane. No two share an x or a y, which makes the mesh as large as it can be.
func Diagonal(boxes int) geom.Domain {
	rings := make([]geom.Ring, boxes)
	for k := range rings {
		low := float64(3 * k)
		rings[k] = Rectangle(low, low, low+2, low+2)
	}
	return geom.Domain{Polygons: polygonEach(rings), Obstacles: true}
}

// SawHall returns a hall 1,000 long and 10 high, whose lower wall is a saw of so
// many vertices. Its teeth are 1 high.
//
//	+-----------------+
//	|                 |
//	|/\/\/\/\/\/\/\/\/
func SawHall(vertices int) geom.Domain {
	const length, height = 1000, 10
	var ring geom.Ring
	for i := range vertices {
		ring = append(ring, geom.Point{X: length * float64(i) / float64(vertices-1), Y: float64(i % 2)})
	}
	ring = append(ring, geom.Point{X: length, Y: height}, geom.Point{X: 0, Y: height})
	return geom.Domain{Polygons: polygonEach([]geom.Ring{ring})}
}

// StreetPitch is the distance from one street of StreetGrid to the next.
const StreetPitch = 100

// StreetGrid returns side by side square buildings as obstacles in the open
// plane, and the crossing of streets at the lower left of each.
func StreetGrid(side int) (town geom.Domain, crossings []geom.Point) {
	const halfStreet = 10
	var rings []geom.Ring
	for i := range side * side {
		x, y := float64(i%side*StreetPitch), float64(i/side*StreetPitch)
		crossings = append(crossings, geom.Point{X: x, Y: y})
		rings = append(rings, Rectangle(x+halfStreet, y+halfStreet, x+StreetPitch-halfStreet, y+StreetPitch-halfStreet))
	}
	return geom.Domain{Polygons: polygonEach(rings), Obstacles: true}, crossings
}

// RowHouses returns houses that share their side walls, between straight
// streets, as obstacles in the open plane. Between two streets stand two rows,
// back to back. Their fronts are in line across the whole town, so sight lines
// are long and ties abound. Some houses have a wing behind, and a missing one
// leaves a passage.
//
//	####  #######    #############
//	# ## # ### ##    ## # #### # #
//
//	## ### # ## #    # ## #  # ###
//	#############    #######  ####
func RowHouses(seed uint64, houses int) geom.Domain {
	const (
		width, perRow      = 5.0, 16
		streetToStreetX    = width*perRow + 15
		frontToFront       = 44.0
		streetToStreetY    = frontToFront + 15
		leastDepth, wing   = 10.0, 4.0
		housesPerRectangle = 2 * perRow
	)
	rng := rand.New(rand.NewPCG(seed, 2))
	columns := int(math.Ceil(math.Sqrt(float64(houses) / housesPerRectangle * streetToStreetY / streetToStreetX)))
	rings := make([]geom.Ring, 0, houses)
	for lot := 0; len(rings) < houses; lot++ {
		if rng.IntN(8) == 0 {
			continue
		}
		depth := leastDepth + float64(rng.IntN(9))/2
		ring := Rectangle(0, 0, width, depth)
		if rng.IntN(2) == 0 {
			ring = append(ring[:3], geom.Point{X: 3, Y: depth}, geom.Point{X: 3, Y: depth + wing}, geom.Point{Y: depth + wing})
		}
		rectangle, backRow := lot/housesPerRectangle, lot%housesPerRectangle >= perRow
		x := float64(rectangle%columns)*streetToStreetX + float64(lot%perRow)*width
		y := float64(rectangle/columns) * streetToStreetY
		for i, p := range ring {
			if backRow {
				p.Y = frontToFront - p.Y
			}
			ring[i] = geom.Point{X: x + p.X, Y: y + p.Y}
		}
		rings = append(rings, ring)
	}
	return geom.Domain{Polygons: polygonEach(rings), Obstacles: true}
}

// Occupancy returns a square picture such as a robot makes of a building: light
// rooms with doors, dark walls whose sides are ragged by a pixel or two, and
// dark specks of one to nine pixels.
func Occupancy(seed uint64, side, specks int) *image.Gray {
	const room, door, wall, free = 400, 40, 6, 254
	rng := rand.New(rand.NewPCG(seed, 3))
	picture := image.NewGray(image.Rect(0, 0, side, side))
	for i := range picture.Pix {
		picture.Pix[i] = free
	}
	darken := func(x, y, width, height int) {
		box := image.Rect(x, y, x+width, y+height).Intersect(picture.Rect)
		for row := box.Min.Y; row < box.Max.Y; row++ {
			clear(picture.Pix[picture.PixOffset(box.Min.X, row):picture.PixOffset(box.Max.X, row)])
		}
	}
	for line := 0; line <= side; line += room {
		for along := range side {
			outer := line == 0 || line == side
			if past := along%room - room/2; !outer && past >= 0 && past < door {
				continue
			}
			before, after := wall/2+rng.IntN(3), wall/2+rng.IntN(3)
			darken(line-before, along, before+after, 1)
			before, after = wall/2+rng.IntN(3), wall/2+rng.IntN(3)
			darken(along, line-before, 1, before+after)
		}
	}
	for range specks {
		darken(rng.IntN(side), rng.IntN(side), 1+rng.IntN(3), 1+rng.IntN(3))
	}
	return picture
}
