package graph

// Ranked is a node with the strength that it is ranked by.
type Ranked struct {
	Node     int
	Strength float64
}

// KeepStrongest inserts item into a list sorted by falling strength, of at most limit items.
func KeepStrongest(list []Ranked, item Ranked, limit int) []Ranked {
	if len(list) < limit {
		list = append(list, item)
	} else if item.Strength <= list[limit-1].Strength {
		return list
	}
	at := len(list) - 1
	for ; at > 0 && list[at-1].Strength < item.Strength; at-- {
		list[at] = list[at-1]
	}
	list[at] = item
	return list
}
