#!/usr/bin/env bash
# Writes one made-up table as real programs save it. Needs R with haven and foreign, PSPP, LibreOffice and pyarrow.
set -euo pipefail
cd "$(dirname "$0")"
Rscript make.R
pspp make.sps >/dev/null
"${PYTHON:-python3}" make.py
profile=$(mktemp -d)
for format in xlsx xls ods; do
  soffice "-env:UserInstallation=file://$profile" --headless --infilter=CSV:44,34,76,1,,1033,false,true \
    --convert-to "$format" survey.csv >/dev/null
  soffice "-env:UserInstallation=file://$profile" --headless --convert-to "$format" layout.fods >/dev/null
done
rm -r "$profile"
