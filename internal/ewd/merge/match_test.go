package merge

import (
	"testing"

	"avtool/internal/ewd/report"
)

var (
	byCode     = reasons{report.JoinedByCode}
	byName     = reasons{report.JoinedByName}
	byPosition = reasons{report.JoinedByPosition}
	replaced   = reasons{report.Replaced}
	fillMode   = Options{Mode: Fill}
	wholeMode  = Options{Mode: Whole}
)

func TestEvidence(t *testing.T) {
	checkRules(t, []rule{
		{name: "original ident", lists: "pub: X1 icao=XAAA | pub: X2 local=X1 at=900", want: "XAAA",
			changes: reasons{report.JoinedByCode, report.IdentFromCode}, says: "both are X1, 900 m apart"},
		{name: "ICAO code of a merged row", lists: "pub: X1 | pub: X1 icao=XAAA | cup: XAAA at=900", want: "X1",
			changes: reasons{report.JoinedByCode, report.JoinedByCode}},
		{name: "GPS code", lists: "pub: XAAA icao=XAAA gps=G1 | cup: G1 at=900", want: "XAAA", changes: byCode},
		{name: "IATA code", lists: "pub: XAAA iata=XIA | cup: XIA at=900", want: "XAAA", changes: byCode},
		{name: "code at 5 km", lists: "pub: XA | cup: XA at=4990", want: "XA",
			changes: reasons{report.JoinedByCode, report.Conflict}, says: "5.0 km apart"},
		{name: "code beyond 5 km", lists: "pub: XA | cup: XA at=5010", want: "XA; XA2 at=5010",
			changes: reasons{report.IdentGenerated}},
		{name: "the ident beats a nearer code", lists: "pub: XA at=900; XB iata=XA | cup: XA freq=TWR:118.1",
			want: "XA at=900 freq=TWR:118.1; XB", changes: byCode},
		{name: "an ident that an earlier build shortened", lists: "ewd: ZA0123 name=A | pub: ZA-0123 at=900",
			want: "ZA0123 name=A", changes: byCode},
		{name: "a usable ident is not shortened", lists: "pub: ZA01 | pub: ZA-01 at=900", want: "ZA-01 at=900; ZA01"},
		{name: "a SeeYou code is not shortened", lists: "pub: ZA0123 | cup: ZA-0123 at=900",
			want: "ZA0122 at=900; ZA0123", changes: reasons{report.IdentGenerated}},

		{name: "name at 1 km", lists: "pub: X1 name=Mill | cup: X2 name=Mill at=990", want: "X1 name=Mill", changes: byName},
		{name: "name beyond 1 km", lists: "pub: X1 name=Mill | cup: X2 name=Mill at=1010",
			want: "X1 name=Mill; X2 at=1010 name=Mill"},
		{name: "truncated name", lists: "pub: X1 name=Winterthur | cup: X2 name=Winter at=900",
			want: "X1 name=Winterthur", changes: byName},
		{name: "short stem", lists: "pub: X1 name=Millbrook | cup: X2 name=Mill at=900",
			want: "X1 name=Millbrook; X2 at=900 name=Mill"},
		{name: "short and common words", lists: "pub: X1 name=La_Farm | cup: X2 name=La_Farm at=900",
			want: "X1 name=La_Farm; X2 at=900 name=La_Farm"},
		{name: "position at 500 m", lists: "pub: X1 | cup: X2 at=490", want: "X1", changes: byPosition},
		{name: "position beyond 500 m", lists: "pub: X1 | cup: X2 at=510", want: "X1; X2 at=510"},

		{name: "two ICAO codes", lists: "pub: XAAA icao=XAAA | pub: YBBB icao=YBBB at=490", want: "XAAA; YBBB at=490",
			changes: reasons{report.NearDuplicate}, says: "XAAA is 490 m away"},
		{name: "two ICAO codes, further apart", lists: "pub: XAAA icao=XAAA | pub: YBBB icao=YBBB at=510",
			want: "XAAA; YBBB at=510"},
		{name: "an abbreviation is no ICAO code", lists: "pub: XAAA icao=XAAA | cup: MILL", want: "XAAA", changes: byPosition},
		{name: "nor is a code with digits", lists: "pub: XAAA icao=XAAA | cup: X123", want: "XAAA", changes: byPosition},
		{name: "the user's code is not a near duplicate", lists: "pub: XAAA name=Mill | user: XBBB",
			want: "XAAA name=Mill; XBBB", says: `XBBB is 0 m from XAAA "Mill", and both were kept`},
	})
}

