// Avtool converts aviation and radio formats to and from JSON and CSV.
package main

import (
	"os"

	"avtool/internal/cli"
)

func main() { os.Exit(cli.Main()) }
