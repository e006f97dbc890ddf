//go:build unix

package main

func (b *bench) airmate() {
	b.writeFeed("feed-2017.txt")
	b.run("gzip", "-k", "feed-2017.txt")
	const words = "airmate parse --skip-bad feed-2017.txt"
	parse := b.command(words)
	times := b.compareAll(15,
		parse,
		b.release(words),
		onOneCore(parse),
		[]string{"gzip", "-1", "-c", "feed-2017.txt"},
		b.command(words+".gz"),
		b.command(words+" --to csv"),
		b.command("airmate flights --skip-bad feed-2017.txt"))
	plain, release, oneCore, gzip := times[0], times[1], times[2], times[3]
	gzipped, csv, flights := times[4], times[5], times[6]
	b.ratio("airmate parse, 2017 feed / "+baseline+" (CPU)", plain.cpu, release.cpu, 1.05)
	b.ratio("airmate parse / on one core (wall)", plain.wall, oneCore.wall, 0.62)
	b.figure("airmate parse / gzip -1 (wall)", plain.wall, gzip.wall)
	b.memory("airmate parse, a million", parse, 60)
	b.ratio("airmate parse, gzipped / plain (wall)", gzipped.wall, plain.wall, 1.5)
	b.ratio("airmate parse, CSV / JSON Lines (wall)", csv.wall, plain.wall, 1.4)
	b.ratio("airmate flights / parse (CPU)", flights.cpu, plain.cpu, 1)

	// The synthetic feed imitates the older one, so it cannot stand in for this.
	if b.corpus != "" {
		b.writeFeed("feed-2025.txt")
		ours, theirs := b.againstRelease(15, "airmate parse --skip-bad feed-2025.txt")
		b.ratio("airmate parse, 2025 feed / "+baseline+" (CPU)", ours.cpu, theirs.cpu, 0.85)
	}
}
