version: "2"
run:
  build-tags: [wine]
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - forbidigo
    - gocognit
    - gocritic
    - intrange
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # Only for files that were read, or are being thrown away.
        - (*os.File).Close
        - (*os.Root).Close
        - os.Remove
        - os.RemoveAll
        # A bufio.Writer keeps its first error for Flush.
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteString
    gocognit:
      min-complexity: 30
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^(fmt\.Print.*|time\.(Now|Since|Sleep))$
          msg: only the command line prints or reads the clock
    # Imports run one way: the command line, then codecs, then shared helpers.
    depguard:
      rules:
        below-the-command-line:
          files: ["**/internal/**", "!**/internal/cli/**", "!**/internal/endpoint/**", "!**/internal/testenv/**", "!$test"]
          deny:
            - {pkg: avtool/internal/cli, desc: nothing imports the command line}
            - {pkg: github.com/spf13, desc: flags and settings belong to the command line}
            - {pkg: avtool/internal/endpoint, desc: only the command line opens files and streams}
            - {pkg: os, desc: only the command line opens paths or exits}
        ewd:
          files: ["**/internal/**", "!**/internal/cli/**", "!**/internal/ewd/**"]
          deny: [{pkg: avtool/internal/ewd, desc: only the command line imports a codec}]
        goes:
          files: ["**/internal/**", "!**/internal/cli/**", "!**/internal/goes/**"]
          deny: [{pkg: avtool/internal/goes, desc: only the command line imports a codec}]
        ogn:
          files: ["**/internal/**", "!**/internal/cli/**", "!**/internal/ogn/**"]
          deny: [{pkg: avtool/internal/ogn, desc: only the command line imports a codec}]
        tt:
          files: ["**/internal/**", "!**/internal/cli/**", "!**/internal/tt/**"]
          deny: [{pkg: avtool/internal/tt, desc: only the command line imports a codec}]
        root-codecs:
          files: ["**/internal/ewd/*.go", "**/internal/goes/*.go", "**/internal/ogn/*.go", "**/internal/tt/*.go", "!$test"]
          deny:
            - {pkg: avtool/internal/chart, desc: pictures belong in a subpackage}
            - {pkg: avtool/internal/record/output, desc: output formats belong in a subpackage}
        writers:
          files: ["**/internal/record/output/**", "**/internal/chart/**", "**/internal/ewd/seeyou/**", "**/internal/ewd/view/**", "**/internal/tt/keyer/**", "!$test"]
          deny:
            - {pkg: avtool/internal/table$, desc: writers do not import readers}
            - {pkg: avtool/internal/table/rows, desc: writers do not import readers}
            - {pkg: avtool/internal/table/sniff, desc: writers do not import readers}
            - {pkg: avtool/internal/table/mapping, desc: writers do not import readers}
            - {pkg: avtool/internal/record/tree, desc: writers do not import readers}
            - {pkg: avtool/internal/ewd/source, desc: writers do not import readers}
  exclusions:
    rules:
      - path: ^(internal/cli|internal/endpoint|tools)/
        linters: [forbidigo]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [avtool]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
