// Manpages writes avtool's man pages into a folder.
package main

import (
	"log"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"avtool/internal/cli"
	"avtool/internal/cli/help"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: manpages DIR")
	}
	root := cli.NewRoot()

	help.Walk(root, func(cmd *cobra.Command) {
		path := filepath.Join(os.Args[1], help.ManName(cmd)+".1")
		if err := os.WriteFile(path, []byte(help.Man(cmd, cli.Version)), 0o644); err != nil {
			log.Fatal(err)
		}
	})
}
