// The kit's version. The Makefile reads it from here.
#ifndef LIB_BASE_VERSION_H
#define LIB_BASE_VERSION_H

#define KIT77_VERSION "0.1.0"

#endif
