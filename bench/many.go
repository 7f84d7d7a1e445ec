package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
)

// askersPerSite sets how many points ask nearest, and so share the cost of
// preparing the sites.
const askersPerSite = 20

func (b *bench) many() error {
	detail, err := b.detailMaps()
	if err != nil {
		return err
	}
	var maps []*benchMap
	for _, m := range detail {
		if err := b.build(m); err != nil {
			return err
		}
		maps = append(maps, m)
		if m.built.info.Engine == "trees" {
			flags := slices.Concat(m.flags, []string{"--engine", "labels"})
			maps = append(maps, &benchMap{name: m.name, path: m.path, flags: flags})
		}
	}
	note := fmt.Sprintf("Whole processes on one thread. The matrix is %s by %[1]s, and query gets the same pairs. "+
		"nearest has %s sites and %s points; it is held against query on uniform pairs.", count(b.side), count(b.sites), count(askersPerSite*b.sites))
	columns := []string{"Engine", "query, a pair", "matrix, an entry", "query / matrix", "query, a uniform pair", "nearest, a point", "nearest / query"}
	return printTable("Matrices and nearest sites", note, columns, maps, func(m *benchMap) ([]string, error) {
		matrix, err := b.matrix(m)
		if err != nil {
			return nil, err
		}
		nearest, err := b.nearest(m)
		return slices.Concat([]string{m.built.info.Engine}, matrix, nearest), err
	})
}

// twoLists writes two files of different points.
func (b *bench) twoLists(m *benchMap, first, second int) (points []string, paths [2]string, err error) {
	if points, err = b.points(m, first+second); err != nil {
		return nil, paths, err
	}
	var errs [2]error
	paths[0], errs[0] = b.linesFile(first, func(i int) string { return points[i] })
	paths[1], errs[1] = b.linesFile(second, func(i int) string { return points[first+i] })
	return points, paths, errors.Join(errs[:]...)
}

func (b *bench) matrix(m *benchMap) ([]string, error) {
	n := b.side
	points, lists, err := b.twoLists(m, n, n)
	if err != nil {
		return nil, err
	}
	pairs, err := b.linesFile(n*n, func(i int) string { return points[i/n] + " " + points[n+i%n] })
	if err != nil {
		return nil, err
	}
	query, err1 := b.oneThread("query", m.built.path, pairs)
	matrix, err2 := b.oneThread("matrix", m.built.path, lists[0], lists[1])
	entries := float64(n * n)
	return []string{duration(query.Seconds / entries), duration(matrix.Seconds / entries), ratio(query.Seconds, matrix.Seconds)},
		errors.Join(err1, err2, os.Remove(pairs))
}

func (b *bench) nearest(m *benchMap) ([]string, error) {
	askers := askersPerSite * b.sites
	_, lists, err := b.twoLists(m, b.sites, askers)
	if err != nil {
		return nil, err
	}
	pair, err1 := b.perPair(m)
	nearest, err2 := b.oneThread("nearest", m.built.path, lists[0], lists[1])
	point := nearest.Seconds / float64(askers)
	return []string{duration(pair), duration(point), ratio(point, pair)}, errors.Join(err1, err2)
}
