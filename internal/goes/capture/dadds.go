package capture

import (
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

// daddsRow reads the members of one exported message. The first error sticks.
type daddsRow struct {
	tree.Value
	err error
}

const daddsPrefix = "TblDcpData"

func (r *Reader) readDADDS() error {
	return tree.ReadJSON(r.in, quantity.EitherOrder, func(v tree.Value) error {
		row := daddsRow{Value: v}
		body := row.read(r.begin())
		if row.err == nil {
			row.err = r.body(0, body)
		}
		stated := row.number("DataLen")
		if row.err == nil && int(stated.V) > len(body) && !r.message.IsNotice() {
			r.in.Log.Warnf(v.Place, daddsPrefix+"Data", "has %d of its %g characters, and is kept",
				len(body), stated.V)
		}
		return r.end(v.Place, row.err)
	})
}

func (d *daddsRow) read(m *goes.Message) (body []byte) {
	if _, ok := d.Member(daddsPrefix + "AddrCorr"); !ok {
		d.err = diag.Errorf("",
			"this JSON is no DADDS export; records of Identify messages go to goes pack")
		return nil
	}
	address, err := goes.ParseAddress(d.text("AddrCorr"))
	d.fail("AddrCorr", err)
	m.Address = opt.Of(address)
	m.Code = d.text("ProcessInfo")
	m.Time = d.time("DtMsgCar")
	if d.text("DtMsgEnd") != "" {
		m.EndTime = d.time("DtMsgEnd")
	}
	m.Channel = int(d.number("Chan").V)
	m.Rate = int(d.number("Baud").V)
	// A notice has zeros where nothing was measured.
	if signal := d.number("SigStrength"); signal.V != 0 || !m.IsNotice() {
		m.SignalDBm = signal
		m.FrequencyOffsetHz = d.number("FreqDev1")
		m.PhaseNoiseDeg = d.number("PhsNoise")
		m.GoodPhasePct = d.number("GoodPhs")
	}
	if d.number("Scid").V != 0 {
		m.Spacecraft = "GOES-" + d.text("Scid")
	}
	// Each character stands for the byte with its number.
	body, err = charmap.ISO8859_1.NewEncoder().Bytes([]byte(d.text("Data")))
	if err != nil {
		d.fail("Data", diag.Errorf("", "has a character that is no byte"))
	}
	return body
}

func (d *daddsRow) fail(name string, err error) {
	if d.err == nil {
		d.err = diag.In(daddsPrefix+name, err)
	}
}

func (d *daddsRow) text(name string) string {
	v, _ := d.Member(daddsPrefix + name)
	return v.Text
}

func (d *daddsRow) number(name string) opt.Value[float64] {
	if d.text(name) == "" {
		return opt.Value[float64]{}
	}
	v, err := quantity.Number{}.Parse(d.text(name), quantity.Style{})
	d.fail(name, err)
	return opt.Of(v)
}

// time reads "/Date(1559158095000)/", or a time as people write it.
func (d *daddsRow) time(name string) time.Time {
	text := d.text(name)
	digits := strings.TrimSuffix(strings.TrimPrefix(text, "/Date("), ")/")
	if ms, err := strconv.ParseUint(digits, 10, 45); err == nil {
		return time.UnixMilli(int64(ms)).UTC()
	}
	t, err := quantity.ParseTime(text, quantity.MonthFirst)
	d.fail(name, err)
	return t
}
