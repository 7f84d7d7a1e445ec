package labels

import "l1sp/internal/index"

// ownLabels tells, for each hub, the number of the label that its own node has.
type ownLabels struct {
	// byHub is set once the loader is complete, and sound unless that reports an error.
	byHub  []int32
	loader index.Loader
}

func openOwnLabels(f *index.File, labels int) *ownLabels {
	o := new(ownLabels)
	o.loader.Init(1, nil, func(int) error {
		if err := f.Decode(ownLabelsSection, func(c *index.Codec) { index.Array(c, &o.byHub) }); err != nil {
			return err
		}
		if len(o.byHub) != labels || !index.AllWithin(o.byHub, 0, int64(labels)) {
			return index.Invalid("the list of hubs")
		}
		return nil
	})
	return o
}
