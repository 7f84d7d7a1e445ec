package memory

import (
	"fmt"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestPhysicalRoom(t *testing.T) {
	root := fstest.MapFS{}
	set := func(name, text string) { root[name] = &fstest.MapFile{Data: []byte(text)} }
	assert.EqualValues(t, int64(unlimited), physicalRoom(root, heapUse{}))

	set("proc/meminfo", "MemTotal:  9000 kB\nMemAvailable:  8000 kB\n")
	assert.EqualValues(t, 8000<<10, physicalRoom(root, heapUse{}))

	set("proc/self/cgroup", "0::/a/b\n5:cpu,memory:/c\n")
	set("sys/fs/cgroup/a/b/memory.max", "max\n")
	set("sys/fs/cgroup/a/memory.max", "7000000\n")
	assert.EqualValues(t, 7000000, physicalRoom(root, heapUse{}))

	set("sys/fs/cgroup/a/memory.stat", "inactive_anon 1\nanon 500000\nfile 6000000\n")
	assert.EqualValues(t, 6500000, physicalRoom(root, heapUse{}))

	set("sys/fs/cgroup/memory/c/memory.limit_in_bytes", "6000000\n")
	set("sys/fs/cgroup/memory/c/memory.stat", "total_rss_huge 1\ntotal_rss 1000000\n")
	assert.EqualValues(t, 5000000, physicalRoom(root, heapUse{}))
	assert.EqualValues(t, 5000007, physicalRoom(root, heapUse{free: 7, released: 100}))
}

func TestAddressRoom(t *testing.T) {
	root := fstest.MapFS{"proc/self/status": {Data: []byte("VmSize:\t 1048576 kB\nVmData:\t 40960 kB\n")}}
	const mib = 1 << 20
	assert.EqualValues(t, int64(unlimited), addressRoom(root, limits{unlimited, unlimited}, heapUse{free: 1}))
	assert.EqualValues(t, 436*mib, addressRoom(root, limits{1524 * mib, unlimited}, heapUse{}))
	assert.EqualValues(t, 102*mib, addressRoom(root, limits{1524 * mib, 150 * mib}, heapUse{}))
	assert.EqualValues(t, 3, addressRoom(root, limits{unlimited, 41 * mib}, heapUse{free: 1, released: 2}))

	root["proc/self/maps"] = &fstest.MapFile{Data: []byte(`00400000-00500000 r-xp 00000000 00:00 0
c000000000-c000400000 ---p 00000000 00:00 0
c000400000-c000800000 rw-p 00000000 00:00 0
c000800000-c001000000 rw-p 00000000 00:00 0
c001000000-c004000000 ---p 00000000 00:00 0
7f0000000000-7f0020000000 ---p 00000000 00:00 0
`)}
	if address := uint64(0xc000400008); address == uint64(uintptr(address)) {
		heap := heapUse{address: uintptr(address)}
		assert.EqualValues(t, (436+48)*mib, addressRoom(root, limits{1524 * mib, unlimited}, heap), "the rest of the arena counts")
	}
}

func TestWhatNoMachineHoldsIsRefused(t *testing.T) {
	assert.ErrorIs(t, Check(1<<50), ErrShort)
	assert.NoError(t, Check(1<<22))
	type huge [1 << 20]byte
	_, err := Reserve[huge](1 << 30)
	assert.ErrorIs(t, err, ErrShort)
	_, err = ReserveSparse[huge](1 << 30)
	assert.ErrorIs(t, err, ErrShort)
}

func TestWatchReturnsBeforeTheGroupIsFull(t *testing.T) {
	root := fstest.MapFS{"proc/self/cgroup": {Data: []byte("0::/\n")}}
	assert.NoError(t, watch(root, func(time.Duration) { t.Fatal("there is nothing to watch") }))

	const limit = 1 << 30
	root["sys/fs/cgroup/memory.max"] = &fstest.MapFile{Data: fmt.Appendln(nil, limit)}
	var used int64
	err := watch(root, func(pause time.Duration) {
		used += pause.Milliseconds() * (2 << 20)
		root["sys/fs/cgroup/memory.stat"] = &fstest.MapFile{Data: fmt.Appendln(nil, "anon", used)}
	})
	assert.ErrorIs(t, err, ErrShort)
	assert.Less(t, used, int64(limit))
	assert.Greater(t, used, int64(limit*9/10))
}
