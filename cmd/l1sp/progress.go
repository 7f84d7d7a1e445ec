package main

import (
	"io"
	"os"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// quietTime is how long a job runs before it shows progress. A short one shows none.
const quietTime = 200 * time.Millisecond

// A progress draws a bar for the phase at hand, and leaves no trace of it.
type progress struct {
	w     io.Writer
	start time.Time
	bars  *mpb.Progress
	bar   *mpb.Bar
	phase string
	lost  bool // the terminal has closed
}

// showProgress returns the function that takes reports of progress, which is
// nil unless standard error is a terminal, and the one that clears the screen.
func showProgress() (report func(phase string, done, total int), stop func()) {
	if !isTerminal(os.Stderr) || os.Getenv("TERM") == "dumb" {
		return nil, func() {}
	}
	p := &progress{w: os.Stderr, start: time.Now()}
	return p.report, p.stop
}

func (p *progress) report(phase string, done, total int) {
	if p.bars == nil {
		if time.Since(p.start) < quietTime {
			return
		}
		p.bars = mpb.New(mpb.WithOutput(p.w), mpb.WithAutoRefresh(), mpb.WithWidth(40), mpb.WithRefreshRate(100*time.Millisecond))
	}
	if p.lost {
		return
	}
	if p.bar == nil || phase != p.phase {
		p.startBar(phase)
	}
	if p.bar != nil {
		p.bar.SetTotal(int64(max(total, 1)), false)
		p.bar.SetCurrent(int64(done))
	}
}

// startBar replaces the bar. After a failed write mpb takes no more bars, and
// the job goes on without.
func (p *progress) startBar(phase string) {
	p.dropBar()
	// A bar that starts without a total stays until it is aborted.
	bar, err := p.bars.Add(0, mpb.BarStyle().Build(),
		mpb.PrependDecorators(decor.Name(phase, decor.WC{W: 12, C: decor.DindentRight})),
		mpb.AppendDecorators(decor.Percentage(decor.WC{W: 5}), decor.Elapsed(decor.ET_STYLE_GO, decor.WC{W: 7})))
	p.phase, p.bar, p.lost = phase, bar, err != nil
}

func (p *progress) dropBar() {
	if p.bar != nil {
		p.bar.Abort(true)
	}
}

func (p *progress) stop() {
	if p.bars != nil {
		p.dropBar()
		p.bars.Wait()
	}
}
