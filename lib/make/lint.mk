# The linters. A C file that passes leaves a stamp, and is checked again when its object changes.

C_SOURCES := $(call sources_in,lib asm sim dbg tests)
C_FILES := $(C_SOURCES) $(shell find lib asm sim dbg tests -name '*.h' 2>/dev/null)
SHELL_SCRIPTS := .ci/run $(shell find lib dbg tests examples -name '*.sh' -not -path '*/node_modules/*' 2>/dev/null)

.PHONY: run-linters check-format check-shell format
run-linters: check-format check-shell $(C_SOURCES:%.c=$(BUILD)/lint/%.passed)

check-format:
	$(call SAY,FORMAT,'every C file') clang-format --dry-run -Werror $(C_FILES)

check-shell:
	$(call SAY,SHELL,'every script') shellcheck -x $(SHELL_SCRIPTS)

$(BUILD)/lint/%.passed: %.c $(OBJ)/%.o .clang-tidy
	@mkdir -p $(@D)
	$(call SAY,TIDY,$<) clang-tidy --quiet $< -- $(LANGUAGE) $(CPPFLAGS) >$@.log 2>&1 || \
		{ cat $@.log; exit 1; }
	@$(if $(filter tests/%,$<),,$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) -Werror -fsyntax-only $<)
	@mv $@.log $@

format:
	clang-format -i $(C_FILES)
