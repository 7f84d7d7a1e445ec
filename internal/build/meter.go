package build

import "sync"

// A meter sums the progress of many threads.
type meter struct {
	report func(phase string, done, total int)
	mu     sync.Mutex
	phase  string
	done   int
}

func (m *meter) add(phase string, more, total int) {
	if m.report == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if phase != m.phase {
		m.phase, m.done = phase, 0
	}
	m.done += more
	m.report(phase, m.done, total)
}
