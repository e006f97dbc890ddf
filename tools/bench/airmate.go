//go:build unix

package main

func (b *bench) airmate() {
	b.writeFeed("feed.log")
	parse := b.command("airmate parse --skip-bad feed.log")
	gzip := []string{"gzip", "-1", "-c", "feed.log"}
	times := b.compareAll(9,
		parse,
		onOneCore(parse),
		gzip,
		b.command("airmate parse --skip-bad feed.log.gz"),
		b.command("airmate parse --skip-bad feed.log --to csv"),
		b.command("airmate flights --skip-bad feed.log"))
	plain, oneCore, peer := times[0], times[1], times[2]
	gzipped, csv, flights := times[3], times[4], times[5]
	b.ratio("airmate parse / on one core (wall)", plain.wall, oneCore.wall, 0.62)
	b.ratio("airmate parse / gzip -1 (wall)", plain.wall, peer.wall, 0.5)
	b.ratio("airmate parse on one core / gzip -1 (CPU)", oneCore.cpu, peer.cpu, 0.6)
	b.memory("airmate parse, a million", parse, 60)
	b.ratio("airmate parse, gzipped / plain (wall)", gzipped.wall, plain.wall, 1.5)
	b.ratio("airmate parse, CSV / JSON Lines (wall)", csv.wall, plain.wall, 1.4)
	b.ratio("airmate flights / parse (CPU)", flights.cpu, plain.cpu, 1)
}
