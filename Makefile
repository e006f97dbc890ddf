PREFIX  ?= /usr/local
VERSION := 0.1.0
COMMIT  := $(shell git describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null)
BUILD   := go build -trimpath -ldflags '-s -w -X avtool/internal/cli.version=$(VERSION) -X avtool/internal/cli.commit=$(COMMIT)'
LINT    := go tool -modfile=tools/lint/go.mod golangci-lint

# Without cgo the binary is static and starts faster.
export CGO_ENABLED := 0

.PHONY: build demo test lint bench install clean

build:
	$(BUILD) -o bin/avtool ./cmd/avtool

demo: build
	bin/avtool ewd build testdata/airports.json -o bin/AIRPORTS.EWD --waypoints-out bin/WAYPOINT.EWD
	bin/avtool ewd lookup bin/AIRPORTS.EWD XAVT --waypoints bin/WAYPOINT.EWD --to table

test:
	go test ./...

lint:
	go vet ./...
	$(LINT) run ./...

# ONLY=ewd runs the benchmarks whose names start so.
bench: build
	go run ./tools/bench -avtool bin/avtool -only '$(ONLY)'

install: build
	install -d '$(DESTDIR)$(PREFIX)/bin'
	install -m 755 bin/avtool '$(DESTDIR)$(PREFIX)/bin/avtool'

clean:
	rm -rf bin dist
