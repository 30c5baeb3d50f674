# The linters. A C file that passes leaves a stamp, and is checked again when its object changes.

C_SOURCES := $(call sources_in,lib asm sim dbg docs tests)
C_FILES := $(C_SOURCES) $(shell find lib asm sim dbg tests -name '*.h' 2>/dev/null)
SHELL_SCRIPTS := .ci/run lib/completion/kit77.bash \
	$(shell find lib dbg docs tests examples -name '*.sh' -not -path '*/node_modules/*' 2>/dev/null)

# The source must pass with warnings as errors under both compilers; clang-tidy stands for clang.
IS_TEST = $(filter tests/%,$<)
STRICT = $(LANGUAGE) $(CPPFLAGS) $(if $(IS_TEST),,$(WARNINGS) -Werror)

.PHONY: run-linters check-format check-shell format
run-linters: check-format check-shell $(C_SOURCES:%.c=$(BUILD)/lint/%.passed)

check-format:
	$(call SAY,FORMAT,'every C file') clang-format --dry-run -Werror $(C_FILES)

check-shell:
	$(call SAY,SHELL,'every script') shellcheck -x $(SHELL_SCRIPTS)

$(BUILD)/lint/%.passed: %.c $(OBJ)/%.o .clang-tidy
	@mkdir -p $(@D)
	$(call SAY,TIDY,$<) clang-tidy --quiet $< -- $(STRICT) >$@.log 2>&1 || \
		{ cat $@.log; exit 1; }
	@$(if $(IS_TEST),,$(CC) $(STRICT) -fsyntax-only $<)
	@mv $@.log $@

format:
	clang-format -i $(C_FILES)
