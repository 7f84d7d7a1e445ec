//go:build !unix

package program

import "time"

var started = time.Now()

// processorTime makes do with the clock.
func processorTime() time.Duration { return time.Since(started) }
