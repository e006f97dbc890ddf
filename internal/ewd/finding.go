package ewd

import "avtool/internal/diag"

// Finding is a problem in a file. Its Location has a file name only if the
// problem is not in the file that was checked.
type Finding struct {
	diag.Error
	Ident    string
	Severity Severity
}

// Severity says how serious a Finding is.
type Severity uint8

// The severities, in increasing order.
const (
	// Implausible is a legal value that is probably a mistake.
	Implausible Severity = iota
	// Invalid is a value that can be read, but would mislead an instrument.
	Invalid
	// Corrupt means that data is lost or cannot be trusted.
	Corrupt
)

func newFinding(severity Severity, offset int64, ident, field string, cause error) Finding {
	return Finding{
		Error:    diag.Error{Location: diag.AtOffset("", offset), Field: field, Cause: cause},
		Ident:    ident,
		Severity: severity,
	}
}

// Err returns the finding as an error in the named file.
func (f Finding) Err(file string) error {
	err := diag.InField(f.Ident, diag.Errorf(f.Field, "%w", f.Cause))
	return diag.At(diag.AtOffset(file, f.Location.Offset), err)
}

// ReportFindings logs corruption as bad records, and other findings as warnings.
func ReportFindings(findings []Finding, file string, log *diag.Log) {
	for _, finding := range findings {
		if finding.Severity == Corrupt {
			log.BadRecord(diag.Location{}, finding.Err(file))
		} else {
			log.Warn(diag.Location{}, finding.Err(file))
		}
	}
}

// SplitWarnings separates the Implausible findings from the rest.
func SplitWarnings(all []Finding) (findings, warnings []Finding) {
	for _, finding := range all {
		if finding.Severity == Implausible {
			warnings = append(warnings, finding)
		} else {
			findings = append(findings, finding)
		}
	}
	return findings, warnings
}
