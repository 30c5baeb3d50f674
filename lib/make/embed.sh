#!/bin/sh
# Prints C source that holds files as a list of MemoryFile.
#
#   embed.sh HEADER LIST-NAME [NAME=PATH]...
set -eu

printf '#include "%s"\n\n' "$1"
list=$2
shift 2

number=0
for file in "$@"; do
    printf 'static const uint8_t file%d[] = {\n' $((number += 1))
    od -An -v -tu1 "${file#*=}" | sed 's/[0-9][0-9]*/&,/g'
    printf '0};\n'
done

printf '\nconst MemoryFile %s[] = {\n' "$list"
number=0
for file in "$@"; do
    number=$((number + 1))
    printf '    {"%s", {file%d, sizeof file%d - 1}},\n' "${file%%=*}" $number $number
done
printf '    {0},\n};\n'
