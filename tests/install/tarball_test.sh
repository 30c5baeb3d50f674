#!/usr/bin/env bash
# The tarball needs neither flex nor bison, and what it installs can be moved and removed.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"
# shellcheck source=tests/support/installed.sh
. "$(dirname "$0")/../support/installed.sh"

test_it_builds_installs_and_uninstalls() {
    unpack_tarball
    quiet_make -C source -j2 FLEX=false BISON=false install DESTDIR="$PWD/a stage" PREFIX=/opt/kit
    mv source/build built
    cp -R 'a stage/opt/kit' 'flyttet på'
    expect_a_whole_kit "$PWD/flyttet på"
    do_the_main_job "$PWD/flyttet på/bin"

    mv built source/build
    quiet_make -C source uninstall DESTDIR="$PWD/a stage" PREFIX=/opt/kit
    expect_equal "$(find 'a stage' -type f)" ''
}

run_tests
