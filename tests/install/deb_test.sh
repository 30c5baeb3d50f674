#!/usr/bin/env bash
# The Debian package, installed by dpkg into a root of its own.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"
# shellcheck source=tests/support/installed.sh
. "$(dirname "$0")/../support/installed.sh"

own_dpkg() {
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$PWD/root" --log="$PWD/dpkg.log" --force-not-root \
        --force-depends "$@"
}

test_it_installs_works_and_goes_again() {
    need_program dpkg
    mkdir -p root/var/lib/dpkg
    own_dpkg --install "$BUILD"/kit77_*.deb
    expect_a_whole_kit "$PWD/root/usr"
    do_the_main_job "$PWD/root/usr/bin"
    own_dpkg --remove kit77
    expect_equal "$(find root -type f -not -path 'root/var/*')" ''
}

test_it_depends_on_the_owner_of_each_library_that_it_loads() {
    need_program dpkg
    local library owner
    dpkg-deb --field "$BUILD"/kit77_*.deb Depends | tr ',' '\n' | awk '{ print $1 }' | sort -u >declared
    dpkg-deb --extract "$BUILD"/kit77_*.deb root
    objdump -p root/usr/bin/* | awk '$1 == "NEEDED" { print $2 }' | sort -u | while read -r library; do
        owner=$(dpkg --search "*/$library" | grep -v '^lib\(32\|x32\|c6-\)')
        echo "${owner%%:*}"
    done | sort -u | expect_text declared
}

test_making_it_installs_nothing() {
    need_program dpkg
    mkdir bin
    printf '#!/bin/sh\necho "$*" >>"%s/apt.log"\n' "$PWD" >bin/apt-get
    chmod +x bin/apt-get
    unpack_tarball
    # A table that wants a program which no machine has.
    echo 'deb no-such-package - program:no-such-program' >>source/lib/make/packages.txt
    PATH=$PWD/bin:$PATH expect_status 2 env -u BUILD make -C source deb
    expect_in stderr 'These packages are missing: no-such-package'
    [[ ! -e apt.log ]] || fail "it ran apt-get $(cat apt.log)"
}

run_tests
