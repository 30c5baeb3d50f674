#!/usr/bin/env bash
# Prints line coverage by folder, from a build with --coverage whose tests have been run. The lines
# themselves are left in BUILD/lines.info, for genhtml.
#
#   coverage.sh BUILD
set -euo pipefail
cd "$(dirname "$0")/.."

# The initial capture names the files that no test loaded, which the other would leave out.
capture=(lcov --quiet --capture --directory "$1/obj" --base-directory . --no-external)
"${capture[@]}" --initial --output-file "$1/all.info"
"${capture[@]}" --output-file "$1/run.info"
lcov --quiet --add-tracefile "$1/all.info" --add-tracefile "$1/run.info" --output-file "$1/lines.info"
lcov --quiet --zerocounters --directory "$1/obj"
awk -F '[:,]' -v root="$PWD/" '
    $1 == "SF" {
        split(substr($2, length(root) + 1), path, "/")
        folder = path[1] ~ /^(lib|asm|sim|dbg)$/ ? path[1] "/" path[2] : ""
    }
    $1 == "DA" && folder {
        lines[folder]++; lines["total"]++
        run[folder] += $3 > 0; run["total"] += $3 > 0
    }
    END {
        for (folder in lines) {
            printf "%-20s %5.1f%% of %5d lines\n", folder, 100 * run[folder] / lines[folder], lines[folder]
        }
    }' "$1/lines.info" | sort
