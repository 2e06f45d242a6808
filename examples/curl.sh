#!/usr/bin/env bash
# Uploads a genome and asks about it, with curl and jq.
#
# Usage: examples/curl.sh [URL] [GENOME]    Set ODDMER_API_KEY if the server has a key.
set -euo pipefail
url=${1:-http://127.0.0.1:8080}
genome=${2:-data/lambda.fa}

ask() { curl --silent --show-error --fail-with-body ${ODDMER_API_KEY:+--oauth2-bearer "$ODDMER_API_KEY"} "$@"; }

# Build an index, and wait for it.
ask --upload-file "$genome" "$url/index/example?wait=true&replace=true" | jq -c '{letters, records, warnings}'

# How often does the EcoRI site occur, and where?
ask "$url/index/example/substring/GAATTC" | jq -c '{word, count, expected, z, p_value}'
ask "$url/index/example/substring/GAATTC/positions?format=bed"

# The three words of four letters that are most avoided.
ask "$url/index/example/anomalies?min_length=4&max_length=4&direction=under&limit=3" | jq -c '[.anomalies[].word]'

# How many tosses of a coin until HTH?
ask --json '{"words": ["HTH"], "model": {"alphabet": "HT"}}' "$url/waiting-time" | jq -c '{mean, variance}'
