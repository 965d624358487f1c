// Package margin keeps imputed values to those that their column could hold.
//
// A model that takes a column as normal gives negative doses and answers of 3.4. Clipping them would
// pile values at the bound and move the mean. Instead a hole's distribution becomes the column's own,
// tilted so that it has the model's conditional mean. Means and covariances then stay the model's, and
// the shape is the data's. The package sees a model only through the tables that it fills.
package margin
