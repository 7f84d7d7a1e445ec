package batch

// Sample writes n rows of random free points: pairs, or single points.
func (j *Job) Sample(seed uint64, n int64, single bool) error {
	const flushSize = 64 << 10
	points, err := j.Index.Spots().Sample(seed)
	if err != nil || n == 0 {
		return j.indexError(err)
	}
	var buf []byte
	site := j.building()
	startsPair := !single
	for p := range points {
		buf = site.appendSpot(buf, j.Numbers, p)
		if startsPair {
			buf, startsPair = append(buf, ' '), false
			continue
		}
		buf, startsPair = append(buf, '\n'), !single
		if n--; n == 0 {
			break
		}
		if len(buf) >= flushSize {
			if _, err := j.Out.Write(buf); err != nil {
				return err
			}
			buf = buf[:0]
		}
	}
	if n > 0 {
		// The sequence has met a fault of the index, which any later call reports.
		_, err = j.Index.Sample(seed)
		return j.indexError(err)
	}
	_, err = j.Out.Write(buf)
	return err
}
