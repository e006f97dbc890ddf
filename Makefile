PREFIX   ?= /usr/local
VERSION  := $(shell sed -n 's/^const Version = "\(.*\)"/\1/p' internal/cli/root.go)
COMMIT   := $(shell git describe --always --dirty --abbrev=12 --exclude='*' 2>/dev/null)
BUILD    := go build -trimpath -ldflags '-s -w -X avtool/internal/cli.commit=$(COMMIT)'
TARGETS  ?= linux-amd64 linux-arm64 linux-armv6 darwin-amd64 darwin-arm64 windows-amd64
FUZZTIME ?= 1m
SEED     ?= 1

# Without cgo the binary is static and starts faster.
export CGO_ENABLED := 0

.PHONY: build demo test race test-arm test-windows lint docs fuzz bench bench-go share install dist clean

build:
	$(BUILD) -o bin/avtool ./cmd/avtool

demo: build
	bin/avtool ewd build testdata/ourairports/*.csv testdata/navaids.csv testdata/strips.csv \
		--country ZA -o bin/AIRPORTS.EWD --waypoints-out bin/WAYPOINT.EWD
	bin/avtool ewd route --via 'XAVT XBV HOME' --waypoints bin/WAYPOINT.EWD -o bin/TRIP.ERT
	bin/avtool ewd lookup bin/AIRPORTS.EWD XAVT --waypoints bin/WAYPOINT.EWD --to table

test:
	go test $(TESTFLAGS) ./...

race:
	CGO_ENABLED=1 go test -race ./...

test-arm:
	GOARCH=arm GOARM=6 go test -exec qemu-arm $$(go list ./internal/... | grep -v /cli)

test-windows:
	GOOS=windows go vet ./cmd/...
	go test -tags wine -count 1 ./tools/winetest

docs:
	go run ./tools/reference > docs/reference.md

lint:
	go vet ./...
	go tool -modfile=tools/lint/go.mod golangci-lint run ./...

# Minimising each new input for long would leave little time for fuzzing.
fuzz:
	@set -e; grep -rHo '^func Fuzz[A-Za-z]*' internal | sed 's,/[^/]*:func , ,' | while read -r dir target; do \
		echo "$$dir $$target"; go test "./$$dir" -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 20x; \
	done

# ONLY=ewd runs the benchmarks whose names start so; SEED is that of the DTMF set.
bench: build
	go run ./tools/bench -avtool bin/avtool -only '$(ONLY)' -seed $(SEED)

# Each speed trick beside the plain way of doing the same.
bench-go:
	go test -run '^$$' -bench . ./internal/... | grep '^Benchmark'

# The man pages and completions, laid out as under PREFIX.
share: build
	rm -rf bin/share
	mkdir -p $(addprefix bin/share/,man/man1 bash-completion/completions zsh/site-functions fish/vendor_completions.d)
	go run ./tools/manpages bin/share/man/man1
	bin/avtool completion bash > bin/share/bash-completion/completions/avtool
	bin/avtool completion zsh > bin/share/zsh/site-functions/_avtool
	bin/avtool completion fish > bin/share/fish/vendor_completions.d/avtool.fish

# A shell that is not bash leaves the ~ of PREFIX=~/.local to us.
ROOT = $(DESTDIR)$(patsubst ~/%,$(HOME)/%,$(PREFIX))

install: share
	mkdir -p '$(ROOT)/bin' '$(ROOT)/share'
	install -m 755 bin/avtool '$(ROOT)/bin/avtool'
	cp -R bin/share/. '$(ROOT)/share'

dist: share
	rm -rf dist bin/package
	mkdir -p dist bin/package
	cp -R bin/share/man/man1 bin/package
	gzip -9n bin/package/man1/*
	$(MAKE) $(addprefix dist-,$(TARGETS))
	cd dist && { sha256sum avtool* 2>/dev/null || shasum -a 256 avtool*; } > SHA256SUMS

# These rules share bin/package.
.NOTPARALLEL:

NAME = avtool-$(VERSION)-$(@:dist-%=%)
NFPM = VERSION=$(VERSION) ARCH=$(subst armv,arm,$*) go tool -modfile=tools/nfpm/go.mod nfpm package -f packaging/nfpm.yaml -t dist

# stage builds the binary for the system $(1), in a folder with the manual.
define stage
	mkdir -p dist/$(NAME)
	GOOS=$(1) GOARCH=$(*:v6=) GOARM=6 $(BUILD) -o dist/$(NAME)/ ./cmd/avtool
	cp -R README.md CHANGELOG.md docs testdata dist/$(NAME)
endef

define tarball
	cp -R bin/share dist/$(NAME)
	tar -C dist -czf dist/$(NAME).tar.gz $(NAME)
	rm -r dist/$(NAME)
endef

dist-linux-%:
	$(call stage,linux)
	cp dist/$(NAME)/avtool bin/package
	$(NFPM) -p deb
	$(NFPM) -p rpm
	$(tarball)

dist-darwin-%:
	$(call stage,darwin)
	$(tarball)

dist-windows-%:
	$(call stage,windows)
	bin/avtool completion powershell > dist/$(NAME)/avtool-completion.ps1
	cd dist && zip -qr $(NAME).zip $(NAME)
	rm -r dist/$(NAME)

clean:
	rm -rf bin dist
