package merge

import (
	"testing"

	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
)

var kept = reasons{report.OldPointKept}

func TestOldPoints(t *testing.T) {
	const field, point = " wp=airfield", " wp=unspecified"
	closed := reasons{report.ClosedAirport, report.OldPointClosed}
	renamed := reasons{report.OldPointRenamed}
	checkRules(t, []rule{
		{name: "closed", lists: "ewd: XA" + field + " | pub: XA closed at=3000", changes: closed},
		{name: "closed, under another code", lists: "ewd: XA name=Mill" + field + " | pub: XB name=Mill closed at=900", changes: closed},
		{name: "the code of a closed airport far away", lists: "ewd: XA" + field + " | pub: XA closed at=6000",
			want: "XA" + field, changes: append(kept, report.ClosedAirport)},
		{name: "an open successor", lists: "ewd: XA name=Mill" + field + " | pub: XA closed; XB name=Mill at=100",
			want: "XB at=100 name=Mill", changes: append(renamed, report.ClosedAirport)},
		{name: "a new code", lists: "ewd: XA" + field + " | pub: XA icao=XAAA at=3000", want: "XAAA at=3000",
			changes: append(renamed, report.IdentFromCode)},
		{name: "a new code and the same name", lists: "ewd: XA name=Mill" + field + " | pub: XB name=Mill at=900",
			want: "XB at=900 name=Mill", changes: renamed},
		{name: "a namesake further away", lists: "ewd: XA name=Mill" + field + " | pub: XB name=Mill at=1100",
			want: "XA name=Mill" + field + "; XB at=1100 name=Mill", changes: kept},
		{name: "a neighbour", lists: "ewd: XA name=Mill" + field + " | pub: XB name=Farm", want: "XA name=Mill" + field + "; XB name=Farm", changes: kept},
		{name: "the pilot's point named after an airport", lists: "ewd: P name=Mill" + point + " | pub: XB name=Mill",
			want: "P name=Mill" + point + "; XB name=Mill", changes: kept},
		{name: "moved and renamed", lists: "ewd: XA name=Old" + field + " | pub: XA name=New at=1700", want: "XA at=1700 name=New"},
		{name: "the user's correction", lists: "ewd: XA" + field + "; XA at=50" + field + " | user: XA at=22000",
			want: "XA at=22000", changes: append(takesOver, takesOver...)},
		{name: "the user's correction of a point", lists: "ewd: P" + point + "; P at=50" + point + " | user: P at=22000" + point,
			want: "P at=22000" + point, changes: append(takesOver, takesOver...)},
		{name: "a withdrawn beacon", lists: "ewd: XB wp=ndb; XV wp=vor | pub: XV wp=vor", want: "XB wp=ndb; XV wp=vor",
			changes: append(kept, takesOver...)},
		{name: "copies with generated idents", lists: "ewd: DAM name=Dam" + point + "; DAM2 name=Dam" + point + " | cup: - name=Dam" + point,
			want: "DAM name=Dam" + point, changes: generated},
	})
}

func TestSurveyedEndsWin(t *testing.T) {
	const (
		surveyed   = "XA rwy=36/18:3628:ASP:approach"
		unsurveyed = "XA rwy=36/18:3630:ASP:unsurveyed"
		marked     = unsurveyed + " text=Unsurveyed_approach_data:_36/18"
	)
	joined, replaced := reasons{report.JoinedByCode}, reasons{report.Replaced}
	noted := reasons{report.ApproachUnsurveyed}
	onlySurveyed := Options{Approaches: fit.SurveyedApproaches}
	notSelected := reasons{report.ApproachNotSelected}
	const fromFile = "XA name=N rwy=36/18:3630:ASP:approach text=Unsurveyed_approach_data:_36/18"
	checkRules(t, []rule{
		{name: "marked", lists: "pub: " + unsurveyed, want: marked, changes: noted},
		{name: "earlier", lists: "faa: " + surveyed + " | pub: " + unsurveyed, want: surveyed, changes: joined},
		{name: "later", lists: "pub: " + unsurveyed + " | faa: " + surveyed, want: surveyed, changes: joined},
		{name: "replaced by a marked record", lists: "faa: " + surveyed + " | ewd: " + fromFile,
			want: "XA name=N rwy=36/18:3628:ASP:approach", changes: replaced},
		{name: "filling a marked record", lists: "ewd: " + fromFile + " | faa: " + surveyed,
			want: "XA name=N rwy=36/18:3628:ASP:approach", changes: joined},
		{name: "a table that repeats the ends", lists: "pub: " + unsurveyed + " | rows: XA rwy=36/18:3630:ASP:approach",
			want: marked, changes: append(noted, report.ListReplaced)},
		{name: "the line in a table of its own", lists: "user: XA | rows: XA text=Unsurveyed_approach_data:_36/18 | rows: XA rwy=36/18:3630:ASP:approach",
			want: marked, changes: noted},
		{name: "only surveyed", lists: "ewd: " + fromFile, options: onlySurveyed, want: "XA name=N rwy=36/18:3630:ASP", changes: notSelected},
		{name: "the user's own counts as surveyed", lists: "user: " + surveyed, options: onlySurveyed, want: surveyed},
		{name: "none", lists: "user: XA rwy=36/18:3628:ASP:localizer", options: Options{Approaches: fit.NoApproaches},
			want: "XA rwy=36/18:3628:ASP", changes: notSelected},
	})
}
