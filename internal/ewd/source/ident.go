package source

import (
	"regexp"
	"strings"
	"sync"

	"avtool/internal/diag"
	"avtool/internal/ewd"
)

// mangledIdent matches what a spreadsheet makes of idents such as 1E2 and 2MAR.
var mangledIdent = sync.OnceValue(func() *regexp.Regexp {
	const month = `(JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)`
	forms := []string{
		`#(NAME\?|REF!|NUM!|NULL!|VALUE!|DIV/0!|N/A|#+)`,
		`\d+([.,]\d+)?E[+-]\d+`,
		`\d+[.,]\d+(E\d+)?`,
		`\d+[-/. ]+` + month + `([-/. ]\d+)?`,
		month + `[-/. ]\d+`,
		`\d+[-/.]\d+[-/.]\d+.*`,
		`\d+:\d\d.*`,
	}
	return regexp.MustCompile(`(?i)^(` + strings.Join(forms, "|") + `)$`)
})

// checkSpreadsheetMangling returns an error for an ident that a spreadsheet has rewritten.
func checkSpreadsheetMangling(ident string) error {
	// Most idents can skip the regular expression: plain ones, and published
	// ones such as US-0123.
	hasMark := strings.ContainsFunc(ident, func(r rune) bool { return r < '0' || r == ':' })
	hasCountry := len(ident) > 2 && ident[2] == '-' && ident[0] > '9'
	if !hasMark || hasCountry || !mangledIdent().MatchString(ident) {
		return nil
	}
	return diag.Errorf("ident", "%s looks like an ident that a spreadsheet turned into a number, "+
		"a date or an error; format the column as text and type it again", diag.Quote(ident))
}

// validateUserIdent checks an ident that the user wrote. It is never shortened
// to fit.
func validateUserIdent(ident string) error {
	if err := checkSpreadsheetMangling(ident); err != nil {
		return err
	}
	if ident == "" || len(ident) > ewd.MaxIdent || !ewd.IsPrintableASCII(ident) {
		return diag.Errorf("ident", "%s is not a valid ident; use 1 to %d ASCII characters, or put published: true in a mapping to have it replaced",
			diag.Quote(ident), ewd.MaxIdent)
	}
	return nil
}
