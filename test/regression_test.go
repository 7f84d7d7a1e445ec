package test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"l1sp/internal/format/maps"
	"l1sp/internal/geom"
	"l1sp/internal/query"
)

// The tests in this file are shrunk failures of the property tests.

func readScene(t *testing.T, text string) scene {
	file, err := maps.Options{}.Read("scene", strings.NewReader(text))
	require.NoError(t, err)
	return scene{domain: file.Domain}
}

func subjectsOf(t *testing.T, s setup, text string) []subject {
	all, err := s.subjects(readScene(t, text))
	require.NoError(t, err)
	return all
}

// Both sides of the contact at s lead to t in 8, but only one with a single bend.
func TestAxisPathLeavesAContactOnTheSideWithOneBend(t *testing.T) {
	const tiles = `
		POLYGON ((8 1, 10 1, 10 2, 8 2, 8 1))
		POLYGON ((4 2, 10 2, 10 3, 4 3, 4 2))
		POLYGON ((0 3, 10 3, 10 4, 0 4, 0 3))
		POLYGON ((3 4, 10 4, 10 5, 3 5, 3 4))
		POLYGON ((0 5, 6 5, 6 6, 0 6, 0 5))
		POLYGON ((8 5, 10 5, 10 6, 8 6, 8 5))
		POLYGON ((6 6, 9 6, 9 7, 6 7, 6 6))`
	want := []geom.Point{{X: 6, Y: 6}, {X: 9.5, Y: 6}, {X: 9.5, Y: 1.5}}
	for _, sub := range subjectsOf(t, setup{}, tiles) {
		length, path := sub.Path(geom.Pair{S: want[0], T: want[2]}, query.Axis, nil)
		assert.Equal(t, 8.0, length, sub.name)
		assert.Equal(t, want, path, sub.name)
	}
}

// The same at t, which can be reached from below or from the right.
func TestAxisPathReachesAContactOnTheSideWithOneBend(t *testing.T) {
	const room = `{"boundary": [[0,0], [10,0], [10,10], [0,10]], "holes": [
		[[8,1], [9,1], [9,3], [8,3]], [[3,3], [4,3], [4,4], [3,4]], [[1,4], [3,4], [3,5], [1,5]]]}`
	want := []geom.Point{{X: 9, Y: 2}, {X: 9, Y: 4}, {X: 3, Y: 4}}
	for _, sub := range subjectsOf(t, setup{}, room) {
		length, path := sub.Path(geom.Pair{S: want[0], T: want[2]}, query.Axis, nil)
		assert.Equal(t, 8.0, length, sub.name)
		assert.Equal(t, want, path, sub.name)
	}
}

// A level line from t ends in a wedge at (1, 11), on whose other side the path runs upwards.
func TestAxisPathCutsNoCornerThroughAContact(t *testing.T) {
	const shards = `{"holes": [
		[[11,15], [7,11], [7,14], [8,15]], [[5,8], [5,10], [3,7], [1,11]], [[3,7], [5,8], [6,8], [4,3]],
		[[4,12], [6,15], [1,11], [2,14]], [[9,9], [10,8], [6,9], [6,4]], [[12,7], [10,8], [12,12], [9,10]]]}`
	want := []geom.Point{{X: 3, Y: 7}, {X: 1, Y: 7}, {X: 1, Y: 15}, {X: 7, Y: 15}, {X: 7, Y: 11}, {X: 9, Y: 11}}
	for _, sub := range subjectsOf(t, setup{}, shards) {
		length, path := sub.Path(geom.Pair{S: want[0], T: want[5]}, query.Axis, nil)
		assert.Equal(t, 22.0, length, sub.name)
		assert.Equal(t, want, path, sub.name)
	}
}

// The path to one side of the contact at t has three bends, and so may that to the other. A single
// bend from the middle of the first to the other side leaves two.
func TestAxisPathCutsACornerToTheOtherSideOfAContact(t *testing.T) {
	const room = `POLYGON ((0 0, 28 0, 28 20, 0 20, 0 0),
		(11 1, 12 1, 12 2, 11 2, 11 1), (1 2, 3 2, 3 3, 1 3, 1 2), (0 4, 2 4, 2 5, 0 5, 0 4),
		(14 4, 15 4, 15 5, 14 5, 14 4), (25 4, 26 4, 26 5, 25 5, 25 4), (2 5, 3 5, 3 6, 2 6, 2 5),
		(6 5, 7 5, 7 6, 6 6, 6 5), (14 5, 15 5, 15 6, 14 6, 14 5), (3 6, 4 6, 4 7, 3 7, 3 6),
		(7 6, 8 6, 8 7, 7 7, 7 6), (3 10, 5 10, 5 11, 3 11, 3 10), (5 11, 6 11, 6 12, 5 12, 5 11),
		(5 16, 6 16, 6 17, 5 17, 5 16), (1 17, 3 17, 3 18, 1 18, 1 17), (5 17, 6 17, 6 18, 5 18, 5 17))`
	pair := geom.Pair{S: geom.Point{X: 15, Y: 19}, T: geom.Point{X: 2, Y: 5}}
	for _, sub := range subjectsOf(t, setup{}, room) {
		length, path := sub.Path(pair, query.Axis, nil)
		assert.Equal(t, 27.0, length, sub.name)
		// Of the ways that tie, labels takes one on which the cut is not to be had.
		if sub.Info().Engine == "trees" {
			assert.Len(t, path, 4, sub.name)
		}
	}
	sc := readScene(t, room)
	sc.points = []geom.Point{pair.S, pair.T}
	assert.NoError(t, axisPathsAreTrue(sc))
}
