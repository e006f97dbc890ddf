package ogn

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/record/tree"
	"avtool/internal/table/rows"
	"avtool/internal/textio"
)

// Device is a row of OGN's device database (DDB). It has a registration and a
// competition number only if the owner allows them to be shown.
type Device struct {
	Type                            AddressType
	Model                           string
	Registration, CompetitionNumber string
	Tracked, Identified             bool
}

// Devices is the device database, by address.
type Devices map[Address][]*Device

var deviceColumns = []string{
	"DEVICE_TYPE", "DEVICE_ID", "AIRCRAFT_MODEL", "REGISTRATION", "CN", "TRACKED", "IDENTIFIED",
}

// ReadDevices reads the database as OGN publishes it, in JSON or CSV. The CSV
// may have been saved again by a spreadsheet:
//
//	'F','DD4711','Ka 6','D-0000','X1','Y','Y'
//
// An unreadable row fails the whole file, because it might be an owner's
// opt-out from tracking.
func ReadDevices(in *textio.Input) (Devices, error) {
	devices := Devices{}
	read := devices.readRows
	if tree.IsJSON(in) {
		read = devices.readJSON
	}
	problems := in.Log.Errors + in.Log.Skipped
	switch err := read(in); {
	case err != nil:
		return nil, err
	case in.Log.Errors+in.Log.Skipped > problems:
		return nil, diag.Errorf("", "the device database was not used, because a bad row might hide an opt-out")
	case len(devices) == 0:
		return nil, diag.Errorf("", "the device database has no rows")
	}
	return devices, nil
}

func (d Devices) readJSON(in *textio.Input) error {
	return tree.ReadJSONLists(in, []string{"devices"}, func(row tree.Value) error {
		cell := func(column string) string { return row.TextOf(strings.ToLower(column)) }
		return diag.At(row.Location, d.add(cell))
	})
}

func (d Devices) readRows(in *textio.Input) error {
	header := deviceColumns
	lines := in.Lines(textio.LineLimit)
	lines.StopAtLimit = true
	for lines.Next() {
		line := strings.TrimSpace(lines.Text())
		if upper := strings.ToUpper(line); strings.Contains(upper, "DEVICE_ID") {
			header = splitDeviceRow(strings.Replace(upper, "#", "", 1))
			continue
		}
		if strings.Trim(line, deviceSeparators) == "" || line[0] == '#' ||
			strings.HasPrefix(line, "sep=") {
			continue
		}
		cells := splitDeviceRow(line)
		err := d.add(func(column string) string {
			if i := slices.Index(header, column); i >= 0 && i < len(cells) {
				return cells[i]
			}
			return ""
		})
		if err != nil {
			return diag.At(lines.Location(), err)
		}
	}
	return lines.Err()
}

const deviceSeparators = ",;\t"

// splitDeviceRow splits a row into cells. If the cells are in single quotes, it
// splits only between quotes, because OGN does not escape commas or apostrophes
// inside a cell.
func splitDeviceRow(line string) []string {
	separator := ","
	if at := strings.IndexAny(line, deviceSeparators); at >= 0 {
		separator = line[at : at+1]
	}
	var cells []string
	if line[0] == '\'' && !strings.Contains(line, separator+`"'`) {
		cells = strings.Split(strings.TrimRight(line, separator), "'"+separator+"'")
	}
	if len(cells) < 2 {
		cells = rows.SplitLine(line, separator[0])
	}
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, "' ")
	}
	return cells
}

func (d Devices) add(cell func(column string) string) error {
	address, err := ParseAddress(cell("DEVICE_ID"))
	if err != nil {
		return diag.InField("DEVICE_ID", err)
	}
	for _, column := range []string{"TRACKED", "IDENTIFIED"} {
		if cell(column) != "Y" && cell(column) != "N" {
			return diag.Errorf(column, "%s is neither Y nor N", diag.Quote(cell(column)))
		}
	}
	device := &Device{
		Type:       deviceTypes[cell("DEVICE_TYPE")],
		Model:      cell("AIRCRAFT_MODEL"),
		Tracked:    cell("TRACKED") == "Y",
		Identified: cell("IDENTIFIED") == "Y",
	}
	if device.Tracked && device.Identified {
		device.Registration = cell("REGISTRATION")
		device.CompetitionNumber = cell("CN")
	}
	d[address] = append(d[address], device)
	return nil
}

// Join attaches the beacon's database row. It prefers the row with the same
// address type, and falls back to one that cannot belong to another aircraft.
func (d Devices) Join(b *Beacon) {
	if len(d) == 0 || !b.Address.OK {
		return
	}
	space := b.namespace()
	for _, device := range d[b.Address.V] {
		isFallback := b.Device == nil && device.matchesOtherType(b, space)
		if device.Type == space || isFallback {
			b.Device = device
		}
	}
	if b.Device != nil && b.labels[Registration] == "" {
		b.SetLabel(Registration, b.Device.Registration)
	}
}

// matchesOtherType reports whether the row must describe b although their
// address types differ. Owners often register an address under the wrong type.
func (d *Device) matchesOtherType(b *Beacon, space namespace) bool {
	switch {
	case space > OGNAddress:
		return false
	case b.Address.V>>20 == 0xD: // FLARM's address block, which ICAO has not assigned to any state.
		return true
	case d.Type == ICAOAddress:
		return b.Tocall == safeSkyTocall
	}
	// An airliner's transponder address is never that of a FLARM or an OGN
	// tracker.
	return b.AircraftType.V != Jet && slices.Contains(ownRadioTocalls, b.Tocall)
}

// ownRadioTocalls are the tocalls of packets received directly from FLARMs and
// OGN trackers.
var ownRadioTocalls = []string{"APRS", "OGFLR", "OGFLR6", "OGFLR7", "OGNFLR", "OGNTRK"}

var deviceTypes = map[string]AddressType{"I": ICAOAddress, "F": FLARMAddress, "O": OGNAddress}
