// Package screen checks tables, options and saved results before a fit, and sets aside,
// by name, the columns that no model can use.
package screen
