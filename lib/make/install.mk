# Installing, and the two packages. The programs hold their monitors, so they can be moved anywhere.

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*KIT77_VERSION "\(.*\)"/\1/p' lib/base/version.h)
PROGRAM_NAMES = $(notdir $(PROGRAMS))
ROOT = $(DESTDIR)$(PREFIX)
SHARE = $(ROOT)/share

.PHONY: install uninstall dist deb

install: all
	mkdir -p "$(ROOT)/bin" "$(SHARE)/man/man1" "$(SHARE)/doc/kit77" "$(SHARE)/kit77/rom" \
		"$(SHARE)/kit77/monitor" "$(SHARE)/kit77/lib" "$(SHARE)/bash-completion/completions" \
		"$(SHARE)/$(ZSH_FOLDER)"
	install -m 755 $(PROGRAMS) "$(ROOT)/bin"
	install -m 644 $(PROGRAM_NAMES:%=docs/man/%.1) "$(SHARE)/man/man1"
	install -m 644 $(foreach board,$(MONITORS),$($(board)_FILES)) "$(SHARE)/kit77/rom"
	install -m 644 README.md LICENSE "$(SHARE)/doc/kit77"
	cp -R $(MONITORS:%=sim/monitor/%) "$(SHARE)/kit77/monitor"
	cp -R $(ROUTINE_FILES) "$(SHARE)/kit77/lib"
	cp -R examples "$(SHARE)/kit77"
	cp -R docs "$(SHARE)/doc/kit77"
	cd "$(SHARE)" && rm -rf kit77/monitor/*/rom.mk kit77/examples/demo.sh \
		doc/kit77/docs/man doc/kit77/docs/generate && chmod -R u=rwX,go=rX kit77 doc/kit77
	for name in $(PROGRAM_NAMES); do \
		install -m 644 lib/completion/kit77.bash "$(SHARE)/bash-completion/completions/$$name" || exit; \
	done
	install -m 644 lib/completion/_kit77 "$(SHARE)/$(ZSH_FOLDER)"

ZSH_FOLDER = zsh/site-functions

uninstall:
	for name in $(PROGRAM_NAMES); do \
		rm -f "$(ROOT)/bin/$$name" "$(SHARE)/man/man1/$$name.1" \
			"$(SHARE)/bash-completion/completions/$$name" || exit; \
	done
	rm -rf "$(SHARE)/kit77" "$(SHARE)/doc/kit77" "$(SHARE)/$(ZSH_FOLDER)/_kit77"

# The tarball carries what flex and bison made, beside a copy of what they made it from.
DIST = kit77-$(VERSION)
dist: $(GENERATED_HEADERS)
	rm -rf $(BUILD)/dist && mkdir -p $(BUILD)/dist/$(DIST)
	cp -R Makefile README.md LICENSE .clang-format .clang-tidy .ci asm dbg docs examples lib sim \
		tests $(BUILD)/dist/$(DIST)
	for file in $(GRAMMARS) $(SCANNERS); do \
		folder=$(BUILD)/dist/$(DIST)/pregenerated/$$(dirname $$file) && mkdir -p $$folder && \
		cp $$file $(GEN)/$${file%.*}.[ch] $$folder || exit; \
	done
	tar -C $(BUILD)/dist -czf $(BUILD)/$(DIST).tar.gz $(DIST)
	@echo 'Made $(BUILD)/$(DIST).tar.gz'

deb:
	@$(PACKAGES) require deb
	rm -rf $(BUILD)/deb
	$(MAKE) $(PARALLEL) install DESTDIR=$(BUILD)/deb/root PREFIX=/usr \
		ZSH_FOLDER=zsh/vendor-completions
	sh lib/make/deb.sh $(BUILD)/deb $(VERSION) $(BUILD)
