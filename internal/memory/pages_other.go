//go:build !linux

package memory

import "time"

func advisePages(pageSpan, pageAdvice) time.Duration { return 0 }
