#!/usr/bin/env bash
# What the harness itself costs, and how that grows from 10^5 to 10^6 rows or clauses. Needs GNU time.
set -euo pipefail
naebench=$(realpath "${1:-target/release/naebench}")
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

# Prints the least wall time in seconds of $1 runs of a command, and its peak memory in MB.
measure() {
  local runs=$1 start
  shift
  for _ in $(seq "$runs"); do
    start=$EPOCHREALTIME
    command time -q -f %M -o memory "$naebench" "$@" >/dev/null 2>&1 || [ "$1" = solve ]
    echo "$start $EPOCHREALTIME $(cat memory)"
  done | awk '{ print $2 - $1, $3 / 1000 }' | sort -g | head -n 1
}

compare() {
  echo "$2 $3" | awk -v task="$1" '{
    printf "%-14s %7.3f s %4.0f MB -> %7.3f s %4.0f MB: %4.1fx the time, %4.1fx the memory\n", task, $1, $2, $3, $4, $3 / $1, $4 / $2
  }'
}

sweep() {
  printf 'instances = %s\n[[sweep]]\nproblem = "nae"\nfamily = "planted"\nk = 3\nn = "%s"\nalgorithms = %s\n' "$@"
}

formula() { echo generate random --problem max-nae --k 4 --n $(($1 / 8)); }
for m in 100000 1000000; do
  # shellcheck disable=SC2046
  "$naebench" $(formula $m) >"$m.cnf"
  sweep $((m / 20)) 8..17 '["schoening", "exhaustive"]' >"$m.toml"
done
# shellcheck disable=SC2046
compare generate "$(measure 5 $(formula 100000))" "$(measure 5 $(formula 1000000))"
# Both solvers refuse these sizes: exhaustive once the file is read, reduce-solve once it is reduced too.
for task in read:exhaustive read+reduce:reduce-solve; do
  compare "${task%:*}" "$(measure 5 solve 100000.cnf --algorithm "${task#*:}")" "$(measure 5 solve 1000000.cnf --algorithm "${task#*:}")"
done

# A single shard runs and stores everything, but leaves the report to be timed apart.
running=$(measure 1 run 100000.toml --jobs 1 --shard 1/1)
"$naebench" run 1000000.toml --shard 1/1 2>/dev/null
# The first report folds the shard's file into runs.csv.
compare fold+report "$(measure 1 report results/100000)" "$(measure 1 report results/1000000)"
compare report "$(measure 3 report results/100000)" "$(measure 1 report results/1000000)"
compare resume "$(measure 3 run 100000.toml --shard 1/1)" "$(measure 1 run 1000000.toml --shard 1/1)"
awk -F, -v total="${running% *}" 'NR > 1 { solving += $23 } END {
  printf "overhead       %.0f microseconds a run, generating included\n", (total - solving) / (NR - 1) * 1e6
}' results/100000/runs.csv

sweep 200 36..40 '["dantsin"]' >jobs.toml
echo "$(measure 1 run jobs.toml --out one --jobs 1 --shard 1/1) $(measure 1 run jobs.toml --out two --jobs 2 --shard 1/1)" |
  awk '{ printf "--jobs 2       %.2fx as fast as --jobs 1 (%.1f s against %.1f s)\n", $1 / $3, $3, $1 }'
