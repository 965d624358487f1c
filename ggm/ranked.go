package ggm

// ranked is a node with the strength that it is ranked by.
type ranked struct {
	node     int
	strength float64
}

// keepStrongest inserts item into a list sorted by falling strength, of at most limit items.
func keepStrongest(list []ranked, item ranked, limit int) []ranked {
	if len(list) < limit {
		list = append(list, item)
	} else if item.strength <= list[limit-1].strength {
		return list
	}
	at := len(list) - 1
	for ; at > 0 && list[at-1].strength < item.strength; at-- {
		list[at] = list[at-1]
	}
	list[at] = item
	return list
}
