package merge

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
	"avtool/internal/opt"
	"avtool/internal/testenv"
)

var (
	fromCode  = reasons{report.IdentFromCode}
	generated = reasons{report.IdentGenerated}
	shortened = reasons{report.IdentShortened}
	takesOver = reasons{report.PointReplaced}
)

func TestIdentPriority(t *testing.T) {
	checkRules(t, []rule{
		{name: "a local code in the US", lists: "pub: X1 local=L1 country=US", want: "L1", changes: fromCode},
		{name: "the FAA's code", lists: "faa: X1 local=L1", want: "L1", changes: fromCode},
		{name: "a local code elsewhere", lists: "pub: X1 local=L1", want: "X1"},
		{name: "if the ident is too long", lists: "pub: BR-0123 local=L1", want: "L1", changes: fromCode},
		{name: "lower case", lists: "pub: xa", want: "XA", changes: reasons{report.IdentUppercased}},
		{name: "a long SeeYou code", lists: "cup: MILLBROOK", want: "MILLBR", changes: shortened},
		{name: "two long SeeYou codes", lists: "cup: MILLBROOK; MILLBRIDGE at=9000", want: "MILLB2; MILLBR at=9000",
			changes: append(shortened, generated...)},
		{name: "a SeeYou code with hyphens", lists: "cup: A-B-C-D", want: "ABCD", changes: generated},
		{name: "the row listed under a code keeps it", lists: "pub: X1 gps=XG; XG gps=XG at=9000", want: "X1; XG at=9000"},
		{name: "a better claim evicts", lists: "pub: XG local=L1 | pub: X1 gps=XG at=9000", want: "L1; XG at=9000",
			changes: append(fromCode, fromCode...)},
		{name: "a shared ICAO code", lists: "pub: X1 icao=XAAA; XAAA icao=XAAA at=9000", want: "X1; XAAA at=9000"},
		{name: "the user's claim warns", lists: "user: XAAA | pub: X1 icao=XAAA at=9000", want: "X1 at=9000; XAAA",
			says: "XAAA is also the code of X1, 9.0 km away"},
		{name: "a malformed ICAO code", lists: "pub: X1 icao=TOOLONG", want: "X1"},
		{name: "the user's ident may have a space", lists: "user: A_B", want: "A_B"},
		{name: "duplicates in a binary file", lists: "ewd: XA name=A; XA name=B", want: "XA name=A", says: "(first at ewd: offset 0)"},
	})
}

func TestGeneratedIdentsAvoidWaypoints(t *testing.T) {
	checkRules(t, []rule{
		{name: "a waypoint", lists: "cup: - name=Mill; MILL wp=unspecified at=9000",
			want: "MILL at=9000 wp=unspecified; MILL2 name=Mill", changes: generated},
		{name: "a beacon may share one", lists: "cup: - name=Mill; MILL wp=vor at=9000",
			want: "MILL name=Mill; MILL at=9000 wp=vor", changes: generated},
		{name: "and so may its own record on the card", lists: "ewd: MILL wp=airfield | cup: - name=Mill",
			want: "MILL name=Mill", changes: generated},
	})
}

func TestBeacons(t *testing.T) {
	checkRules(t, []rule{
		{name: "a reporting point is not one", lists: "pub: XA | cup: XA wp=reporting_point at=9000",
			want: "XA; XA2 at=9000 wp=reporting_point", changes: generated},
		{name: "a long ident", lists: "pub: LONGNAME wp=vor; A-B wp=vor", want: "A-B wp=vor; LONGNA wp=vor", changes: shortened},
		{name: "it needs no elevation", lists: "pub: XB wp=vor elev=", want: "XB wp=vor"},
		{name: "the user's ident", lists: "user: A_B wp=vor", want: "A_B wp=vor"},
		{name: "twice in a route", lists: "ewd: XB wp=vor mhz=115; XB wp=vor mhz=115", want: "XB wp=vor mhz=115"},
		{name: "different in one file", lists: "ewd: XB wp=vor mhz=115; XB wp=vor mhz=116; XB wp=vor_dme mhz=115; XB wp=vor mhz=115 at=100",
			want: "XB wp=vor_dme mhz=115; XB wp=vor mhz=115; XB wp=vor mhz=116; XB at=100 wp=vor mhz=115"},
		{name: "nearby in a later file", lists: "pub: XB wp=vor mhz=115 name=A | pub: XB wp=vor at=4000 name=B",
			want: "XB at=4000 name=B wp=vor mhz=115", changes: takesOver},
		{name: "moved, with its name", lists: "pub: XB wp=vor name=A | pub: XB wp=vor at=99000 name=A",
			want: "XB at=99000 name=A wp=vor", changes: takesOver},
		{name: "another name", lists: "pub: XB wp=vor name=A | pub: XB wp=vor at=6000 name=B",
			want: "XB name=A wp=vor; XB at=6000 name=B wp=vor"},
		{name: "too far to have moved", lists: "pub: XB wp=vor name=A | pub: XB wp=vor at=101000 name=A",
			want: "XB name=A wp=vor; XB at=101000 name=A wp=vor"},
	})
}

