# The routine libraries of -l k77: an archive for each family of CPU, and one for what each board
# supplies. A folder here is an archive, and a source is a member. k77link has them compiled in.

ROUTINE_SOURCES := $(sort $(wildcard lib/routines/*/*.asm))
ROUTINE_VARIANTS := $(sort $(notdir $(patsubst %/,%,$(dir $(ROUTINE_SOURCES)))))
ROUTINE_ARCHIVES = $(ROUTINE_VARIANTS:%=$(BUILD)/lib/libk77-%.a)
ROUTINE_FILES = $(ROUTINE_ARCHIVES) $(ROUTINE_VARIANTS:%=lib/routines/%)
K77ASM ?= $(BIN)/k77asm

all: $(ROUTINE_ARCHIVES)

$(OBJ)/lib/routines/%.o: lib/routines/%.asm $(K77ASM)
	@mkdir -p $(@D)
	@$(K77ASM) -c -Werror -o $@ $<

$(foreach variant,$(ROUTINE_VARIANTS),$(eval $(BUILD)/lib/libk77-$(variant).a: \
	$(call objects_of,$(filter lib/routines/$(variant)/%,$(ROUTINE_SOURCES)))))

# S leaves out the symbol table, for which some ar would want to understand the members.
$(ROUTINE_ARCHIVES):
	@mkdir -p $(@D)
	$(call SAY,AR,$@) rm -f $@ && $(AR) qcS $@ $^

$(GEN)/lib/routines/archives.c: $(ROUTINE_ARCHIVES) lib/make/embed.sh
	@mkdir -p $(@D)
	$(call SAY,EMBED,$@) sh lib/make/embed.sh asm/linker/routines.h routine_archives \
		$(foreach archive,$(ROUTINE_ARCHIVES),$(notdir $(archive))=$(archive)) >$@

# They cannot go into the asm layer's archive, since k77asm is made from that.
$(BIN)/k77link $(UNIT_TESTS): $(OBJ)/lib/routines/archives.o
