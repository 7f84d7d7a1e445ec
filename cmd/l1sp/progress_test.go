package main

import (
	"fmt"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestProgressOutlivesItsTerminal(t *testing.T) {
	screen, terminal := io.Pipe()
	screen.Close()
	p := &progress{w: terminal}
	deadline := time.Now().Add(time.Minute)
	for phase := 0; !p.lost && time.Now().Before(deadline); phase++ {
		p.report(fmt.Sprint("phase ", phase), 1, 2)
		time.Sleep(10 * time.Millisecond)
	}
	assert.True(t, p.lost)
	p.report("last", 1, 2)
	p.stop()
}
