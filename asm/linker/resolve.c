// Joins each external symbol to its public definition, then finishes the fixups and the entry.
#include "asm/linker/link.h"

#include "lib/base/map.h"

typedef struct {
    const Object *object;
    const ObjectSymbol *symbol;
} Definition;

typedef struct {
    Link *link;
    Map publics; // of Definition
    Arena arena;
} Resolver;

static void add_public(Resolver *resolver, Definition definition) {
    const ObjectSymbol *symbol = definition.symbol;
    const Definition *earlier = map_get(&resolver->publics, str(symbol->name));
    if (earlier) {
        link_error(resolver->link, definition.object, symbol->defined,
                   "'%s' is public in two modules", symbol->name);
        diag_note(resolver->link->diag, object_location(earlier->object, earlier->symbol->defined),
                  "the other definition is here");
        return;
    }
    map_put(&resolver->publics, str(symbol->name),
            arena_copy(&resolver->arena, &definition, sizeof definition));
}

static void collect_publics(Resolver *resolver, const Object *object) {
    for (size_t i = 0; i < object->symbols.count; i++) {
        const ObjectSymbol *symbol = &object->symbols.items[i];
        if (symbol->binding == BINDING_PUBLIC) {
            add_public(resolver, (Definition){object, symbol});
        }
    }
}

// Returns how many externals got their values.
static size_t import_externals(const Resolver *resolver, Object *object) {
    size_t count = 0;
    for (size_t i = 0; i < object->symbols.count; i++) {
        ObjectSymbol *symbol = &object->symbols.items[i];
        if (symbol->binding != BINDING_EXTERNAL || symbol->state != SYMBOL_UNDEFINED) {
            continue;
        }
        const Definition *found = map_get(&resolver->publics, str(symbol->name));
        if (found && found->symbol->state == SYMBOL_KNOWN) {
            symbol->value = object_locate(found->object, found->symbol->value);
            symbol->state = SYMBOL_KNOWN;
            count++;
        }
    }
    return count;
}

static void explain_unknown(Link *link, const Object *object, Expression expression, Mark mark) {
    const Term *terms = object_terms(object, expression);
    for (size_t i = 0; i < expression.count; i++) {
        if (terms[i].kind != TERM_SYMBOL) {
            continue;
        }
        const ObjectSymbol *symbol = &object->symbols.items[terms[i].value];
        const Mark use = {mark.place, terms[i].column, (uint16_t)str(symbol->name).length};
        if (symbol->state == SYMBOL_UNDEFINED) {
            link_error(link, object, use, "undefined symbol '%s': no module makes it public",
                       symbol->name);
        } else if (symbol->state != SYMBOL_KNOWN) {
            link_error(link, object, use, "'%s' depends on a symbol that has no value",
                       symbol->name);
        }
    }
}

static bool evaluate(Link *link, const Object *object, Expression expression, Mark mark,
                     Value *value) {
    const Result result = object_evaluate(object, expression, value);
    if (result == RESULT_DIVISION_BY_ZERO) {
        link_error(link, object, mark, "division by zero");
    } else if (result == RESULT_NOT_YET) {
        explain_unknown(link, object, expression, mark);
    }
    return result == RESULT_KNOWN;
}

static void finish_object(Link *link, Object *object) {
    Buffer problem = {0};
    Value value;
    for (size_t i = 0; i < object->fixups.count; i++) {
        const Fixup *fixup = &object->fixups.items[i];
        if (evaluate(link, object, fixup->expression, fixup->mark, &value) &&
            !object_apply(object, fixup, value.number, &problem)) {
            link_error(link, object, fixup->mark, "%s", buffer_text(&problem));
            buffer_truncate(&problem, 0);
        }
    }
    buffer_free(&problem);

    Image *image = &link->program->image;
    if (object->entry.count && !image->entry_named &&
        evaluate(link, object, object->entry, object->entry_mark, &value)) {
        image->entry_named = true;
        image->entry = (uint16_t)value.number;
    }
}

void link_resolve(Link *link) {
    Resolver resolver = {link, .publics = {.ignore_case = true}};
    for (size_t i = 0; i < link->count; i++) {
        collect_publics(&resolver, &link->objects[i]);
    }
    // A public symbol may itself be defined by externals, so go round until nothing changes.
    for (size_t progress = 1; progress;) {
        progress = 0;
        for (size_t i = 0; i < link->count; i++) {
            progress += import_externals(&resolver, &link->objects[i]);
            progress += object_settle_symbols(&link->objects[i]);
        }
    }
    for (size_t i = 0; i < link->count; i++) {
        finish_object(link, &link->objects[i]);
    }
    map_free(&resolver.publics);
    arena_free(&resolver.arena);
}
