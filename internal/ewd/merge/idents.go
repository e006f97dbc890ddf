package merge

import (
	"cmp"
	"strings"

	"avtool/internal/diag"
	"avtool/internal/ewd"
	"avtool/internal/ewd/fit"
	"avtool/internal/ewd/report"
	"avtool/internal/ewd/source"
)

// rank is the priority of a claim to an ident. A better claim evicts a worse
// one.
type rank uint8

// The ranks, best first. A row's own ident comes late, since it is often a retired
// code that now belongs to another field.
const (
	userIdent rank = iota
	icaoCode
	gpsCode
	faaCode
	rowIdent
	localCode
	informalCode // as in a SeeYou file
	unhyphenated
	generatedIdent
)

// isStandard reports whether an ident of this rank is one that other sources
// also use.
func (r rank) isStandard() bool { return r <= localCode }

// code returns the row's code of a rank, or "".
func (e *entry) code(r rank) string {
	isInformal := e.Origin == source.Informal
	hasFAACode := e.Country == "US" || e.Origin == source.Official
	switch {
	case r == userIdent && isUserData(e):
		return e.Ident
	case r == icaoCode:
		return e.Codes.ICAO
	case r == gpsCode:
		return e.Codes.GPS
	case r == faaCode && hasFAACode, r == localCode:
		return e.Codes.Local
	case r == rowIdent && !isInformal, r == informalCode && isInformal:
		return e.originalIdent
	case r == unhyphenated && !isInformal &&
		len(e.originalIdent)-strings.Count(e.originalIdent, "-") <= ewd.MaxIdent:
		return strings.ReplaceAll(e.originalIdent, "-", "")
	}
	return ""
}

// identTable assigns unique idents to airports.
type identTable struct {
	owners map[identKey]*entry
	// reservedForPoints holds the codes of other waypoints, which generated
	// idents must avoid.
	reservedForPoints map[identKey]bool
	// aliases maps the user's idents to airports that kept a different one.
	aliases map[string]*entry
	// evicted are the airports that lost their ident to a better claim, and need another.
	evicted []*entry
	log     *diag.Log
}

func newIdentTable(files []*file, log *diag.Log) *identTable {
	t := &identTable{log: log, reservedForPoints: map[identKey]bool{}, aliases: map[string]*entry{}}
	size := 0
	for _, f := range files {
		size += len(f.airports)
		for _, point := range f.points {
			// A waypoint file also holds the airports' own idents.
			if !point.isAirportWaypoint() && !point.isBeacon() {
				t.reservedForPoints[keyOf(strings.ToUpper(point.originalIdent))] = true
			}
		}
	}
	t.owners = make(map[identKey]*entry, size)
	return t
}

func (t *identTable) owner(ident string) *entry { return t.owners[keyOf(ident)] }

// claim gives e the ident, unless its owner has an equal or better claim.
func (t *identTable) claim(e *entry, ident string, r rank) bool {
	if ident == "" {
		return false
	}
	if r != userIdent {
		ident = strings.ToUpper(ident)
	}
	key := keyOf(ident)
	owner := t.owners[key]
	isTaken := owner != nil && owner.rank <= r
	isReserved := r == generatedIdent && t.reservedForPoints[key]
	if isTaken || isReserved {
		return false
	}
	if owner != nil {
		t.evicted = append(t.evicted, owner)
	}
	t.owners[key] = e
	e.Ident = ident
	e.rank = r
	return true
}

// release frees the airport's ident.
func (t *identTable) release(e *entry) {
	if t.owner(e.Ident) == e {
		delete(t.owners, keyOf(e.Ident))
	}
}

// assign gives each open airport of a sorted list a unique ident. Airports that
// lose their ident to one of them get another.
func (t *identTable) assign(sorted ...*entry) {
	for rows := sorted; ; {
		t.allocate(rows)
		for _, e := range rows {
			if e.rank > icaoCode && e.Codes.ICAO != "" {
				t.warnIfICAOTaken(e)
			}
		}
		rows, t.evicted = t.evicted, nil
		if len(rows) == 0 {
			return
		}
	}
}

// warnIfICAOTaken warns if one of the user's airports has taken e's ICAO code.
func (t *identTable) warnIfICAOTaken(e *entry) {
	if owner := t.owner(e.Codes.ICAO); owner != nil && owner.rank == userIdent {
		t.log.Warnf(owner.Location, "ident",
			"%s is also the code of %s, %s away, which gets another ident",
			e.Codes.ICAO, e.label(), distanceText(owner.Position.Distance(e.Position)))
	}
}

// allocate assigns idents one rank at a time across all rows, so that no row
// takes a code to which another has a better claim.
func (t *identTable) allocate(sorted []*entry) {
	var queues [generatedIdent + 1]queue
	for _, e := range sorted {
		if !e.Closed {
			e.enqueue(&queues, userIdent)
		}
	}
	for r := range generatedIdent {
		for _, requests := range [...][]request{queues[r].listedUnder, queues[r].others} {
			for _, bid := range requests {
				if !t.claim(bid.entry, bid.code, r) {
					bid.enqueue(&queues, r+1)
				}
			}
		}
	}
	for _, bid := range queues[generatedIdent].others {
		claim := func(ident string) bool { return t.claim(bid.entry, ident, generatedIdent) }
		if bid.Origin == source.Informal {
			bid.generateIdent(claim)
		} else {
			fit.OfferHashedIdents(bid.hashSeed(), claim)
		}
	}
}

// request is an airport's request for a code.
type request struct {
	*entry
	code string
}

// queue holds the requests of one rank. If two rows request the same code, the
// one that is listed under that code goes first.
type queue struct{ listedUnder, others []request }

// enqueue requests the best code that any row of the airport has, starting at a
// rank.
func (e *entry) enqueue(queues *[generatedIdent + 1]queue, from rank) {
	for r := from; r < generatedIdent; r++ {
		code := e.code(r)
		for i := 0; code == "" && r != userIdent && i < len(e.mergedRows); i++ {
			code = e.mergedRows[i].code(r)
		}
		switch q := &queues[r]; {
		case code == "", r != userIdent && !fit.IsUsableIdent(code):
			continue
		case code == e.originalIdent:
			q.listedUnder = append(q.listedUnder, request{entry: e, code: code})
		default:
			q.others = append(q.others, request{entry: e, code: code})
		}
		return
	}
	queues[generatedIdent].others = append(queues[generatedIdent].others, request{entry: e})
}

// hashSeed returns the text from which a published airport's ident is generated.
func (e *entry) hashSeed() string {
	if e.originalIdent != "" {
		return e.originalIdent
	}
	return fit.Alphanumeric(fit.Name(e.Name))
}

// generateIdent calls fit.OfferIdents with the entry's code, or else its name.
func (e *entry) generateIdent(claim func(ident string) bool) {
	fit.OfferIdents(cmp.Or(fit.Alphanumeric(e.originalIdent), e.Name), e.Position, claim)
}

// identReason returns why the entry's ident differs from the one in its list.
func (e *entry) identReason() report.Reason {
	switch {
	case strings.EqualFold(e.originalIdent, e.Ident):
		return report.IdentUppercased
	case e.rank.isStandard():
		return report.IdentFromCode
	case e.rank == unhyphenated:
		return report.IdentShortened
	}
	if whole := fit.Alphanumeric(e.originalIdent); len(whole) > ewd.MaxIdent &&
		whole[:ewd.MaxIdent] == e.Ident {
		return report.IdentShortened
	}
	return report.IdentGenerated
}
