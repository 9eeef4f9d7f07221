# A short front for CMake. `build/` is the optimised build; `build/test/` has the sanitizers and the tests.
JOBS ?= $(shell nproc)
WARNINGS_ARE_ERRORS := $(if $(CI),ON,OFF)
CONFIGURE := cmake -G Ninja -S . --log-level=WARNING -DCMAKE_COMPILE_WARNING_AS_ERROR=$(WARNINGS_ARE_ERRORS)
FOLDERS := common label schedules server station-client tests
C_SOURCES = $(shell find $(FOLDERS) -name '*.c' -not -path '*/node_modules/*')
C_HEADERS = $(shell find $(FOLDERS) -name '*.h' -not -path '*/node_modules/*')
SCRIPTS = .ci/run install-packages.sh server/package/panelproof-admin $(wildcard */package/post* */package/prerm) \
	$(shell find docker docs $(FOLDERS) -name '*.sh' -not -path '*/node_modules/*')
INSTALLED := node_modules/.package-lock.json
WEB_TOOLS := server/web/node_modules/.bin
API_TYPES := server/web/src/api/schema.d.ts

.PHONY: all demo demo-stop package test test-package test-image fuzz lint lint-web format bench clean configure-tests

all: server/web/$(INSTALLED)
	@./install-packages.sh
	@$(CONFIGURE) -B build -DCMAKE_BUILD_TYPE=Release >/dev/null
	@cmake --build build --parallel $(JOBS)

demo: all
	@docs/demo/demo.sh

demo-stop:
	@docs/demo/demo.sh stop

package: all
	@./install-packages.sh package
	@rm -f build/*.deb
	@cd build && cpack >package/cpack.log
	@ls build/*.deb

configure-tests: server/web/$(INSTALLED)
	@./install-packages.sh test
	@$(CONFIGURE) -B build/test -DCMAKE_BUILD_TYPE=Debug -DPANELPROOF_TESTS=ON >/dev/null

# Node.js from elsewhere than Debian brings its own npm, which Debian's package would conflict with.
%/$(INSTALLED): %/package-lock.json
	@command -v npm >/dev/null || ./install-packages.sh node
	@cd $* && npm ci --silent --no-audit --no-fund
	@touch $@

# ONLY=word runs the tests whose file or name has that word.
test: configure-tests tests/zpl/$(INSTALLED) tests/browser/$(INSTALLED)
	@cmake --build build/test --parallel $(JOBS)
	@tests/run.sh "$(ONLY)"

# These two need root. They try the packages in a minimal Debian under systemd, and the Dockerfile with buildah.
test-package: package
	@./install-packages.sh trial
	@tests/package/packages.sh

test-image:
	@./install-packages.sh trial
	@tests/package/image.sh

# Runs each target of tests/fuzz/ for SECONDS, or those with ONLY in their name.
fuzz: server/web/$(INSTALLED)
	@./install-packages.sh fuzz
	@$(CONFIGURE) -B build/fuzz -DCMAKE_BUILD_TYPE=RelWithDebInfo -DCMAKE_C_COMPILER=clang -DPANELPROOF_FUZZ=ON >/dev/null
	@JOBS=$(JOBS) tests/fuzz/run.sh "$(or $(SECONDS),60)" "$(ONLY)"

# The dashboard's types come from the server's own description of its API.
lint-web: configure-tests tests/browser/$(INSTALLED)
	@cmake --build build/test --parallel $(JOBS) --target panelproof >/dev/null
	@build/test/panelproof openapi >build/test/openapi.json
	@$(WEB_TOOLS)/openapi-typescript build/test/openapi.json --default-non-nullable false --output $(API_TYPES) >/dev/null
	@$(WEB_TOOLS)/tsc --project server/web
	@$(WEB_TOOLS)/biome ci --error-on-warnings

lint: lint-web
	@./install-packages.sh lint
	@clang-format --dry-run --Werror $(C_SOURCES) $(C_HEADERS)
	@shellcheck --external-sources --source-path=SCRIPTDIR $(SCRIPTS)
	@printf '%s\n' $(C_SOURCES) | xargs -P $(JOBS) -n 4 clang-tidy -p build/test --quiet --extra-arg=-fno-caret-diagnostics
	@echo "lint: no findings"

format: server/web/$(INSTALLED)
	@$(WEB_TOOLS)/biome check --write
	@clang-format -i $(C_SOURCES) $(C_HEADERS)

bench: all
	@./install-packages.sh bench
	@cmake --build build --parallel $(JOBS) --target bench-programs
	@tests/bench/run.sh $(ONLY)

clean: demo-stop
	rm -rf build
