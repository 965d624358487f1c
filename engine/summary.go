package engine

// Version is the package's version, as in package.json.
const Version = "0.2.0"

// Versions of the JSON form. A result takes the oldest that describes it, so that older releases can open it too.
const (
	// FormatVersion is the first.
	FormatVersion = 1
	// NewestFormat is the newest that this release reads and writes.
	NewestFormat = 2
)

// Summary holds the fields that every result has.
type Summary struct {
	// Kind names the model, such as "ggm".
	Kind          string `json:"kind"`
	FormatVersion int    `json:"formatVersion"`
	// Version is that of the package that made the result. Results of 0.1.0 have none.
	Version string `json:"version,omitempty"`
	// N is the number of rows used, and the n of the criterion.
	N int `json:"n"`
	// LogLikelihood is that of the observed data, with its constants, on their own scale.
	LogLikelihood float64   `json:"logLikelihood"`
	Criterion     Criterion `json:"criterion"`
	Trace         []Step    `json:"trace"`
	// Converged is false when a limit ended the run.
	Converged bool      `json:"converged"`
	Warnings  []Warning `json:"warnings"`
}

// Criterion is an information criterion and its value on the observed data.
type Criterion struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// Step is one row of a trace. Iteration 0 is the start.
type Step struct {
	Iteration int     `json:"iteration"`
	Criterion float64 `json:"criterion"`
	// Size is the number of terms that the model holds, such as edges.
	Size int `json:"size"`
}