func TestKindsMustBeCompatible(t *testing.T) {
	checkRules(t, []rule{
		{name: "seaplane base", lists: "pub: X1 | pub: X2 kind=seaplane_base", want: "X1; X2 kind=seaplane_base"},
		{name: "intersection", lists: "pub: X1 | pub: X2 kind=intersection", want: "X1; X2 kind=intersection"},
		{name: "published, unspecified", lists: "pub: X1 kind=heliport | pub: X2 kind=unspecified",
			want: "X1 kind=heliport; X2 kind=unspecified"},
		{name: "the user's airfield", lists: "pub: X1 kind=heliport | user: X2", options: fillMode,
			want: "X1 kind=heliport; X2"},
		{name: "the user omits the kind", lists: "pub: X1 kind=heliport | user: X2 kind=unspecified", options: fillMode,
			want: "X1 kind=heliport", changes: byPosition},
		{name: "the same, in the other order", lists: "user: X2 kind=unspecified | pub: X1 kind=heliport", options: fillMode,
			want: "X2 kind=heliport", changes: byPosition},
		{name: "a closed row has no kind", lists: "pub: X1 kind=heliport | faa: X1 kind=unspecified closed",
			want: "X1 kind=heliport", changes: reasons{report.ClosedElsewhere, report.ClosedAirport}},
	})
}

func TestTheUsersIdentNamesAnAirport(t *testing.T) {
	distant := reasons{report.Replaced, report.ReplacedDistant}
	checkRules(t, []rule{
		{name: "at any distance", lists: "pub: XA | user: XA at=9000", want: "XA at=9000", changes: distant, says: "XA was 9.0 km away"},
		{name: "even beside another", lists: "pub: XA; XB at=9000 | user: XA at=9000", want: "XA at=9000; XB at=9000", changes: distant},
		{name: "unless a local airport has that code", lists: "pub: XA local=L1; XB iata=XA at=9000 | user: XA at=9000",
			want: "L1; XA at=9000", changes: reasons{report.Replaced, report.ValueLost, report.IdentFromCode}},
		{name: "but not a closed one", lists: "pub: XA; XB iata=XA at=9000 closed | user: XA at=9000",
			want: "XA at=9000", changes: append(distant, report.ClosedAirport)},
		{name: "a nearby owner wins, whatever its kind", lists: "pub: XA kind=heliport; XB iata=XA | user: XA",
			want: "XA; XB", changes: replaced},
		{name: "the user's own owner always wins", lists: "user: XA | pub: XB iata=XA at=9000 | user: XA at=9000",
			want: "XA at=9000; XB at=9000", changes: distant},
	})
}

func TestWhichRowsMayJoin(t *testing.T) {
	const bothKept = "both were kept"
	checkRules(t, []rule{
		{name: "a row joins one airport", lists: "pub: X1; X2 at=100 | cup: X3 freq=TWR:118.1",
			want: "X1 freq=TWR:118.1; X2 at=100", changes: byPosition},
		{name: "an airport takes one row", lists: "pub: X1 | pub: X2 at=100; X3 at=200", want: "X1; X3 at=200", changes: byPosition},
		{name: "only a code replaces", lists: "pub: X1 name=Mill | cup: X2", options: wholeMode, want: "X1 name=Mill", changes: byPosition},
		{name: "SeeYou fills the user's strip", lists: "user: X1 | cup: X2", want: "X1", changes: byPosition},
		{name: "a published row does not", lists: "user: X1 | pub: X2", want: "X1; X2", says: bothKept},
		{name: "an EWD airport takes a row without codes", lists: "ewd: X1 name=A | pub: X2", want: "X1 name=A", changes: byPosition},
		{name: "but not one with an ICAO code", lists: "ewd: X1 name=A | pub: XAAA", want: "X1 name=A; XAAA", says: bothKept},
		{name: "or a GPS code", lists: "ewd: X1 name=A | pub: X2 gps=X2", want: "X1 name=A; X2", says: bothKept},
		{name: "a replaced airport is gone", lists: "pub: X1 | user: X1 at=9000 | cup: X2", want: "X1 at=9000; X2",
			changes: reasons{report.Replaced, report.ReplacedDistant}},
		{name: "a moved airport is found at its new position only", lists: "pub: X1 | faa: X1 at=4000 | cup: X1 at=-2000",
			want: "X1 at=4000; X12 at=-2000", changes: reasons{report.JoinedByCode, report.Conflict, report.IdentGenerated}},
	})
}

