# The tools and their flags. CC, CFLAGS, CPPFLAGS and LDFLAGS are the user's to set.

CFLAGS ?= -O2 -g
FLEX ?= flex

# Homebrew keeps these out of its own prefix, because macOS has older ones of the same names.
BREW := $(shell brew --prefix 2>/dev/null)
ifneq ($(BREW),)
BISON ?= $(BREW)/opt/bison/bin/bison
BREW_PREFIXES = $(BREW)/opt/readline $(BREW)/opt/ncurses $(BREW)
override CPPFLAGS += $(BREW_PREFIXES:%=-isystem %/include)
override LDFLAGS += $(BREW_PREFIXES:%=-L%/lib)
endif
BISON ?= bison
export CC CPPFLAGS LDFLAGS BISON MINIMAL NO_INSTALL SANITIZE

WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wwrite-strings -Wcast-qual -Wformat=2 -Wundef -Wvla \
	$(if $(WERROR),-Werror)
# GCC warns of conversions in the code that UBSan itself adds.
SANITIZERS = $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all \
	-Wno-conversion)
LANGUAGE = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -I. -I$(BUILD)/gen

COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(SANITIZERS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(SANITIZERS) $(LDFLAGS)

# One short line for each step, or the commands themselves with V=1.
SAY = $(if $(V),,@printf '  %-6s %s\n' $(1) $(2);)
