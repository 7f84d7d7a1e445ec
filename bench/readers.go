package main

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"

	"l1sp/mapfile"
)

// readCommand makes this program read the map that its argument names, and no more.
const readCommand = "read"

func readMap(args []string) error {
	_, err := mapfile.Read(args[0], mapfile.Options{Obstacles: true})
	return err
}

func (b *bench) readers() {
	table("Reading GIS files", "Whole processes that read a city and build nothing. ogr2ogr wrote the other files from the GeoJSON, which is not compressed.",
		"City", "GeoJSON", "GeoPackage", "/ GeoJSON", "Shapefile", "/ GeoJSON")
	b.rows(b.citiesNamed(largeCity), func(m *benchMap) []string {
		geoJSON := b.unpacked(m.path, ".geojson")
		converted := func(extension string) command {
			path := strings.TrimSuffix(geoJSON, filepath.Ext(geoJSON)) + extension
			b.once(command{"ogr2ogr", path, geoJSON, "-a_srs", "None", "-nlt", "MULTIPOLYGON"}, nil, nil)
			return b.self(readCommand, path)
		}
		costs := b.fastest(b.runs, b.self(readCommand, geoJSON), converted(".gpkg"), converted(".shp"))
		text, geoPackage, shapefile := costs[0].Seconds, costs[1].Seconds, costs[2].Seconds
		return []string{
			duration(text), duration(geoPackage), b.atMost(over(geoPackage, text), 1), duration(shapefile), b.atMost(over(shapefile, text), 1),
		}
	})
}

// unpacked returns a copy of a file that may be compressed with gzip.
func (b *bench) unpacked(path, extension string) string {
	return b.newFile(extension, func(to *os.File) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		var from io.Reader = file
		if filepath.Ext(path) == ".gz" {
			if from, err = gzip.NewReader(file); err != nil {
				return err
			}
		}
		_, err = io.Copy(to, from)
		return err
	})
}
