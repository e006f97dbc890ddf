package merge

import (
	"strings"
	"testing"

	"avtool/internal/ewd"
	"avtool/internal/ewd/report"
)

var (
	conflict         = reasons{report.JoinedByCode, report.Conflict}
	unknownElevation = " text=" + underscored(ewd.ElevationUnknown)
)

func TestFillElevation(t *testing.T) {
	checkRules(t, []rule{
		{name: "50 ft apart", lists: "pub: XA | faa: XA elev=150", want: "XA elev=150", changes: byCode},
		{name: "51 ft apart", lists: "pub: XA | faa: XA elev=151", want: "XA elev=151", changes: conflict},
		{name: "a published 0", lists: "pub: XA | faa: XA elev=0", want: "XA elev=0", changes: conflict},
		{name: "an earlier real 0", lists: "pub: XA elev=0 | faa: XA", want: "XA", changes: conflict},
		{name: "SeeYou's 0 is better than none", lists: "pub: XA elev= | cup: XA elev=0", want: "XA elev=0", changes: byCode},
		{name: "a later 0 that a build wrote", lists: "pub: XA | faa: XA elev=0" + unknownElevation, want: "XA", changes: byCode},
		{name: "a later value with a stale note", lists: "pub: XA | faa: XA elev=120" + unknownElevation,
			want: "XA elev=120" + unknownElevation, changes: byCode},
		{name: "an earlier value with a stale note", lists: "pub: XA elev=900" + unknownElevation + " | faa: XA",
			want: "XA" + unknownElevation, changes: conflict},
	})
}

func TestFillRevalidatesOnlyPublishedApproaches(t *testing.T) {
	const runway = " rwy=36/18:3628::approach"
	checkRules(t, []rule{
		{name: "published", lists: "pub: XA" + runway + " | faa: XA at=-4000", want: "XA at=-4000 rwy=36/18:3628",
			changes: append(conflict, report.ApproachRejected), says: "from a small field"},
		{name: "the user's", lists: "user: XA" + runway + " | faa: XA at=-4000", want: "XA at=-4000" + runway,
			changes: conflict, says: "written as given"},
		{name: "from the user's table", lists: "pub: XA at=-4000 | rows: XA" + runway, want: "XA at=-4000" + runway,
			says: "written as given"},
	})
}

func TestFillIdent(t *testing.T) {
	checkRules(t, []rule{
		{name: "a shortened ident stays", lists: "pub: ZA-0123 | faa: X1 local=X1", want: "ZA0123",
			changes: reasons{report.JoinedByPosition, report.IdentShortened}},
		{name: "SeeYou's code does not replace another", lists: "cup: - name=Mill | cup: X1", want: "MILL name=Mill",
			changes: reasons{report.JoinedByPosition, report.IdentGenerated}},
		{name: "a published code does", lists: "cup: MILL | pub: X1 icao=XAAA", want: "XAAA",
			changes: reasons{report.JoinedByPosition, report.IdentFromCode}},
		{name: "and so does the user's", lists: "cup: MILL | user: HOME", options: fillMode, want: "HOME",
			changes: reasons{report.JoinedByPosition, report.IdentFromCode}},
		{name: "even with a space", lists: "cup: MILL | user: A_B", options: fillMode, want: "A_B",
			changes: reasons{report.JoinedByPosition, report.IdentFromCode}},
	})
}

func TestFillFrequenciesAndSections(t *testing.T) {
	fill := func(name, earlier, later, want string, changes reasons) rule {
		return rule{name: name, lists: "pub: XA " + earlier + " | faa: XA " + later, want: "XA " + want, changes: changes}
	}
	checkRules(t, []rule{
		fill("same type", "freq=TOWER:118.1", "freq=TWR:118.1:Mill", "freq=TWR:118.1:Mill", byCode),
		fill("other type", "freq=CTAF:118.1", "freq=TWR:118.1", "freq=TWR:118.1", conflict),
		fill("type added", "freq=:118.1", "freq=TWR:118.1", "freq=TWR:118.1", byCode),
		fill("type kept", "freq=TWR:118.1", "freq=:118.1", "freq=TWR:118.1", byCode),
		fill("paired by type", "freq=CTAF:118.1 freq=TWR:118.1", "freq=TWR:118.1:Mill", "freq=CTAF:118.1 freq=TWR:118.1:Mill", byCode),
		fill("paired by description", "freq=TWR:118.1:A freq=TWR:118.1:B", "freq=TWR:118.1:B", "freq=TWR:118.1:A freq=TWR:118.1:B", byCode),
		fill("a second use", "freq=TWR:118.1", "freq=TWR:118.1 freq=CTAF:118.1", "freq=TWR:118.1 freq=CTAF:118.1", byCode),
		fill("an untyped repeat", "freq=TWR:118.1", "freq=TWR:118.1 freq=:118.1", "freq=TWR:118.1", byCode),
		fill("same text", "text=A", "text=A", "text=A", byCode),
		fill("other text", "text=A", "text=B", "text=A text=B", byCode),
		fill("other data", "data=9:A", "data=9:B data=8:A", "data=9:A data=9:B data=8:A", byCode),
	})
}

