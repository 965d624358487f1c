package screen

import "gems/engine"

// mostImputedCells bounds the cells of all the tables that one imputation returns.
const mostImputedCells = 50_000_000

// Draws refuses a number of completed tables, of that shape, that is negative or too many to hold. Zero asks for one.
func Draws(draws, rows, columns int) error {
	// However short a column is, it takes the memory of about this many cells.
	const leastRows = 20
	switch most := mostImputedCells / columns / max(rows, leastRows); {
	case draws < 0:
		return engine.Errorf(engine.CodeBadOption, "Option draws is %d. Use a whole number of 1 or more, or leave it out.", draws)
	case most == 0:
		return engine.Errorf(engine.CodeTooLarge, "The table has %d rows, and the limit for this model is %d. Pass it in parts.", rows, mostImputedCells/columns)
	case draws > most:
		return engine.Errorf(engine.CodeTooLarge, "Option draws is %d, and the limit for this table is %d, or %d cells in all. "+
			"Ask for fewer draws at a time, with a new seed each time.", draws, most, mostImputedCells)
	}
	return nil
}
