version: "2"
run:
  timeout: 5m
  allow-parallel-runners: true
linters:
  default: standard
  enable: [errorlint, unconvert, wastedassign]
  exclusions:
    presets: [std-error-handling]
