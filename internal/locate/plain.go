package locate

// TakePlainWay makes the locator do without the buckets and the bitmap, and does all
// the preprocessing for that.
func (l *Locator) TakePlainWay() {
	l.search.Plain = true
	l.Space.Preprocess()
}

// TakeSteps returns the steps taken in locating since its last call.
func (l *Locator) TakeSteps() int {
	steps := l.search.Steps
	l.search.Steps = 0
	return steps
}

// ExpectPoints announces so many points that will come a few at a time.
func (l *Locator) ExpectPoints(n int) {
	if !l.search.Plain && l.bitmapWhenRepaid.For(n) == nil {
		l.Space.ExpectPoints(n)
	}
}
