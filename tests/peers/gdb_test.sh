#!/usr/bin/env bash
# The debugger against GDB itself: abbreviations, expressions, formats and printf.
# shellcheck disable=SC2016 # a $ in quotes is the debugger's
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

# Every prefix of our commands' names, as "PREFIX<tab>NAME".
abbreviations() {
    k77dbg --batch -ex 'help all' | awk -F ' -- ' '{
        start = index($1, " ")
        for (n = start + 1; n <= length($1); n++) print substr($1, 1, n) "\t" $1
    }'
}

# Prints the first line of each abbreviation's help, or of its refusal, after a line that names it.
ask_help() { # DEBUGGER...
    awk -F '\t' '{ print "echo \\n@" $1 "@" $2 "\\n"; print "help " $1 }' list | "$@" 2>&1
}

# The abbreviations whose help is the same as that of the full name.
understood() {
    sed 's/(gdb) //g; s/(k77dbg) //g' | awk -F @ '
        /^@/ { key = $2 "@" $3; next }
        { help[key] = help[key] $0 }
        END {
            for (key in help) {
                split(key, part)
                if (help[key] !~ /Undefined|Ambiguous/ && help[key] == help[part[2] "@" part[2]]) print key
            }
        }' | sort
}

test_what_gdb_takes_for_one_of_our_commands_so_do_we() {
    need_program gdb
    abbreviations >list
    ask_help gdb -q -nx | understood >theirs
    ask_help k77dbg | understood >ours
    (($(wc -l <theirs) > 200)) || fail "GDB understood too few"
    comm -23 theirs ours | awk '!/check(@|$)/' >missing # which is a command of our own
    expect_text missing </dev/null
}

test_values_print_alike() {
    need_program gdb
    cat >script <<'END'
print 1 + 2 * 3 - 7 / 2 % 2
print -7 / 2 + -7 % 4
print 1 | 2 & 6 ^ 8 << 1 + 1
print 3 > 2 > 1 == 0 != 5 <= 4
print !5 + ~5 + (0 ? 1 : 0 ? 2 : 3)
print 'A'
print '\n' + '\101'
print (short) 70000
print (int) 0xFFFFFFFF
print/x -2
print/o 64
print/t 0x81
print/c 97
print/z (short) 5
print/u -1
print/d 0x7F
print $$2 + $
set $n = 5, $n *= 3, $n >>= 1
print $n++ + 1
print --$n
print $unset
output 12
echo \ta\\b\101\n
printf "%d|%5d|%-5d|%05d|%+d|% d|%.3d|%u\n", -1, 2, 3, -4, 5, 6, 7, -8
printf "%x|%#X|%#o|%08x|%hx|%lx|%c|%%\n", 255, 255, 8, 48879, -1, -1, 65
set output-radix 16
print 255
define count
  set $i = $arg0
  while $i > 0
    if $i == 2
      printf "two of %d\n", \
        $argc
    else
      print $i
    end
    set $i--
  end
end
count 3 x
END
    gdb -q -nx --batch -x script 2>&1 | grep -v '^Output radix' >theirs
    k77dbg --batch -x script >ours
    expect_text ours <theirs
}

run_tests
