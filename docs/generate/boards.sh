#!/bin/sh
# Writes each board's page of names and the picture of its panel into a folder.
#
#   boards.sh FOLDER     from the top of the repository, with BUILD set
set -eu

folder=$1

describe() { # BOARD K77SIM-OPTION...
    board=$1
    shift
    "$BUILD/tools/names" "$board" >"$folder/$board-names.md"
    "$BUILD/bin/k77sim" --batch -b "$board" --screenshot "$folder/$board.svg" "$@" >/dev/null
}

describe h8 --keys '#040100/076/-'
describe poly88 --type '\x1A'
describe et3400 --leds 0x8000 --switches 0x8001
describe explorer85 --type 'FF800,F81F,77\rDF800,F82F\r'
describe id7000 --seconds 8 --type '2\r' examples/id7000/nim.asm