func TestWaypointIdents(t *testing.T) {
	const wp = " wp=unspecified"
	duplicate := reasons{report.DuplicateWaypointIdent}
	checkRules(t, []rule{
		{name: "the user's later point", lists: "user: P" + wp + " | user: P at=9000" + wp, want: "P at=9000" + wp, changes: takesOver},
		{name: "the same point in a later file", lists: "user: P" + wp + " | ewd: P" + wp, want: "P" + wp, changes: takesOver},
		{name: "twice in a route", lists: "user: P" + wp + "; P" + wp, want: "P" + wp},
		{name: "twice in the user's list", lists: "user: P" + wp + "; P at=100" + wp, want: "P" + wp, says: "duplicate ident P"},
		{name: "twice on a card", lists: "ewd: P" + wp + "; P at=100" + wp, want: "P" + wp + "; P at=100" + wp, changes: duplicate},
		{name: "the user's point with an airport's ident", lists: "pub: XA | user: XA" + wp, want: "XA", changes: reasons{report.BadValue}},
		{name: "a card's point with an airport's ident", lists: "pub: XA at=90000 | ewd: XA" + wp,
			want: "XA at=90000; XA" + wp, changes: append(kept, duplicate...)},
		{name: "even at the airport", lists: "pub: XA | ewd: XA wp=reporting_point", want: "XA; XA wp=reporting_point", changes: append(kept, duplicate...)},
		{name: "the airport's old record, renamed", lists: "pub: XA name=New | ewd: XA name=Old wp=airfield at=900", want: "XA name=New"},

		{name: "a published code is kept", lists: "cup: A-B" + wp, want: "A-B" + wp},
		{name: "a point without a label", lists: "cup: -" + wp, want: "2" + wp, changes: generated},
		{name: "nearby in two files", lists: "cup: P name=A" + wp + " | cup: P name=B at=4000" + wp,
			want: "P at=4000 name=B" + wp, changes: takesOver},
		{name: "far apart in two files", lists: "cup: P" + wp + " | cup: P at=6000" + wp, want: "P" + wp + "; P2 at=6000" + wp, changes: generated},
		{name: "twice in one file", lists: "cup: P" + wp + "; P at=100" + wp, want: "P" + wp + "; P2 at=100" + wp, changes: generated},
		{name: "the user's own point stays", lists: "user: P name=A" + wp + " | cup: P name=B at=4000" + wp,
			want: "P name=A" + wp + "; P2 at=4000 name=B" + wp, changes: generated},
		{name: "the user's later copy wins", lists: "cup: P name=A at=4000" + wp + " | user: P name=A" + wp,
			want: "P name=A" + wp, changes: takesOver},
		{name: "the same name in two files", lists: "cup: - name=Dam" + wp + " | cup: - name=Dam at=100" + wp,
			want: "DAM at=100 name=Dam" + wp, changes: append(generated, takesOver...)},
		{name: "names that only start alike", lists: "cup: - name=Bridge_A" + wp + " | cup: - name=Bridge_B at=100" + wp,
			want: "BRIDG2 at=100 name=Bridge_B" + wp + "; BRIDGE name=Bridge_A" + wp, changes: append(generated, generated...)},
	})
}

func TestNamesComeFromTheWaypointFile(t *testing.T) {
	const nameless = "1 airport from an EWD file will have no name"
	checkRules(t, []rule{
		{name: "its own record", lists: "ewd: XA | ewd: XA name=Mill wp=airfield", want: "XA name=Mill"},
		{name: "an empty name", lists: "ewd: XA | ewd: XA wp=airfield", want: "XA"},
		{name: "a different name", lists: "user: XA name=New | ewd: XA name=Old wp=airfield at=2000", want: "XA name=New"},
		{name: "no waypoint file", lists: "ewd: XA", want: "XA", says: nameless},
		{name: "a distant record", lists: "ewd: XA | ewd: XA name=Mill wp=airfield at=90000",
			want: "XA; XA at=90000 name=Mill wp=airfield", changes: reasons{report.DuplicateWaypointIdent}, says: nameless},
		{name: "a beacon", lists: "ewd: XA | ewd: XA name=Mill wp=vor", want: "XA; XA name=Mill wp=vor", says: nameless},
	})
}

