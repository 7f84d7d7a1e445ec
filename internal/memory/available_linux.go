package memory

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// unlimited is the room under a limit that is not set.
const unlimited = math.MaxInt64

// Go grows its heap in steps, so the last step below a limit cannot be used.
const (
	addressStep = 64 << 20 // under ulimit -v
	dataStep    = 8 << 20  // under ulimit -d, with the stacks of a few new threads
)

func available() int64 {
	root := os.DirFS("/")
	heap := readHeapUse()
	room := min(physicalRoom(root, heap), addressRoom(root, currentLimits(), heap))
	if room == unlimited {
		return 0
	}
	return max(room, 1)
}

// limits are those of "ulimit -v" and "ulimit -d", in bytes.
type limits struct{ addressSpace, data int64 }

func currentLimits() limits {
	get := func(resource int) int64 {
		limit := unix.Rlimit{Cur: unix.RLIM_INFINITY}
		_ = unix.Getrlimit(resource, &limit) // stays unlimited on failure
		return int64(min(limit.Cur, unlimited))
	}
	return limits{addressSpace: get(unix.RLIMIT_AS), data: get(unix.RLIMIT_DATA)}
}

// addressRoom returns how many more bytes Go can allocate under the limits,
// whether or not they are ever touched.
func addressRoom(root fs.FS, l limits, heap heapUse) int64 {
	room := int64(unlimited)
	if l.addressSpace != unlimited {
		used, _ := readBytes(root, "proc/self/status", "VmSize:")
		room = max(l.addressSpace-used-addressStep+unusedArena(root, heap.address), 0)
	}
	if l.data != unlimited {
		used, _ := readBytes(root, "proc/self/status", "VmData:")
		room = min(room, max(l.data-used-dataStep, 0))
	}
	if room == unlimited {
		return unlimited
	}
	return room + heap.free + heap.released
}

// unusedArena returns the address space that Go has taken for its heap and not
// yet grown into: the mapping without access that follows the one that holds
// the given address of the heap.
func unusedArena(root fs.FS, address uintptr) int64 {
	mappings, _ := fs.ReadFile(root, "proc/self/maps")
	next := uint64(address)
	for line := range strings.Lines(string(mappings)) {
		var start, end uint64
		var access string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &start, &end, &access); err != nil || end <= next {
			continue
		}
		if start > next {
			break
		}
		if access == "---p" {
			return int64(min(end-start, addressStep))
		}
		next = end
	}
	return 0
}

// physicalRoom returns how many more bytes the machine and the process's
// control groups can give pages to.
func physicalRoom(root fs.FS, heap heapUse) int64 {
	room := int64(unlimited)
	if free, ok := readBytes(root, "proc/meminfo", "MemAvailable:"); ok {
		room = free
	}
	for _, g := range limitedGroups(root) {
		room = min(room, g.room(root))
	}
	if room == unlimited {
		return unlimited
	}
	return room + heap.free
}

// A group is a control group that limits memory.
type group struct {
	dir     string
	limit   int64
	usedKey string // the line of memory.stat that counts what cannot be dropped, as a file's pages can
}

func (g group) room(root fs.FS) int64 {
	used, _ := readBytes(root, path.Join(g.dir, "memory.stat"), g.usedKey)
	return max(g.limit-used, 0)
}

// limitedGroups returns those of the process's control groups, and of their
// ancestors, that have a limit.
func limitedGroups(root fs.FS) []group {
	const noLimit = 1 << 62 // version 1 writes a huge number for none
	var groups []group
	memberships, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(memberships)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		// Version 2 names no controller.
		mount, limitFile, usedKey := "sys/fs/cgroup", "memory.max", "anon "
		if controllers := fields[1]; strings.Contains(controllers, "memory") {
			mount, limitFile, usedKey = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "
		} else if controllers != "" {
			continue
		}
		for name := path.Clean("/" + fields[2]); ; name = path.Dir(name) {
			dir := path.Join(mount, name)
			if limit, ok := readBytes(root, path.Join(dir, limitFile), ""); ok && limit < noLimit {
				groups = append(groups, group{dir, limit, usedKey})
			}
			if name == "/" {
				break
			}
		}
	}
	return groups
}

// readBytes returns the size on the first line of a file that starts with key.
func readBytes(root fs.FS, file, key string) (bytes int64, ok bool) {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		rest, found := strings.CutPrefix(line, key)
		words := strings.Fields(rest)
		if !found || len(words) == 0 {
			continue
		}
		bytes, err := strconv.ParseInt(words[0], 10, 64)
		if len(words) > 1 && words[1] == "kB" {
			bytes <<= 10
		}
		return bytes, err == nil
	}
	return 0, false
}
