#!/usr/bin/env bash
# Builds, tests and runs gems-wasm. Each command first installs what it lacks.
set -euo pipefail
cd "$(dirname "$0")"

usage() {
  cat <<'END'
Usage: ./build.sh [COMMAND [ARGUMENTS]]

  (none)   build the package into dist/
  demo     select a network and a regression from real data
  test     run every check and test
  lint     run the formatters' checks, the linters and the type checker
  serve    build the site and serve it on loopback
  bench    measure speed, memory and size; docs/speed.md names the sections
  study    measure accuracy; `study list` names the studies

Needs Node.js 20 or later and Go 1.21 or later.
END
}

LINTER_VERSION=v2.15.0
LINTER=$PWD/build/golangci-lint-$LINTER_VERSION/golangci-lint

step() { printf '\n== %s\n' "$*" >&2; }
fail() { printf '%s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }
in_wasm() { GOOS=js GOARCH=wasm "$@"; }

apt_install() {
  has apt-get || fail "Install these, then run this again: $*"
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  step "Installing $*"
  "${as_root[@]}" apt-get -qq -o DPkg::Lock::Timeout=300 update >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq -o DPkg::Lock::Timeout=300 install -y --no-install-recommends "$@" >/dev/null
}

set_up() {
  has node || fail "Install Node.js 20 or later: https://nodejs.org/"
  has go || fail "Install Go 1.21 or later, which fetches the toolchain that this build pins: https://go.dev/dl/"
  GOTOOLCHAIN=$(node -p 'require("./package.json").config.goToolchain')
  export GOTOOLCHAIN
  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    step "Installing npm packages"
    npm install --no-save --ignore-scripts --no-audit --no-fund >&2
    cp package-lock.json node_modules/.installed-lock.json
  fi
}

set_up_browsers() {
  local missing=()
  [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || missing+=(chromium)
  [ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || missing+=(firefox-esr)
  [ -n "${WEBKIT_DRIVER:-}" ] || has WebKitWebDriver || missing+=(webkit2gtk-driver)
  has xvfb-run || missing+=(xvfb xauth)
  has dbus-run-session || missing+=(dbus-x11)
  [ ${#missing[@]} = 0 ] || apt_install "${missing[@]}"
}

set_up_linter() {
  [ ! -x "$LINTER" ] || return 0
  step "Installing golangci-lint"
  GOBIN=${LINTER%/*} go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$LINTER_VERSION"
}

# The linter compiles while the browsers download.
set_up_tests() {
  set_up_linter &
  set_up_browsers
  wait $!
}

set_up_r() {
  Rscript -e 'for (p in c("glasso", "qgraph", "lavaan", "glmnet", "mice", "jsonlite")) find.package(p)' &>/dev/null ||
    apt_install r-base-core libopenblas0-pthread r-cran-{glasso,qgraph,lavaan,glmnet,mice,jsonlite}
}

build() {
  set_up
  node scripts/build.mjs
}

lint() {
  local unformatted
  step "gofmt"
  unformatted=$(find . -name node_modules -prune -o -name "*.go" -exec "$(go env GOROOT)/bin/gofmt" -l {} +)
  [ -z "$unformatted" ] || fail "Not formatted: $unformatted"
  step "go vet, native and WebAssembly"
  go vet ./...
  in_wasm go vet ./...
  step "golangci-lint, native and WebAssembly"
  "$LINTER" run
  in_wasm "$LINTER" run
  step "Biome and tsc"
  npx biome ci --error-on-warnings
  npx tsc --noEmit
  npx tsc -p www
  npx tsc -p www/worker
}

run_tests() {
  step "Go tests"
  go test ./...
  step "Go tests under WebAssembly"
  in_wasm go test -exec "$PWD/scripts/go-wasm-exec" ./internal/linalg ./internal/gaussian ./ggm/... ./glm/... ./scripts/rewrite
  step "JavaScript tests"
  find test -name '*.test.js' -print0 | sort -z | xargs -0 node --test --test-concurrency=2 --test-reporter=spec
}

demo() {
  step "Which air measurements are directly related, with 24% of the ozone missing"
  node dist/cli.js ggm testdata/data/airquality.csv --exclude Month,Day
  step "What predicts a horse's death from colic, with holes in 293 of 299 rows"
  node dist/cli.js glm testdata/data/horse_colic_prepared.csv --response y
}

command=${1:-build}
[ $# = 0 ] || shift
case $command in
  build) build ;;
  demo) build; demo ;;
  test) build; set_up_tests; lint; run_tests ;;
  lint) build; set_up_linter; lint ;;
  serve) build; node www/build.mjs; exec node www/serve.mjs "$@" ;;
  bench) build; set_up_r; set_up_browsers; exec node bench/run.mjs "$@" ;;
  study) build; [[ " $* " != *" --peer"* ]] || set_up_r; exec node bench/study.mjs "$@" ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
