package memory

import (
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"time"

	"github.com/dustin/go-humanize"
)

// Capped reports whether "ulimit -v" or "ulimit -d" is in force. Past either,
// an allocation is a fatal error of Go's runtime.
func Capped() bool { return currentLimits() != limits{unlimited, unlimited} }

// Watch blocks until a control group of the process is about to run out of
// memory, upon which the kernel would kill the process without a word. It then
// returns an error that wraps ErrShort. It returns nil if no group has a limit.
func Watch() error { return watch(os.DirFS("/"), time.Sleep) }

func watch(root fs.FS, sleep func(time.Duration)) error {
	const bytesPerMillisecond = 4 << 20 // about the fastest that fresh memory is filled
	groups := limitedGroups(root)
	for len(groups) > 0 {
		pause := time.Second
		for _, g := range groups {
			margin := min(g.limit/32, 64<<20)
			room := g.room(root)
			if room < margin {
				debug.FreeOSMemory()
				room = g.room(root)
			}
			if room < margin {
				return fmt.Errorf("%w: the control group's limit of %s is used up", ErrShort, humanize.IBytes(uint64(g.limit)))
			}
			pause = min(pause, time.Duration(1+room/bytesPerMillisecond)*time.Millisecond)
		}
		sleep(pause)
	}
	return nil
}
