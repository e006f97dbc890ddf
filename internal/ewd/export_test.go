package ewd

// These helpers are exported for the tests in package ewd_test.
var (
	DrawAirports  = drawAirports
	WriteAirports = write
)
