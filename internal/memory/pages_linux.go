package memory

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

var advices = [...]uintptr{
	preferLarge: unix.MADV_HUGEPAGE,
	preferSmall: unix.MADV_NOHUGEPAGE,
	joinSmall:   unix.MADV_COLLAPSE,
	backNow:     unix.MADV_POPULATE_WRITE,
}

func advisePages(s pageSpan, advice pageAdvice) time.Duration {
	first, start := s.first&^uintptr(os.Getpagesize()-1), time.Now()
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, first, s.end-first, advices[advice]) // only a hint
	return time.Since(start)
}
