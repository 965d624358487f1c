// Package moments describes columns by their means and correlations, and says from those what a row's
// observed values imply about its holes. It is the model of the predictors that a result carries.
package moments
