package engine

import "fmt"

// Stable codes of an [Error].
const (
	// CodeBadOption marks an option with an unknown name or a wrong value.
	CodeBadOption = "bad_option"
	// CodeUnknownColumn marks an option that names a column that the table lacks.
	CodeUnknownColumn = "unknown_column"
	// CodeBadData marks a table that cannot be analysed as it is.
	CodeBadData = "bad_data"
	// CodeBadResult marks a saved result that is damaged or too new.
	CodeBadResult = "bad_result"
	// CodeTooLarge marks input past a documented limit.
	CodeTooLarge = "too_large"
	// CodeNoFit marks a model that these data cannot support.
	CodeNoFit = "no_fit"
)

// Error is a failure that the caller can mend. Its message names the cause and the remedy.
type Error struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

func (e *Error) Error() string { return e.Message }

// Errorf returns an [Error] with a formatted message.
func Errorf(code, format string, args ...any) error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// Warning records something that a fit set aside, guessed or doubts.
type Warning struct {
	Code    string   `json:"code"`
	Message string   `json:"message"`
	Columns []string `json:"columns"`
}

// Warningf returns a [Warning] about columns, which may be nil.
func Warningf(code string, columns []string, format string, args ...any) Warning {
	return Warning{Code: code, Message: fmt.Sprintf(format, args...), Columns: append([]string{}, columns...)}
}