func TestWithoutAWaypointFileNamesAreCounted(t *testing.T) {
	result, log, err := mergeLists(Options{}, "ewd: XA; XB name=Mill; XC wp=vor")
	require.NoError(t, err)
	assert.Equal(t, "XA; XB name=Mill", result.describe())
	assert.Equal(t, 2, result.UnsavedNames)
	assert.Zero(t, result.Kept.Points)
	assert.Empty(t, result.Waypoints)
	assert.Empty(t, log.Lines)
}

func TestFilters(t *testing.T) {
	germany := Options{Filter: Filter{Countries: []string{"DE"}}}
	noCountry := reasons{report.KeptWithoutCountry}
	checkRules(t, []rule{
		{name: "by name", lists: "pub: XA country=Germany; XB country=FR closed; XC", options: germany, want: "XA; XC", changes: noCountry},
		{name: "unknown", lists: "pub: XA country=DE; XB country=Atlantis", options: germany, want: "XA; XB", changes: noCountry, says: "unknown country"},
		{name: "unknown, with no filter", lists: "pub: XB country=Atlantis", want: "XB"},
		{name: "only points", lists: "pub: XB wp=vor country=DE", options: germany, want: "XB wp=vor"},
		{name: "no match", lists: "pub: XA country=FR", options: germany, says: "no list has an airport in DE"},
		{name: "kind", lists: "pub: XA; XB wp=vor", options: Options{Filter: Filter{Kinds: []ewd.WaypointType{ewd.VOR}}}, want: "XB wp=vor"},
	})
	for _, lists := range []string{"pub: XA", "pub: XB wp=vor"} {
		_, _, err := mergeLists(germany, lists)
		require.ErrorIs(t, err, ErrNoCountries)
	}
	_, err := New(germany, &testenv.NewLog().Log).Finish()
	assert.NoError(t, err, "an empty input has no countries either")
}

func TestPublishedTablesFindTheirAirports(t *testing.T) {
	build := func(airports ...string) (*Result, error) {
		tables := &source.List{Origin: source.Published}
		for _, row := range [][2]string{{"XB", "18"}, {"XA", "18"}, {"XC", "09"}, {"XA", "09"}} {
			runway := &source.Runway{Key: row[0], Ends: [2]source.RunwayEnd{{Name: row[1]}}}
			tables.Runways = append(tables.Runways, runway)
		}
		b := New(Options{Waypoints: true}, &testenv.NewLog().Log)
		for _, list := range airports {
			b.Add(parseList(list))
		}
		b.Add(tables)
		return b.Finish()
	}
	result, err := build("pub: XA", "pub: XC at=9000", "user: XB at=20000")
	require.NoError(t, err)
	assert.Equal(t, "XA rwy=09/27 rwy=18/36; XB at=20000 rwy=18/36; XC at=9000 rwy=09/27", result.describe())

	result, err = build("pub: XC closed", "ewd: XA name=A at=9000")
	require.NoError(t, err)
	assert.Equal(t, "XA at=9000 name=A", result.describe())
	assert.Equal(t, 3, result.ByReason[report.NoSuchAirport])

	_, err = build()
	assert.ErrorContains(t, err, "no airports")
}

func TestAGeneratedIdentDoesNotDependOnOtherRows(t *testing.T) {
	alone, _, err := mergeLists(Options{}, "pub: US-123459")
	require.NoError(t, err)
	together, _, err := mergeLists(Options{}, "pub: US-123451 at=9000; US-123459")
	require.NoError(t, err)
	assert.Contains(t, together.Airports, alone.Airports[0])
}

func TestABorrowedElevationDoesNotReplaceAStatedOne(t *testing.T) {
	later := parseList("faa: X1 elev=")
	later.Runways = []*source.Runway{{Key: "X1", Ends: [2]source.RunwayEnd{{Name: "09", ElevationFt: opt.Of[int16](900)}}}}
	b := New(Options{}, &testenv.NewLog().Log)
	b.Add(parseList("pub: XA"))
	b.Add(later)
	result, err := b.Finish()
	require.NoError(t, err)
	assert.Equal(t, "XA rwy=09/27", result.describe())
}

func TestSortByKeyComparesPastItsPrefix(t *testing.T) {
	var entries []*entry
	for _, end := range []string{"B", "A"} {
		entries = append(entries, &entry{Draft: fit.Draft{Place: &source.Place{Key: "0123456789abcdef" + end}}})
	}
	sortByKey(entries)
	assert.Less(t, entries[0].Key, entries[1].Key)
}
