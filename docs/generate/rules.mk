# `make docs` rewrites the parts of the manual that are generated: each board's page of names and
# the picture of its panel. A test fails when they are out of date.

$(BUILD)/tools/names: $(OBJ)/docs/generate/names.o $(lib_USES)
	@mkdir -p $(@D)
	$(call SAY,LINK,$@) $(LINK) -o $@ $^

unit-tests: $(BUILD)/tools/names

.PHONY: docs
docs: all $(BUILD)/tools/names
	BUILD='$(BUILD)' sh docs/generate/boards.sh docs/boards
