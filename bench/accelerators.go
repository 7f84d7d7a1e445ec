package main

import (
	"fmt"
	"math"
	"slices"

	"l1sp/internal/accel"
)

// A use is where an accelerator may gain.
type use struct {
	kinds   jobKinds
	engines engines
}

// uses keep the section short. An accelerator that is not here is tried on every job.
var uses = map[accel.ID]use{
	accel.Unpacking:      {threadedPairs | longPairs, onAny},
	accel.Buckets:        {longPairs | shortPairs | nearestJob, onAny},
	accel.CellBitmap:     {cellPairs, onLabels},
	accel.PartLists:      {snappedPairs, onAny},
	accel.Rulers:         {longPairs, onAny},
	accel.Monotone:       {longPairs | tautPaths | fewestBendsPaths, onAny},
	accel.Table:          {singleQuery | shortPairs | matrixJob, onTable},
	accel.Faces:          {shortPairs | longPairs | cellPairs, onTable},
	accel.ArcFlags:       {longRun, onTable},
	accel.LabelPrefixes:  {longRun | tautPaths, onLabels},
	accel.TrimmedLabels:  {longRun, onLabels},
	accel.SiteLists:      {nearestJob, onAny},
	accel.HubPathCache:   {tautPaths | axisPaths, onAny},
	accel.MoveCache:      {tautPaths | axisPaths, onAny},
	accel.TautCache:      {tautPaths, onAny},
	accel.VertexFilter:   {tautPaths, onAny},
	accel.ObstacleRaster: {axisPaths, onAny},
	accel.RayCache:       {axisPaths, onAny},
	accel.ChordCache:     {axisPaths, onAny},
	accel.EndRows:        {buildingJob, onAny},
	accel.AreaTable:      {areaJob, onAny},
	accel.AreaLandmarks:  {areaJob, onAny},
	accel.LinkTable:      {buildingJob, onAny},
	accel.WalkBounds:     {buildingJob, onAny},
	accel.LargePages:     {shortPairs | longPairs | tautPaths | buildJob, onAny},
	accel.Prefetch:       {shortPairs | longPairs | tautPaths | matrixJob, onAny},
	accel.ShapeKernel:    {shortPairs | mixedPairs | cellPairs, onAny},
	accel.ScanKernel:     {mixedPairs | longPairs, onAny},
	accel.LongScanKernel: {exactPairs, onTable},
	accel.DistanceKernel: {shortPairs | longPairs | matrixJob, onTable},
	accel.PointKernel:    {tautPaths | axisPaths, onTable},
	accel.FaceKernel:     {shortPairs | cellPairs, onTable},
	accel.SweepKernel:    {singleQuery | longPairs | matrixJob | buildJob, onTable | onTrees},
	accel.RowKernel:      {matrixJob, onAny},
}

func (j job) mayUse(id accel.ID) bool {
	u, listed := uses[id]
	if !listed {
		u = use{everyJob, onAny}
	}
	return u.kinds&j.kind != 0 && u.engines&j.engine != 0
}

// runsFor returns how often to run the job, where one of ordinary length gets so many runs.
func (j job) runsFor(runs int) int {
	if j.kind == singleQuery {
		return startRuns * runs
	}
	return runs
}

// A trial is a job, and what it seemed to gain by an accelerator.
type trial struct {
	job
	run  command
	gain float64
}

// acceleratorGains first finds each accelerator's best job, and then measures that one anew.
// The greatest of many noisy ratios would be too great.
func (b *bench) acceleratorGains() {
	chosen, err := accel.Parse(b.accelerators)
	b.check(err)
	best := map[accel.ID]trial{}
	for _, j := range b.allJobs() {
		b.tryJob(j, chosen, best)
	}

	table("Accelerators", "Each is turned off alone, on the job on which it gains most. The gain is the time without it over the time with it, "+
		"from whole processes. "+sideBySideMethod+" Jobs use one thread, but for `build`, one query and those that say otherwise. "+
		"Memory is the peak with it, less the peak without.",
		"Accelerator", "Gain", "Job", "Map", "Time with it", "Memory")
	if b.err != nil {
		b.row("all", nil)
		return
	}
	for id := range chosen.Each() {
		b.row("`"+id.String()+"`", func() []string {
			t, tried := best[id]
			if !tried {
				return slices.Repeat([]string{missing}, 5)
			}
			costs := b.sideBySide(t.runsFor(b.runs), t.run.without(accel.None), t.run.without(accel.Of(id)))
			on, off := costs[0], costs[1]
			memory := fmt.Sprintf("%+d MB", int(math.Round((on.PeakBytes-off.PeakBytes)/1e6)))
			return []string{b.atLeast(over(off.Seconds, on.Seconds), leastGain), t.name, t.mapName, duration(on.Seconds), memory}
		})
	}
}

// leastGain is what an accelerator must gain on some job to be kept.
const leastGain = 1.1

// tryJob runs a job with all on, and without each chosen accelerator that it may use.
// It notes the job in best for those that have gained no more on another.
func (b *bench) tryJob(j job, chosen accel.IDs, best map[accel.ID]trial) {
	ids := slices.DeleteFunc(slices.Collect(chosen.Each()), func(id accel.ID) bool { return !j.mayUse(id) })
	if len(ids) == 0 || b.err != nil {
		return
	}
	run := j.command()
	commands := []command{run.without(accel.None)}
	for _, id := range ids {
		commands = append(commands, run.without(accel.Of(id)))
	}
	costs := b.sideBySide(j.runsFor(1), commands...)
	for i, id := range ids {
		if gain := over(costs[i+1].Seconds, costs[0].Seconds); gain > best[id].gain {
			best[id] = trial{j, run, gain}
		}
	}
}
