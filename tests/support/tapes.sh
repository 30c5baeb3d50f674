# shellcheck shell=bash
# What the tests of k77tape share.

export PYTHONDONTWRITEBYTECODE=1

# Runs Python with tapes.py's functions at hand.
tapes() { # STATEMENTS
    PYTHONPATH=$ROOT/tests/support:$ROOT/tests/bench python3 -c "import json, random; from tapes import *; $1"
}

# A program of seeded random bytes, as program.bin and in each of the other files.
make_program() { # SIZE FILE...
    local file
    tapes "save('program.bin', random.Random($1).randbytes($1))"
    for file in "${@:2}"; do
        k77tape convert --origin 0x2040 --name 07 -o "$file" program.bin
    done
}

wear() { # TAPE FOLDER OPTION...
    python3 "$ROOT/tests/bench/wear_tapes.py" "$@"
}