func TestFillRunways(t *testing.T) {
	fill := func(name, lists, want string, conflicts int) rule {
		changes := reasons{report.JoinedByCode}
		for range conflicts {
			changes = append(changes, report.Conflict)
		}
		if strings.Contains(want, "_is_") {
			changes = append(changes, report.NearestDesignation)
		}
		return rule{name: name, lists: strings.ReplaceAll(lists, ": ", ": XA "), want: "XA " + want, changes: changes}
	}
	checkRules(t, []rule{
		fill("first runway", "pub: | faa: rwy=09/27", "rwy=09/27", 0),
		fill("another runway", "pub: rwy=09/27 | faa: rwy=10/28", "rwy=09/27 rwy=10/28", 1),
		fill("SeeYou, 10 degrees off", "pub: rwy=09/27 | cup: rwy=10/28", "rwy=09/27", 1),
		fill("SeeYou, 20 degrees off", "pub: rwy=09/27 | cup: rwy=11/29", "rwy=09/27 rwy=11/29", 1),
		fill("SeeYou first", "cup: rwy=10/28 | faa: rwy=09/27 rwy=18/36", "rwy=09/27 rwy=18/36", 1),
		fill("earlier water", "pub: rwy=09W/27W | cup: rwy=09/27", "rwy=09W/27W rwy=09/27", 1),
		fill("later water", "cup: rwy=09/27 | faa: rwy=09W/27W", "rwy=09/27 rwy=09W/27W", 0),
		fill("earlier helipad", "pub: rwy=H1 | cup: rwy=18/36", "rwy=H1 rwy=18/36", 1),
		fill("later helipad", "cup: rwy=18/36 | faa: rwy=H1", "rwy=18/36 rwy=H1", 0),

		fill("paired by surface", "pub: rwy=09/27:3000:GRASS rwy=09/27:4000:ASP | faa: rwy=09/27:3000:CON",
			"rwy=09/27:3000:GRASS rwy=09/27:3000:CON", 1),
		fill("no later surface", "pub: rwy=09/27:3000:GRASS rwy=09/27:4000:ASP | faa: rwy=09/27:4000x50",
			"rwy=09/27:3000:GRASS rwy=09/27:4000x50:ASP", 0),
		fill("no earlier surface", "pub: rwy=09/27:3000 rwy=09/27:4000:ASP | faa: rwy=09/27:3000:CON",
			"rwy=09/27:3000:CON rwy=09/27:4000:ASP", 0),
		fill("paired by original name", "pub: rwy=09/27:3000 rwy=09C/27C:4000 | faa: rwy=09C/27C:3000x50",
			"rwy=09/27:3000 rwy=09/27:3000x50 text=09/27_is_09C/27C_(3000_ft)", 1),
		fill("SeeYou has no original names", "pub: rwy=09/27:3000 rwy=09C/27C:4000 | cup: rwy=09/27:4000x50",
			"rwy=09/27:3000 rwy=09/27:4000x50 text=09/27_is_09C/27C_(4000_ft)", 0),

		fill("rounding", "pub: rwy=09/27:3000x50 | faa: rwy=09/27:3017x53", "rwy=09/27:3017x53", 0),
		fill("length", "pub: rwy=09/27:3000x50 | faa: rwy=09/27:3018", "rwy=09/27:3018x50", 1),
		fill("width", "pub: rwy=09/27:3000x50 | faa: rwy=09/27:0x54", "rwy=09/27:3000x54", 1),
		fill("published surface", "pub: rwy=09/27::ASP | faa: rwy=09/27::CON", "rwy=09/27::CON", 0),
		fill("SeeYou's surface agrees", "pub: rwy=09/27::ASP | cup: rwy=09/27::PAVED", "rwy=09/27::ASP", 0),
		fill("only SeeYou has a surface", "pub: rwy=09/27 | cup: rwy=09/27::GRASS", "rwy=09/27::GRASS", 0),
		fill("SeeYou's surface differs", "pub: rwy=09/27::ASP | cup: rwy=09/27::GRASS", "rwy=09/27::GRASS", 1),

		fill("later approach data", "pub: rwy=36/18:3628::approach | faa: rwy=36/18:3640::approach", "rwy=36/18:3640::approach", 0),
		fill("a localizer stays", "pub: rwy=36/18:3628::localizer | faa: rwy=36/18:3640", "rwy=36/18:3628::localizer", 0),
		fill("unless there are thresholds", "pub: rwy=36/18:3628::localizer | faa: rwy=36/18:3640::approach", "rwy=36/18:3640::approach", 0),
	})
}

