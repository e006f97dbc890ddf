package script

import (
	"slices"
	"strings"

	"avtool/internal/diag"
)

// skippedColumn stands for a column of csv() that has no sensor.
const skippedColumn = -1

// csvRow is the operator csv(), which reads one value for each of its sensors.
// It stops at the end of the line, or after the last column's delimiter.
type csvRow struct {
	delimiter string
	sensors   []int
}

func (c *csvRow) run(m *interpreter) error {
	if m.isAtEnd() {
		return errEnd
	}
	start := m.at
	line := m.rest()
	if end := strings.IndexAny(line, "\r\n"); end >= 0 {
		line = line[:end]
	}
	m.steps += len(line)
	for i, sensor := range c.sensors {
		cell, rest, hasMore := strings.Cut(line, c.delimiter)
		line = rest
		m.at += len(cell)
		if sensor != skippedColumn {
			m.addCell(sensor, cell)
		}
		if !hasMore {
			if c.countSensors(i+1) > 0 && !m.IsTruncated {
				m.hasShortRow = true
				m.warn("the row at character %d has %s, but csv() expects %d",
					start, diag.Plural(i+1, "column"), len(c.sensors))
			}
			return nil
		}
		m.at += len(c.delimiter)
	}
	return nil
}

// countSensors returns how many columns have a sensor, from the given one on.
func (c *csvRow) countSensors(from int) (count int) {
	for _, sensor := range c.sensors[from:] {
		if sensor != skippedColumn {
			count++
		}
	}
	return count
}

// addCell adds the cell that was just read.
func (m *interpreter) addCell(sensor int, cell string) {
	s := Sample{Sensor: sensor, From: m.at - len(cell), To: m.at}
	word := strings.Trim(cell, whiteSpace)
	_, isReplaced := m.replacements[word]
	// OpenDCS takes any cell that starts with M or / as missing.
	isPlaceholder := word == "" || word[0] == 'M' || word[0] == '/'
	switch {
	case m.isAtEnd() && m.IsTruncated:
		s.Quality = Truncated
	case slices.Contains(m.script.missing, word), isPlaceholder && !isReplaced:
		s.Quality = Missing
	default:
		s.Value, s.Quality = readASCII(m.replace(s.From, word))
	}
	m.add(s)
}

// csv parses the arguments of csv(): an optional delimiter, and the sensor of
// each column. As in OpenDCS, anything but a sensor number skips its column,
// and an argument with no characters at all is ignored.
func (p *parser) csv(args []string) operator {
	row := &csvRow{delimiter: ","}
	for _, raw := range args {
		arg := strings.Trim(raw, whiteSpace)
		name, value, _ := strings.Cut(arg, "=")
		switch {
		case raw == "":
		case strings.EqualFold(strings.TrimSpace(name), "delimiter"):
			if delimiter, _ := unquote(strings.TrimSpace(value)); delimiter != "" {
				row.delimiter = strings.ReplaceAll(delimiter, `\s`, " ")
			}
		case arg == "" || strings.Trim(arg, digits) != "":
			row.sensors = append(row.sensors, skippedColumn)
		default:
			row.sensors = append(row.sensors, p.sensor(arg))
		}
	}
	if len(row.sensors) == 0 {
		p.fail("csv needs a sensor number for each column, as in csv(1,x,2)")
	}
	return row
}
