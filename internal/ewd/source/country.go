package source

import "strings"

// Country returns the ISO 3166 code that a list means. SeeYou's files use
// top-level domains, which differ from it for Britain.
func Country(text string) string {
	code := strings.ToUpper(strings.TrimSpace(text))
	if code == "UK" {
		return "GB"
	}
	return code
}
