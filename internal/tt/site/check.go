package site

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/geo"
	"avtool/internal/tt"
)

// Check returns the likely mistakes in a site that loaded successfully.
func (s *Site) Check() []error {
	findings := slices.Concat(s.checkShadowedFormats(), s.checkOutliers(), s.checkMacroExpansions())
	slices.SortStableFunc(findings, func(a, b error) int {
		return cmp.Compare(diag.AsError(a).Location.Line, diag.AsError(b).Location.Line)
	})
	return findings
}

// covers reports whether p matches every key string that other matches.
func (p pattern) covers(other pattern) bool {
	if prefix, open := strings.CutSuffix(string(p), "n"); open {
		rest, ok := strings.CutPrefix(string(other), prefix)
		return ok && rest != "" && !strings.ContainsAny(rest, "ABCD")
	}
	if len(p) != len(other) || strings.HasSuffix(string(other), "n") {
		return false
	}
	for i := range len(p) {
		isDigit := isVariable(other[i]) || other[i] <= '9'
		if p[i] != other[i] && (!isVariable(p[i]) || !isDigit) {
			return false
		}
	}
	return true
}

// shadowingFormat returns the first of the leading formats that matches all of
// keys, or nil.
func (s *Site) shadowingFormat(keys pattern, among int) *format {
	for i := range among {
		if s.formats[i].pattern.covers(keys) {
			return &s.formats[i]
		}
	}
	return nil
}

func (s *Site) shadowingMacro(index int) *macro {
	for i := range index {
		if s.macros[i].pattern.covers(s.macros[index].pattern) {
			return &s.macros[i]
		}
	}
	return nil
}

func errShadowed(keys, by pattern, at, byLocation diag.Location) error {
	if keys == by {
		return diag.At(at, diag.Errorf(string(keys),
			"is defined again; only the definition on line %d is used", byLocation.Line))
	}
	return diag.At(at, diag.Errorf(string(keys),
		"is never used, because %s on line %d shadows it; move it before that line", by, byLocation.Line))
}

func (s *Site) checkShadowedFormats() (findings []error) {
	for i, f := range s.formats {
		for _, e := range f.entries() {
			if by := s.shadowingFormat(pattern(e.Keys), i); by != nil && !f.isDefault {
				findings = append(findings,
					errShadowed(pattern(e.Keys), by.pattern, f.location, by.location))
			}
		}
	}
	return findings
}

// maxSiteRadiusM is far beyond a gateway's VHF range.
const maxSiteRadiusM = 300_000

// checkOutliers finds coordinates that are far from the rest of the site.
func (s *Site) checkOutliers() (findings []error) {
	centre := s.centre()
	check := func(name string, p geo.Point, location diag.Location) {
		if p.Distance(centre) <= maxSiteRadiusM {
			return
		}
		hint := ""
		for _, flipped := range []geo.Point{
			{Lat: p.Lat, Lon: -p.Lon}, {Lat: -p.Lat, Lon: p.Lon}, {Lat: -p.Lat, Lon: -p.Lon},
		} {
			if flipped.Distance(centre) <= maxSiteRadiusM {
				hint = "; is a minus sign missing or extra?"
			}
		}
		findings = append(findings, diag.At(location, diag.Errorf(name,
			"%s is %.0f km from the rest of the site%s",
			describe(p), p.Distance(centre)/1000, hint)))
	}
	for _, f := range s.formats {
		for _, p := range f.anchors {
			check(string(f.pattern), p, f.location)
		}
	}
	if s.Corral.OK {
		check("corral", s.Corral.V.Origin, s.corralLocation)
	}
	return findings
}

// centre returns the site's point that has the most others within
// maxSiteRadiusM.
func (s *Site) centre() (best geo.Point) {
	var all []geo.Point
	if s.Position.OK {
		all = append(all, s.Position.V)
	}
	if s.Corral.OK {
		all = append(all, s.Corral.V.Origin)
	}
	for _, f := range s.formats {
		all = append(all, f.anchors...)
	}
	const maxCandidates = 50
	most := 0
	for _, candidate := range all[:min(len(all), maxCandidates)] {
		near := 0
		for _, p := range all {
			if p.Distance(candidate) <= maxSiteRadiusM {
				near++
			}
		}
		if near > most {
			best = candidate
			most = near
		}
	}
	return best
}

func (s *Site) checkMacroExpansions() (findings []error) {
	for i, m := range s.macros {
		if by := s.shadowingMacro(i); by != nil {
			findings = append(findings, errShadowed(m.pattern, by.pattern, m.location, by.location))
		} else if err := s.try(&m); err != nil {
			findings = append(findings, diag.At(m.location, diag.Errorf(string(m.pattern),
				"the macro fails for every input; %w", diag.AsError(err).Cause)))
		}
	}
	return findings
}

// try returns nil if a macro works for some digits, and otherwise its first
// error.
func (s *Site) try(m *macro) (first error) {
	const numbers = 10_000
	codec := tt.Codec{Site: s}
	for n := range numbers {
		d := digits{}
		for _, letter := range []byte("xyz") {
			padded := fmt.Sprintf("%0*d", m.pattern.width(letter), n)
			d[letter] = padded[len(padded)-m.pattern.width(letter):]
		}
		_, err := codec.Decode(m.expand(d)+"#", nil)
		if err == nil {
			return nil
		}
		first = cmp.Or(first, err)
	}
	return first
}