func TestClosedAirports(t *testing.T) {
	closed := reasons{report.ClosedAirport}
	disputed := reasons{report.ClosedAirport, report.ClosedElsewhere}
	checkRules(t, []rule{
		{name: "closed in the first list", lists: "pub: X1 closed | cup: X1", want: "X1", changes: disputed, says: "closed in pub:1"},
		{name: "closed in both", lists: "pub: X1 closed | faa: X1 closed", changes: append(closed, closed...)},
		{name: "an open namesake", lists: "pub: X1 name=Mill closed | cup: X2 name=Mill", want: "X2 name=Mill", changes: disputed},
		{name: "a closed namesake", lists: "pub: X1 name=Mill | faa: X2 name=Mill closed", want: "X1 name=Mill", changes: closed},
		{name: "position alone", lists: "pub: X1 closed | cup: X2", want: "X2", changes: closed},
		{name: "the open successor is joined", lists: "pub: X1 closed; X2 at=100 | cup: X1", want: "X2 at=100",
			changes: append(closed, report.JoinedByPosition)},
		{name: "an open neighbour is reported first", lists: "pub: X1 closed; X2 at=100 | user: X1", want: "X1; X2 at=100",
			changes: closed, says: "X1 is 100 m from X2, and"},
		{name: "else the best match", lists: "pub: X1 at=100; X2 at=200 | user: X3", want: "X1 at=100; X2 at=200; X3",
			says: "X3 is 100 m from X1, and"},
		{name: "the best of two closed ones", lists: "pub: X1 closed; X2 closed at=100 | cup: X1", want: "X1",
			changes: append(disputed, closed...)},
	})
}

func TestExtraSeeYouRowsBecomeWaypoints(t *testing.T) {
	extra := reasons{report.JoinedByCode, report.ExtraRow}
	checkRules(t, []rule{
		{name: "with the same runway", lists: "pub: X1 rwy=09/27 | cup: X1; FIN at=100 rwy=09/27",
			want: "FIN at=100 wp=unspecified; X1 rwy=09/27", changes: extra, says: "of X1."},
		{name: "with another runway", lists: "pub: X1 rwy=09/27 | cup: X1; FIN at=100 rwy=18/36",
			want: "FIN at=100 wp=unspecified; X1 rwy=09/27", changes: extra, says: "without its runway 18/36"},
		{name: "another ICAO code", lists: "pub: XAAA | cup: XAAA; XBBB at=100", want: "XAAA; XBBB at=100",
			changes: reasons{report.JoinedByCode, report.NearDuplicate}},
		{name: "the same, in the other order", lists: "cup: XAAA; XBBB at=100 | pub: XAAA", want: "XAAA; XBBB at=100", changes: byCode},
		{name: "SeeYou first", lists: "cup: X1; X2 at=100 | pub: X1", want: "X1; X2 at=100 wp=unspecified", changes: extra},
		{name: "a distant sibling", lists: "cup: X1; X2 at=900 | pub: X1", want: "X1; X2 at=900", changes: byCode},
		{name: "a sibling that joined another", lists: "cup: X1; X2 at=100 | pub: X1; X2 at=100", want: "X1; X2 at=100",
			changes: append(byCode, byCode...)},
		{name: "a neighbour from another list", lists: "user: X2 at=100 | cup: X1 at=700 name=Mill | pub: X1 at=700 name=Oak | faa: X1 at=200",
			want: "X1 at=200 name=Mill; X2 at=100", changes: append(byCode, byCode...)},
		{name: "another SeeYou file confirms nothing", lists: "cup: X1; X2 at=100 | cup: X1", want: "X1; X2 at=100", changes: byCode},
		{name: "published siblings stay", lists: "pub: X1; X2 at=100 | faa: X1", want: "X1; X2 at=100", changes: byCode},
	})
}