func TestReplaceReportsEachLoss(t *testing.T) {
	const everything = "XA name=Mill rwy=36/18:3628::approach freq=TWR:118.1 text=A"
	losing := func(lost ...report.Reason) reasons { return append(lost, report.Replaced) }
	checkRules(t, []rule{
		{name: "nothing", lists: "pub: " + everything + " | user: " + everything, want: everything, changes: replaced},
		{name: "name", lists: "pub: XA name=Mill | user: XA", want: "XA", changes: losing(report.ValueLost)},
		{name: "section", lists: "pub: XA text=A | user: XA", want: "XA", changes: losing(report.SectionLost)},
		{name: "elevation", lists: "pub: XA | user: XA elev=", want: "XA elev=0" + unknownElevation,
			changes: losing(report.ValueLost, report.ElevationMissing)},
		{name: "no elevation to lose", lists: "pub: XA elev= | user: XA elev=", want: "XA elev=0" + unknownElevation,
			changes: losing(report.ElevationMissing)},
		{name: "ident", lists: "pub: XA iata=XI | user: XI", want: "XI", changes: losing(report.ValueLost)},
		{name: "a standard ident stays", lists: "pub: XA iata=XI | cup: XI", options: wholeMode, want: "XA",
			changes: losing(report.IdentFromCode)},
		{name: "an informal one does not", lists: "cup: XI | pub: XA iata=XI", options: wholeMode, want: "XA",
			changes: losing(report.ValueLost)},
		{name: "earlier merges are still reported", lists: "pub: XA freq=TWR:118.02 | cup: XA | user: XA freq=TWR:118.025",
			want: "XA freq=TWR:118.025", changes: losing(report.JoinedByCode)},
		{name: "a distant replacement keeps its own country", lists: "pub: XA country=DE | user: XA at=9000 country=FR",
			options: Options{Filter: Filter{Countries: []string{"DE"}}}, want: "XA at=9000", changes: losing(report.ReplacedDistant)},
	})
}

func TestUserTables(t *testing.T) {
	const unknown = "is in none of the airport lists"
	checkRules(t, []rule{
		{name: "rows are collected", lists: "pub: XA | rows: XA rwy=09/27; xa rwy=18/36", want: "XA rwy=09/27 rwy=18/36"},
		{name: "they replace a list", lists: "pub: XA rwy=09/27 | rows: XA rwy=18/36", want: "XA rwy=18/36",
			changes: reasons{report.ListReplaced, report.RunwayLost}},
		{name: "or fill it", lists: "pub: XA freq=TWR:118.1 | rows: XA freq=GND:121.9", options: fillMode,
			want: "XA freq=TWR:118.1 freq=GND:121.9"},
		{name: "by the original ident", lists: "pub: X1 icao=XAAA | rows: X1 rwy=09/27", want: "XAAA rwy=09/27",
			changes: reasons{report.IdentFromCode}},
		{name: "by a merged row's ident", lists: "pub: XA | faa: X1 | rows: X1 rwy=09/27", want: "XA rwy=09/27", changes: byPosition},
		{name: "before the list", lists: "rows: X1 rwy=09/27 | pub: XA rwy=18/36 | faa: X1", want: "XA rwy=09/27",
			changes: reasons{report.JoinedByPosition, report.ListReplaced, report.RunwayLost}},
		{name: "new runways drop the old notes", lists: "cup: XA unnamed=800_ft | rows: XA rwy=09/27", want: "XA rwy=09/27",
			changes: reasons{report.NoDesignation}},
		{name: "frequencies do not", lists: "cup: XA unnamed=800_ft | rows: XA freq=TWR:118.1",
			want: "XA freq=TWR:118.1 text=Runway:_800_ft", changes: reasons{report.NoDesignation}},
		{name: "for a closed airport", lists: "pub: XA closed | rows: XA rwy=09/27", changes: reasons{report.ClosedAirport}},
		{name: "for no airport", lists: "pub: XA | rows: XB rwy=09/27", want: "XA", says: unknown},
		{name: "too many", lists: "pub: XA | rows: XA" + strings.Repeat(" rwy=09/27", ewd.MaxCount+1), want: "XA", says: "the maximum"},
	})
}
