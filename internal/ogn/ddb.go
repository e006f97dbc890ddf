package ogn

import (
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/opt"
	"avtool/internal/textio"
)

// Device is a row of OGN's device database. It holds a registration and a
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

// ReadDevices reads the database as OGN hands it out:
//
//	'F','DD4711','Ka 6','D-0000','X1','Y','Y'
//
// A row that cannot be read is an error for the whole file, since it may be
// somebody's wish not to be tracked.
func ReadDevices(in *textio.Input) (Devices, error) {
	devices, header := Devices{}, deviceColumns
	lines := in.Lines(textio.LineLimit)
	lines.StopAtLimit = true
	for lines.Next() {
		line := strings.TrimSpace(lines.Text())
		if strings.Contains(line, "DEVICE_ID") {
			header = splitDeviceRow(strings.TrimPrefix(line, "#"))
		} else if line != "" && line[0] != '#' {
			if err := devices.add(header, splitDeviceRow(line)); err != nil {
				return nil, diag.At(lines.Place(), err)
			}
		}
	}
	if len(devices) == 0 && lines.Err() == nil {
		return nil, diag.Errorf("", "the device database has no rows")
	}
	return devices, lines.Err()
}

// splitDeviceRow splits at the commas between quotes: OGN does not escape the
// commas or apostrophes inside a cell.
func splitDeviceRow(line string) []string {
	for _, quote := range []string{"'", `"`} {
		if len(line) > 1 && strings.HasPrefix(line, quote) && strings.HasSuffix(line, quote) {
			return strings.Split(line[1:len(line)-1], quote+","+quote)
		}
	}
	return strings.Split(line, ",")
}

func (d Devices) add(header, cells []string) error {
	cell := func(column string) string {
		if i := slices.Index(header, column); i >= 0 && i < len(cells) {
			return strings.TrimSpace(cells[i])
		}
		return ""
	}
	address, err := ParseAddress(cell("DEVICE_ID"))
	if err != nil {
		return diag.In("DEVICE_ID", err)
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

// Join gives a beacon its row of the database. Owners often register an address
// under another type than they send, so the type only decides between rows.
func (d Devices) Join(b *Beacon) {
	if !b.Address.OK {
		return
	}
	for _, device := range d[b.Address.V] {
		if b.Device == nil || b.AddressType == opt.Of(device.Type) {
			b.Device = device
		}
	}
	if b.Device != nil && b.Labels[Registration] == "" {
		b.setLabel(Registration, b.Device.Registration)
	}
}

// optedOut reports whether any row for the address asks not to be tracked.
func (d Devices) optedOut(address opt.Value[Address]) bool {
	return address.OK &&
		slices.ContainsFunc(d[address.V], func(device *Device) bool { return !device.Tracked })
}

var deviceTypes = map[string]AddressType{"I": ICAOAddress, "F": FLARMAddress, "O": OGNAddress}
