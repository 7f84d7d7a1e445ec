GO      ?= go
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
PREFIX  ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)

# For the benchmark: folders of maps and of cities, a binary of the last release,
# a checkout of that, and built checkouts of HC2L and of mkpath. `go run ./bench -h` lists BENCHFLAGS.
MAPS       ?=
CITIES     ?=
RELEASE    ?=
RELEASE_SOURCE ?=
HC2L       ?=
MKPATH     ?=
BENCHFLAGS ?=
# How long `make fuzz` runs each target.
FUZZTIME ?= 1m

LINT_VERSION := v2.15.0
LINT         := .cache/golangci-lint-$(LINT_VERSION)/golangci-lint

APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF         := .cache/apidiff-$(APIDIFF_VERSION)/apidiff

PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

BUILD := CGO_ENABLED=0 $(GO) build -trimpath -buildvcs=false -ldflags '-s -w -X main.version=$(VERSION)'
ROOT  := $(DESTDIR)$(PREFIX)

# Completion scripts, below share/, where each shell looks for them.
BASH_COMPLETION := bash-completion/completions/l1sp
ZSH_COMPLETION  := zsh/site-functions/_l1sp
FISH_COMPLETION := fish/vendor_completions.d/l1sp.fish
COMPLETIONS     := $(BASH_COMPLETION) $(ZSH_COMPLETION) $(FISH_COMPLETION)

.PHONY: build demo test test-arm64 race lint api api-record mutants fuzz bench bench-accelerators bench-release bench-cities bench-city-jobs bench-single bench-hc2l bench-topping bench-growth bench-search bench-tool share install uninstall dist clean

build:
	$(BUILD) -o bin/l1sp ./cmd/l1sp

demo: build
	bin/l1sp build testdata/warehouse.json -o bin/warehouse.bin
	bin/l1sp query bin/warehouse.bin testdata/warehouse-pairs.txt
	bin/l1sp query bin/warehouse.bin testdata/warehouse-picks.csv --format csv
	bin/l1sp draw bin/warehouse.bin testdata/warehouse-pairs.txt -o bin/warehouse.svg

test:
	$(GO) test ./...

# The same tests on another kind of processor, under Debian's qemu-user.
test-arm64:
	GOARCH=arm64 GOFLAGS=-exec=qemu-aarch64 $(GO) test -timeout 1h ./...

# The public packages under the race detector, which needs a C compiler.
race:
	$(GO) test -race . ./mapfile

lint: $(LINT)
	$(LINT) run ./...

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

# The public packages against the exported names of the last release.
api: $(APIDIFF)
	scripts/api $(APIDIFF)

# At a release: keeps its exported names for `make api`.
api-record: $(APIDIFF)
	scripts/api $(APIDIFF) record

$(APIDIFF):
	GOBIN="$(CURDIR)/$(@D)" $(GO) install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

# Breaks each rule of the divide and conquer in turn, and expects its tests to fail.
mutants:
	$(GO) test ./internal/engine/trees -run Comparison -mutants

fuzz:
	GO="$(GO)" scripts/fuzz $(FUZZTIME)

BENCH = bin/bench -maps "$(MAPS)" -cities "$(CITIES)" -release "$(RELEASE)" -hc2l "$(HC2L)"

bench: bench-tool
	$(BENCH) $(BENCHFLAGS)

bench-accelerators: bench-tool
	$(BENCH) -sections accelerators $(BENCHFLAGS)

bench-release: bench-tool
	$(BENCH) -sections release $(BENCHFLAGS)

bench-cities: bench-tool
	$(BENCH) -sections readers,cities,reach $(BENCHFLAGS)

bench-city-jobs: bench-tool
	$(BENCH) -sections city-jobs $(BENCHFLAGS)

bench-hc2l: bench-tool
	$(BENCH) -sections hc2l $(BENCHFLAGS)

bench-topping: bench-tool
	$(BENCH) -sections topping -mkpath "$(MKPATH)" $(BENCHFLAGS)

bench-single: bench-tool
	$(BENCH) -sections single -release-source "$(RELEASE_SOURCE)" $(BENCHFLAGS)

bench-growth: bench-tool
	$(BENCH) -sections growth $(BENCHFLAGS)

# The divide and conquer against the scan on generated cores, and each kernel against its twin.
bench-search:
	$(GO) test ./internal/engine/trees ./internal/engine/table ./internal/vector -run '^$$' -bench . -benchtime 0.3s

# The benchmark times the tool's own reading and printing, so it is compiled alike.
bench-tool: build
	$(BUILD) -o bin/bench ./bench

# Man pages and completions, laid out as under PREFIX.
share: build
	rm -rf bin/share
	mkdir -p $(addprefix bin/share/,man/man1 $(dir $(COMPLETIONS)))
	bin/l1sp man bin/share/man/man1
	bin/l1sp completion bash > bin/share/$(BASH_COMPLETION)
	bin/l1sp completion zsh > bin/share/$(ZSH_COMPLETION)
	bin/l1sp completion fish > bin/share/$(FISH_COMPLETION)

install: share
	umask 022 && mkdir -p "$(ROOT)/bin" $(foreach d,man/man1 $(dir $(COMPLETIONS)),"$(ROOT)/share/$(d)")
	install -m 755 bin/l1sp "$(ROOT)/bin/l1sp"
	install -m 644 bin/share/man/man1/*.1 "$(ROOT)/share/man/man1"
	for file in $(COMPLETIONS); do install -m 644 bin/share/$$file "$(ROOT)/share/$$file" || exit; done

uninstall:
	rm -f "$(ROOT)/bin/l1sp" "$(ROOT)"/share/man/man1/l1sp.1 "$(ROOT)"/share/man/man1/l1sp-*.1
	rm -f $(foreach file,$(COMPLETIONS),"$(ROOT)/share/$(file)")

# The binary holds code and a font of other modules, whose licences go with it.
dist: share
	rm -rf dist bin/licenses
	GO="$(GO)" scripts/licenses bin/licenses
	for platform in $(PLATFORMS); do \
		folder=dist/l1sp-$(VERSION)-$${platform%/*}-$${platform#*/}; \
		mkdir -p $$folder && \
		cp -R bin/share bin/licenses $(wildcard README.md LICENSE* docs testdata) $$folder && \
		GOOS=$${platform%/*} GOARCH=$${platform#*/} $(BUILD) -o $$folder/ ./cmd/l1sp || exit; \
	done
	$(GO) run ./scripts/pack dist

clean:
	rm -rf bin dist .cache
