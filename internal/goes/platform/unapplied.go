package platform

import (
	"slices"
	"strings"
)

// This file names the parts of a DECODES export that avtool does not apply, so
// that no difference from OpenDCS is silent.

// The properties that avtool applies, in lower case, by the element that has
// them.
var (
	orderProperties    = []string{"dataorder", "timeorder"}
	platformProperties = []string{"ignoreseason", "processseason"}
	sensorProperties   = slices.Concat(orderProperties, platformProperties, []string{
		"omit", "preoffset", "scale", "offset", "timeoffsetsec",
		"min", "minimum", "minreplacevalue", "max", "maximum", "maxreplacevalue",
	})
)

// labelPrefixes start the names of the properties that only label a reading
// for a database or an output format.
var labelPrefixes = []string{"cwms", "usgs", "hdb", "ddno", "dbno", "shef", "statcode", "debuglevel", "description"}

// unappliedElements change values in OpenDCS's output, but not in avtool's.
var unappliedElements = []string{"presentationgroup", "routingspec"}

// noteUnapplied records the properties of owner that are not among the applied
// ones.
func (c *Catalog) noteUnapplied(owner element, applied []string) {
	for _, item := range owner.Items {
		name := element{item}.text("PropertyName")
		lower := strings.ToLower(name)
		isLabel := slices.ContainsFunc(labelPrefixes, func(prefix string) bool { return strings.HasPrefix(lower, prefix) })
		if name != "" && strings.TrimSpace(item.Text) != "" && !isLabel && !slices.Contains(applied, lower) {
			c.addUnapplied("the property "+name+" of a "+owner.Key, element{item})
		}
	}
}

// addUnapplied reports the first use of something that avtool does not apply.
func (c *Catalog) addUnapplied(what string, e element) {
	if c.unapplied[what] {
		return
	}
	if c.unapplied == nil {
		c.unapplied = map[string]bool{}
	}
	c.unapplied[what] = true
	c.Log.Noticef("%s: %s is not applied", e.Location, what)
}

func (r *xmlReader) noteUnapplied() {
	c := r.catalog
	c.noteUnapplied(r.platform, platformProperties)
	c.noteUnapplied(r.medium, nil)
	c.noteUnapplied(r.config.child("EquipmentModel"), orderProperties)
	c.noteUnapplied(r.medium.child("EquipmentModel"), orderProperties)
	for sensor := range r.config.all("ConfigSensor") {
		c.noteUnapplied(sensor, sensorProperties)
		c.noteUnapplied(sensor.child("EquipmentModel"), nil)
	}
	for sensor := range r.platform.all("PlatformSensor") {
		c.noteUnapplied(sensor, sensorProperties)
	}
}
