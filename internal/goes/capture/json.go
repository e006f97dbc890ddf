package capture

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding/charmap"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/opt"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
)

// readJSON detects the source of each JSON object from its member names.
func (r *Reader) readJSON() error {
	return tree.ReadJSONLists(r.in, []string{"data", "blocks"}, func(v tree.Value) error {
		row := jsonRow{Value: v}
		m := r.beginMessage()
		switch {
		case v.Has(daddsPrefix + "AddrCorr"):
			row.prefix = daddsPrefix
			r.readDADDS(&row, m)
		case v.Has("externalData"), v.Has("infoCd"):
			r.readNewDADDS(&row, m)
		case v.Has("header"), v.Has("platform_address"):
			r.readSatDump(&row, m)
		default:
			row.fail("", diag.Errorf(
				"",
				"this JSON is not from DADDS or SatDump; to pack Identify records, use goes pack",
			))
		}
		return r.endMessage(v.Location, row.err)
	})
}

// jsonRow reads the members of one message. It keeps the first error.
type jsonRow struct {
	tree.Value
	prefix string // prepended to each member's name
	err    error
}

func (d *jsonRow) fail(name string, err error) {
	if name != "" {
		err = diag.InField(d.prefix+name, err)
	}
	d.err = cmp.Or(d.err, err)
}

func (d *jsonRow) text(name string) string { return d.TextOf(d.prefix + name) }

func (d *jsonRow) address(name string) opt.Value[goes.Address] {
	address, err := goes.ParseAddress(d.text(name))
	d.fail(name, err)
	return opt.Of(address)
}

// body decodes a member whose characters represent bytes, as in ISO 8859-1.
func (d *jsonRow) body(name string) []byte {
	data, err := charmap.ISO8859_1.NewEncoder().Bytes([]byte(d.text(name)))
	if err != nil {
		d.fail(name, diag.Errorf("", "contains a character above U+00FF"))
	}
	d.checkBodySize(name, data)
	return data
}

func (d *jsonRow) checkBodySize(name string, body []byte) {
	if len(body) > maxBody {
		d.fail(name, diag.Errorf("", "has %d characters; a message has at most %d", len(body), maxBody))
	}
}

func (d *jsonRow) number(name string) opt.Value[float64] {
	if d.text(name) == "" {
		return opt.Value[float64]{}
	}
	v, err := quantity.Number{}.Parse(d.text(name), quantity.Style{})
	d.fail(name, err)
	return opt.Of(v)
}

// time parses "/Date(1559158095000)/", or any time that quantity.ParseTime
// accepts.
func (d *jsonRow) time(name string) time.Time {
	text := d.text(name)
	digits := strings.TrimSuffix(strings.TrimPrefix(text, "/Date("), ")/")
	if ms, err := strconv.ParseUint(digits, 10, 45); err == nil {
		return time.UnixMilli(int64(ms)).UTC()
	}
	t, err := quantity.ParseTime(text, quantity.MonthFirst)
	d.fail(name, err)
	return t
}
