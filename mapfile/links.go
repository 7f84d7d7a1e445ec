package mapfile

import (
	"fmt"

	"l1sp"
)

// allLinks returns the links of the map's features, and then those of Options.Links.
func (r *reader) allLinks() ([]l1sp.Link, error) {
	links, err := r.linksOfFeatures()
	if err != nil {
		return nil, err
	}
	for _, name := range r.Links {
		if links, err = r.appendLinksOfFile(links, name); err != nil {
			return nil, err
		}
	}
	return links, nil
}

// appendLink appends a link with the cost and the direction that its properties give.
func appendLink(links []l1sp.Link, link l1sp.Link) ([]l1sp.Link, error) {
	if len(links) == l1sp.MaxLinks {
		return nil, fmt.Errorf("%s: there are more links than the limit of %d; leave some out", link.Source, l1sp.MaxLinks)
	}
	if written := valueOf(link.Properties, "cost"); written != "" {
		cost, _, ok := parseAmount(written)
		if !ok {
			return nil, fmt.Errorf("%s: the cost %s is negative or no plain number; write one such as 12 or 0.5, "+
				"or leave it empty for the link's length", link.Source, excerpt(written))
		}
		link.Cost = &cost
	}
	climb := link.To.Storey - link.From.Storey
	isBackward := false
	switch oneWay := oneWayOf(link.Properties); oneWay {
	case "", "no", "n", "false", "f", "0", "0.0":
	case "yes", "y", "true", "t", "1", "1.0":
		link.OneWay = true
	case "-1", "-1.0", "reverse":
		link.OneWay, isBackward = true, true
	case "up", "down":
		if climb == 0 {
			return nil, fmt.Errorf("%s: the link stays on its storey, so it cannot lead only %s; write yes or no", link.Source, oneWay)
		}
		link.OneWay, isBackward = true, oneWay == "up" != (climb > 0)
	default:
		return nil, fmt.Errorf("%s: oneway is %s; write yes, no, -1 for the way back, up or down", link.Source, excerpt(oneWay))
	}
	if isBackward {
		link.From, link.To = link.To, link.From
	}
	return append(links, link), nil
}
