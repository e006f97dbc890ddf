// Manpages writes avtool's man pages into a folder. It is a separate program so
// that avtool does not link the Markdown converter.
package main

import (
	"log"
	"os"

	"github.com/spf13/cobra/doc"

	"avtool/internal/cli"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: manpages DIR")
	}
	root := cli.NewRoot()
	root.DisableAutoGenTag = true
	err := doc.GenManTree(root,
		&doc.GenManHeader{Section: "1", Source: "avtool", Manual: "avtool manual"}, os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
}
