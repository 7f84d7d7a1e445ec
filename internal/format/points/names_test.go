package points

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func coordinateColumns(names []string, kind Kind) ([]int, error) {
	points, err := findCoordinates(names, &Options{Kind: kind})
	return columnsOf(points), err
}

func TestCoordinateColumns(t *testing.T) {
	for _, header := range []string{
		"sx,sy,tx,ty", "X1,Y1,X2,Y2", "x0,y0,x1,y1", "x,y,x2,y2", "xs,ys,xt,yt", "from_x,from_y,to_x,to_y", "StartX,StartY,EndX,EndY",
		"start_lon,start_lat,end_lon,end_lat", "FROM X,FROM Y,TO X,TO Y", "x_from,y_from,x_to,y_to", "sX,sY,gX,gY", "ox,oy,dx,dy",
		"Start X (m),Start Y (m),Goal X [m],Goal Y [m]", "pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude",
		"source.x,source.y,target.x,target.y", "origin-lng,origin-lat,dest-lng,dest-lat", "start_col,start_row,goal_col,goal_row",
		"from_easting,from_northing,to_easting,to_northing", "fromlon,fromlat,tolon,tolat", "from_x_m,from_y_m,to_x_m,to_y_m",
	} {
		n := strings.Split(header, ",")
		got, err := coordinateColumns([]string{"index", n[3], n[2], "city", n[1], "tax", n[0], "day"}, Pairs)
		assert.NoError(t, err, header)
		assert.Equal(t, []int{6, 4, 2, 1}, got, header)
	}
	for header, want := range map[string][]int{
		"lat_x,lon_x,lat_y,lon_y":                                        {1, 0, 3, 2},
		"lon.y,lon.x,id,lat.y,lat.x":                                     {1, 4, 0, 3},
		"x_x,y_x,x_y,y_y":                                                {0, 1, 2, 3},
		"row_x,col_x,row_y,col_y":                                        {1, 0, 3, 2},
		"north_x,east_x,north_y,east_y":                                  {1, 0, 3, 2},
		"north_x,north_y,east_x,east_y":                                  {0, 1, 2, 3},
		"id,north_x,north_y,south_x,south_y":                             {1, 2, 3, 4},
		"to_lat_y,to_lon_x,from_lat_y,from_lon_x":                        {3, 2, 1, 0},
		"depot_x,depot_y,shop_x,shop_y,lat_x,lon_x":                      {0, 1, 2, 3},
		"source_lon,source_lat,target_lon,target_lat,sx,sy,tx,ty,status": {4, 5, 6, 7},
		"lat,lon,lat,lon":                                                {1, 0, 3, 2},
		"depot_y,depot_x,shop_x,shop_y":                                  {1, 0, 2, 3},
		"size_x,size_y,row,col,sx,sy,tx,ty":                              {4, 5, 6, 7},
		"x,y,from_x,from_y,to_x,to_y,comment":                            {2, 3, 4, 5},
	} {
		got, err := coordinateColumns(strings.Split(header, ","), Pairs)
		assert.NoError(t, err, header)
		assert.Equal(t, want, got, header)
	}
	got, err := coordinateColumns([]string{"row", "col", "site_x", "site_y", "Y coord", "XCoord"}, Points)
	assert.NoError(t, err)
	assert.Equal(t, []int{5, 4}, got)
}
