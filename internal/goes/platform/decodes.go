package platform

import (
	"iter"
	"slices"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/goes"
	"avtool/internal/quantity"
	"avtool/internal/record/tree"
	"avtool/internal/textio"
)

// readXML collects the platforms in a DECODES export, and the definitions that
// they refer to.
func (c *Catalog) readXML(in *textio.Input) error {
	collectors := map[string]func(element){
		"platform":            func(e element) { c.platforms = append(c.platforms, e.Value) },
		"platformconfig":      func(e element) { c.configs = append(c.configs, e.Value) },
		"enum":                c.addSeasons,
		"datatypeequivalence": func(e element) { c.equivalences = append(c.equivalences, e) },
	}
	for _, name := range unappliedElements {
		collectors[name] = func(e element) { c.addUnapplied("the "+e.Key, e) }
	}
	x := tree.OpenXML(in)
	for x.Next() {
		collect := collectors[strings.ToLower(x.Name())]
		if collect == nil {
			continue
		}
		if v, ok := x.Value(); ok {
			collect(element{v})
		}
	}
	return x.Err()
}

// Finish builds the layouts of the DECODES platforms. Call it after reading all
// files.
func (c *Catalog) Finish() {
	for _, p := range c.platforms {
		config := c.configOf(element{p})
		for medium := range (element{p}).all("TransportMedium") {
			if strings.HasPrefix(strings.ToLower(medium.text("MediumType")), "goes") {
				c.addMedium(element{p}, config, medium)
			}
		}
	}
	if len(c.platforms) == 0 {
		c.addBareConfigs()
	}
	c.platforms = nil
	c.configs = nil
}

func (c *Catalog) configOf(p element) element {
	config := p.child("PlatformConfig")
	for _, other := range c.configs {
		isNamed := strings.EqualFold(element{other}.text("ConfigName"), config.text("ConfigName"))
		if isNamed && config.child("DecodesScript").Key == "" {
			return element{other}
		}
	}
	return config
}

// addBareConfigs applies a configuration that has no platform to the addresses
// in c.Only.
func (c *Catalog) addBareConfigs() {
	for _, v := range c.configs {
		config := element{v}
		scripts := slices.Collect(config.all("DecodesScript"))
		if len(scripts) > 1 {
			scripts = slices.DeleteFunc(scripts,
				func(s element) bool { return !strings.EqualFold(s.text("ScriptName"), "ST") })
		}
		if len(c.Only) == 0 || len(c.configs) > 1 || len(scripts) != 1 {
			c.Log.BadRecordf(v.Location, "PlatformConfig",
				"has no address; also give its platform's file, or give this file alone with --address (it must have one script, or one named ST)")
			continue
		}
		for _, address := range c.Only {
			r := xmlReader{catalog: c, config: config}
			c.addRead(&r, r.layout(&Layout{Address: address, Location: v.Location}, scripts[0]))
		}
	}
}

func (c *Catalog) addMedium(p, config, medium element) {
	address, err := goes.ParseAddress(medium.text("MediumId"))
	if !c.wants(address) {
		return
	}
	r := xmlReader{catalog: c, platform: p, config: config, medium: medium}
	r.fail(medium, "MediumId", err)
	l := &Layout{
		Address:    address,
		Channel:    max(0, int(r.number(medium.child("ChannelNum")).V)),
		Site:       siteName(p.child("Site")),
		Adjustment: r.seconds(medium.child("TimeAdjustment")),
		Location:   medium.Location,
	}
	if expiration := p.child("Expiration"); expiration.Text != "" {
		l.Expires, err = quantity.ParseTime(expiration.Text, quantity.MonthFirst)
		r.fail(expiration, "Expiration", err)
	}
	name := medium.child("DecodesScript").text("ScriptName")
	for source := range config.all("DecodesScript") {
		if strings.EqualFold(source.text("ScriptName"), name) {
			c.addRead(&r, r.layout(l, source))
			return
		}
	}
	if name != "" {
		c.Log.BadRecordf(medium.Location, "DecodesScript",
			"the configuration %s is missing, or has no script named %s",
			diag.Quote(config.text("ConfigName")), diag.Quote(name))
	}
}

func (c *Catalog) addRead(r *xmlReader, l *Layout) {
	if r.err != nil {
		c.Log.BadRecord(l.Location, r.err)
		return
	}
	r.noteUnapplied()
	for _, number := range l.Script.Sensors() {
		if _, isListed := l.Sensors[number]; !isListed {
			c.Log.Warnf(l.Location, "",
				"the script of %s reads sensor %d, which its configuration does not define; those values are skipped",
				l.Address, number)
		}
	}
	c.add(l)
}

// siteName prefers a local or National Weather Service name to an agency's
// station number.
func siteName(site element) string {
	for name := range site.all("SiteName") {
		if kind := strings.ToLower(name.text("NameType")); kind == "local" || kind == "nwshb5" {
			return name.Text
		}
	}
	return site.text("SiteName")
}

// element is a DECODES XML element. Its names are case-insensitive.
type element struct{ tree.Value }

func (e element) all(name string) iter.Seq[element] {
	return func(yield func(element) bool) {
		for _, item := range e.Items {
			if strings.EqualFold(item.Key, name) && !yield(element{item}) {
				return
			}
		}
	}
}

// child returns the first element or attribute with the name, or an empty one.
func (e element) child(name string) element {
	for item := range e.all(name) {
		return item
	}
	return element{}
}

func (e element) text(name string) string { return strings.TrimSpace(e.child(name).Text) }

// property returns the last of the element's properties that has one of the names.
func (e element) property(names ...string) (found element) {
	for _, item := range e.Items {
		name := element{item}.text("PropertyName")
		if slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) }) {
			found = element{item}
		}
	}
	return found
}
