package merge

import (
	"avtool/internal/ewd/source"
	"avtool/internal/record"
)

// Change is one thing that a build could not take as it was given.
type Change struct {
	Airport  string
	Field    string
	Old, New string
	Reason   Reason
	Detail   string
}

// ChangeFields lists the fields of the report.
func ChangeFields() record.Schema[Change] {
	return record.Schema[Change]{
		record.String("airport", func(c *Change) *string { return &c.Airport }),
		record.String("field", func(c *Change) *string { return &c.Field }),
		record.String("old", func(c *Change) *string { return &c.Old }),
		record.String("new", func(c *Change) *string { return &c.New }),
		record.Derived("reason", record.Text, func(c *Change) (string, bool) {
			if c.Detail == "" {
				return c.Reason.String(), true
			}
			return c.Reason.String() + ": " + c.Detail, true
		}),
	}
}

// record keeps a change until it is known whether the entry is written, and under
// which ident.
func (e *entry) record(c Change) { e.changes = append(e.changes, c) }

func (e *entry) noteRemark(remark source.Remark) {
	change := Change{Field: remark.Field, Old: remark.Text}
	switch remark.Kind {
	case source.BadValue:
		change.Reason = BadValue
	case source.UnknownKind:
		change.Reason = KindUnknown
		change.New = e.Kind.String()
	case source.NoDesignation:
		change.Reason = NoDesignation
		e.tellOfRunway("", remark.Text)
	}
	e.record(change)
}

// count enters a change to the airport with the given ident into the account.
func (b *Builder) count(ident string, c Change) {
	b.account.ByReason[c.Reason]++
	if c.Reason.IsMergeReason() {
		b.account.addExample(c.Reason, ident)
	}
	if b.options.Report {
		c.Airport = ident
		b.account.Changes = append(b.account.Changes, c)
	}
}
