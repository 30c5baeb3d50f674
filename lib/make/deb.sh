#!/bin/sh
# Makes a Debian package of the tree that is installed in STAGE/root.
#
#   deb.sh STAGE VERSION OUTPUT-FOLDER
set -eu

output=$(cd "$3" && pwd)
version=$2
cd "$1"

strip root/usr/bin/*
gzip -9n root/usr/share/man/man1/*
mv root/usr/share/doc/kit77/LICENSE root/usr/share/doc/kit77/copyright
echo '
k77dbg is linked with GNU readline, and so is distributed under version 3 or later of the
GNU General Public License: see /usr/share/common-licenses/GPL-3.' >>root/usr/share/doc/kit77/copyright

# dpkg-shlibdeps reads the dependencies off the programs, and wants to be in a source package.
mkdir -p debian root/DEBIAN
printf 'Source: kit77\n\nPackage: kit77\nArchitecture: any\n' >debian/control
depends=$(dpkg-shlibdeps -O root/usr/bin/*)

cat >root/DEBIAN/control <<END
Package: kit77
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The Kit77 authors} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk root/usr | cut -f1)
Depends: ${depends#*=}
Section: devel
Priority: optional
Description: cross-development kit for five computers of 1976-79
 An assembler, linker, disassembler, simulator, debugger and cassette tool for
 the Heathkit H8 and ET-3400, the Poly-88, the Netronics Explorer/85 and the
 DDE ID-7000.
END
chmod -R go-w,go+rX root
dpkg-deb --root-owner-group --build root "$output"
