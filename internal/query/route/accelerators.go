package route

import (
	"math"

	"l1sp/internal/accel"
	"l1sp/internal/parallel"
)

// accelerators are those of an atlas. Their questions are paths. Each tracer has caches of its
// own, so for a cache the atlas holds only the permission to make one.
type accelerators struct {
	moveCache, tautCache, rayCache, chordCache *accel.Action
	obstacleRaster                             *accel.Accelerator[obstacleRaster]
}

// The paths after which an accelerator is repaid.
const (
	// The cache of moves starts small, and costs little.
	moveCachePaths = 16
	// Joining a move takes two taut paths through it, which only many more repay.
	tautCachePaths = 1024
	// The raster and the caches of rays and chords take time in the size of the map.
	trapezoidsPerPath = 64
	// Making all regions and cut-lines at once spares no work. Only accel.Set.Prepare asks for it.
	unpackingPaths = math.MaxInt
)

func (a *Atlas) addAccelerators(set *accel.Set) {
	permit := func(id accel.ID, paths int) *accel.Action { return accel.AddAction(set, id, paths, func() {}) }
	axisPaths := max(len(a.space.Parent)/trapezoidsPerPath, moveCachePaths)
	a.accelerators = accelerators{
		moveCache:  permit(accel.MoveCache, moveCachePaths),
		tautCache:  permit(accel.TautCache, tautCachePaths),
		rayCache:   permit(accel.RayCache, axisPaths),
		chordCache: permit(accel.ChordCache, axisPaths),
		obstacleRaster: accel.Add(set, accel.ObstacleRaster, axisPaths, func() *obstacleRaster {
			if a.space.Unpack() != nil {
				return nil
			}
			return newObstacleRaster(a.space)
		}),
	}
	accel.AddAction(set, accel.Unpacking, unpackingPaths, a.makeAll)
}

// makeAll makes every region and cut-line, on all processors. It stops if memory runs short.
func (a *Atlas) makeAll() {
	if a.core.Unpack() != nil {
		return
	}
	parallel.For(0, len(a.space.Regions), func(_, i int) {
		if a.Err() == nil {
			a.regions.get(i)
		}
	})
	parallel.For(0, len(a.core.X), func(_, i int) {
		if a.Err() == nil {
			a.cutLines.get(i)
		}
	})
}

// accelerate announces so many more paths, and takes up the accelerators that are now repaid.
func (t *Tracer) accelerate(paths int, style Style) {
	if t.planner.moveCache == nil && t.accelerators.moveCache.For(paths) != nil {
		t.planner.moveCache = newMoveCache(&t.short)
	}
	if style == Taut {
		t.accelerateTaut(paths)
	} else {
		t.cornerCutter.accelerate(paths)
	}
}

func (t *Tracer) accelerateTaut(paths int) {
	if t.stringPuller.filter == nil && t.core.Accelerators.Use(accel.VertexFilter) {
		t.stringPuller.filter = new(vertexFilter)
	}
	if p := &t.planner; p.tautCache == nil && p.moveCache != nil && t.accelerators.tautCache.For(paths) != nil {
		p.tautCache = &tautCache{moves: p.moveCache, stringPuller: stringPuller{filter: t.stringPuller.filter}}
	}
}

func (c *cornerCutter) accelerate(paths int) {
	c.raster = c.accelerators.obstacleRaster.For(paths)
	if c.rayCache == nil && c.accelerators.rayCache.For(paths) != nil {
		c.rayCache = newRayCache(c.Atlas)
	}
	if c.chordCache == nil && c.accelerators.chordCache.For(paths) != nil {
		c.chordCache = newChordCache(c.Atlas)
	}
}
