package tt

import "avtool/internal/diag"

// maxExpansions stops a recursive macro. No real string comes near it.
const maxExpansions = 32

// ErrEndlessMacro is returned for a macro that expands to itself.
var ErrEndlessMacro = diag.Errorf("macro", "expands without end")

func (c *Codec) expand(field string) (expansion string, ok bool) {
	if c.Site == nil {
		return "", false
	}
	return c.Site.Expand(field)
}

func (c *Codec) isMacro(field string) bool {
	_, ok := c.expand(field)
	return ok
}

func (d *decoder) macro(field string) error {
	expansion, ok := d.expand(field)
	d.explainAs(field, "macro", expansion)
	if !ok {
		return diag.Errorf("keys",
			"%s starts with a digit and is no macro of the site; a field starts with A, B, C or D",
			diag.Quote(field))
	}
	d.expanded++
	if d.expanded > maxExpansions {
		return ErrEndlessMacro
	}
	defer func(outer bool) { d.inMacro = outer }(d.inMacro)
	d.inMacro = true
	return d.fields(expansion)
}
