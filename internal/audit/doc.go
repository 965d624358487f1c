// Package audit looks for tables on which a correct fit gives a misleading answer: a column worked out
// from others, rows that repeat, a few wild rows, and pairs of columns that contradict each other.
//
// It changes nothing and only warns. Each check screens cheaply first, and speaks only when the fault
// is beyond chance and large enough to matter.
package audit
