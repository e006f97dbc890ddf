package capture

import (
	"avtool/internal/diag"
	"avtool/internal/goes"
)

const daddsPrefix = "TblDcpData"

func (r *Reader) readDADDS(d *jsonRow, m *goes.Message) {
	m.Address = d.address("AddrCorr")
	m.Code = d.text("ProcessInfo")
	m.Time = d.time("DtMsgCar")
	if d.text("DtMsgEnd") != "" {
		m.EndTime = d.time("DtMsgEnd")
	}
	m.Channel = int(d.number("Chan").V)
	m.Rate = int(d.number("Baud").V)
	// A notice has zeros in place of measurements.
	if signal := d.number("SigStrength"); signal.V != 0 || !m.IsNotice() {
		m.SignalDBm = signal
		m.FrequencyOffsetHz = d.number("FreqDev1")
		m.PhaseNoiseDeg = d.number("PhsNoise")
		m.GoodPhasePct = d.number("GoodPhs")
	}
	if d.number("Scid").V != 0 {
		m.Spacecraft = "GOES-" + d.text("Scid")
	}
	body := d.body("Data")
	if d.err == nil {
		d.err = r.body(0, body)
	}
	if stated := d.number("DataLen").V; d.err == nil && int(stated) > len(body) && !m.IsNotice() {
		r.in.Log.Warn(d.Location, diag.InField(daddsPrefix+"Data", markShort(m, body, int(stated))))
	}
}

// readNewDADDS reads DADDS' newer export, in which the text has no flag word.
func (r *Reader) readNewDADDS(d *jsonRow, m *goes.Message) {
	m.Address = d.address("address")
	m.Code = d.text("infoCd")
	m.Time = d.time("time")
	m.Channel = int(d.number("channel").V)
	m.Quality = d.text("quality")
	m.LacksFlag = true
	body := d.body("externalData")
	if d.err == nil {
		d.err = r.body(0, body)
	}
}
