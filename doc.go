// Package l1sp finds exact shortest paths among polygonal obstacles in the L1, or
// Manhattan, metric, where a segment is |dx| + |dy| long.
//
// [Build] preprocesses a [Map] once into an [Index], which [Index.Save] writes to a
// file and [Open] reads again. Package l1sp/mapfile reads a Map from a file.
//
// [BuildStoreys] does the same for a [Building], with storeys, links and areas. [Index.Spots] asks
// about points on its storeys.
//
// An Index serves any number of goroutines. A distance is +Inf where no path joins two
// points. A point that is not free is [ErrBlocked] to a call that answers one question,
// and NaN among the results of a call that answers many.
package l1sp
