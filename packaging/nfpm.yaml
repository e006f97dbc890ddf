# The .deb and .rpm packages. "make dist" fills in bin/package and sets the variables.
name: avtool
version: ${VERSION}
arch: ${ARCH}
section: hamradio
maintainer: The avtool project
description: |
  Convert aviation and radio formats to and from JSON and CSV
  avtool reads and writes MGL Avionics' airport files, APRStt, GOES DCS
  messages and the Open Glider Network's feed.
suggests: [alsa-utils]
contents:
  - {src: bin/package/avtool, dst: /usr/bin/avtool}
  - {src: bin/package/man1/*, dst: /usr/share/man/man1/}
  - {src: bin/share/bash-completion/completions/avtool, dst: /usr/share/bash-completion/completions/avtool}
  - {src: bin/share/fish/vendor_completions.d/avtool.fish, dst: /usr/share/fish/vendor_completions.d/avtool.fish}
  - {src: bin/share/zsh/site-functions/_avtool, dst: /usr/share/zsh/vendor-completions/_avtool, packager: deb}
  - {src: bin/share/zsh/site-functions/_avtool, dst: /usr/share/zsh/site-functions/_avtool, packager: rpm}
  # No script enables the service, because it needs a site file and a radio first.
  - {src: packaging/avtool-gateway.service, dst: /usr/lib/systemd/system/avtool-gateway.service}
  - {src: README.md, dst: /usr/share/doc/avtool/README.md}
  - {src: CHANGELOG.md, dst: /usr/share/doc/avtool/CHANGELOG.md}
  - {src: docs, dst: /usr/share/doc/avtool/docs, type: tree}
