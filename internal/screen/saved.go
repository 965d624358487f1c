package screen

import "gems/engine"

// Saved refuses a result of another kind, or in a format that this version cannot read.
func Saved(s engine.Summary, kind string) error {
	switch {
	case s.Kind != kind:
		return engine.Errorf(engine.CodeBadResult, "The result has kind %q where %q is needed. Pass what %s() returned.", s.Kind, kind, kind)
	case s.FormatVersion > engine.NewestFormat:
		return engine.Errorf(engine.CodeBadResult, "The result has formatVersion %d, newer than the %d that this version reads. Upgrade gems-wasm.",
			s.FormatVersion, engine.NewestFormat)
	case s.FormatVersion < 1:
		return engine.Errorf(engine.CodeBadResult, "The result is damaged: it has no valid formatVersion. Fit the model again.")
	}
	return nil
}
