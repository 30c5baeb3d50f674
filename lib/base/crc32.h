// The CRC-32 of zip and MAME, by which ROMs are known and changed sources are noticed.
#ifndef LIB_BASE_CRC32_H
#define LIB_BASE_CRC32_H

#include "lib/base/str.h"

uint32_t crc32_of(Bytes bytes);

#endif
