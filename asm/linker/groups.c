#include "asm/linker/groups.h"

#include "lib/base/suggest.h"

// The names that --place takes whether or not any module has such a section.
static const struct {
    const char *typed, *name;
} standard_names[] = {
    {"CSEG", "CSEG"}, {"PSCT", "CSEG"}, {"DSEG", "DSEG"}, {"DSCT", "DSEG"},
    {"BSCT", "BSCT"}, {"CSCT", "//"},   {"COMMON", "//"},
};

static const char *standard_name(Str typed) {
    for (size_t i = 0; i < COUNT_OF(standard_names); i++) {
        if (str_is_nocase(typed, standard_names[i].typed)) {
            return standard_names[i].name;
        }
    }
    return NULL;
}

// A common block answers to its name with or without the slashes.
static bool names_section(Str typed, const Section *section) {
    const Str name = str(section->name);
    const char *standard = standard_name(typed);
    return str_equal_nocase(typed, name) || (standard && str_is_nocase(name, standard)) ||
           (section->kind == SECTION_COMMON && name.length == typed.length + 2 &&
            str_equal_nocase(typed, (Str){name.text + 1, typed.length}));
}

const Placement *link_placement_of(const Link *link, const Section *section) {
    for (size_t i = link->options->placement_count; i--;) {
        if (names_section(link->options->placements[i].section, section)) {
            return &link->options->placements[i];
        }
    }
    return NULL;
}

Mark share_mark(const SectionShare *share) {
    const Object *object = share->object;
    for (size_t i = 0; !share->section->opened.place && i < object->pieces.count; i++) {
        const Piece *piece = &object->pieces.items[i];
        if (&object->sections.items[piece->section] == share->section) {
            return piece_mark(object, piece);
        }
    }
    return share->section->opened;
}

static bool check_share(Link *link, const SectionGroup *group, const SectionShare *share) {
    const Section *section = share->section;
    if (section->in_page && section->size > PAGE_BYTES) {
        link_error(link, share->object, share_mark(share),
                   "section %s must lie within a page, but is %u bytes too long", section->name,
                   (unsigned)(section->size - PAGE_BYTES));
        return false;
    }
    if (section->kind != group->model->kind) {
        if (link_error(link, share->object, share_mark(share),
                       "section %s is code in one module and data in another", section->name)) {
            link_note(link, group->first->object, share_mark(group->first), "the other is here");
        }
        return false;
    }
    return true;
}

static bool add_share(Link *link, SectionGroups *groups, Map *by_name, SectionShare value) {
    SectionShare *share = arena_copy(&link->arena, &value, sizeof value);
    SectionGroup *group = map_get(by_name, str(share->section->name));
    if (group) {
        group->last->next = share;
        group->last = share;
    } else {
        group = arena_alloc(&link->arena, sizeof *group);
        *group =
            (SectionGroup){share->section, share, share, link_placement_of(link, share->section)};
        map_put(by_name, str(share->section->name), group);
        VEC_PUSH(groups, group);
    }
    return check_share(link, group, share);
}

static bool check_placement(Link *link, Str typed) {
    Suggestion suggestion = suggestion_for(typed);
    if (standard_name(typed)) {
        return true;
    }
    for (const Object *object = link->objects; object < link->objects + link->count; object++) {
        for (size_t i = ABSOLUTE_SECTION + 1; i < object->sections.count; i++) {
            if (names_section(typed, &object->sections.items[i])) {
                return true;
            }
            suggestion_offer(&suggestion, str(object->sections.items[i].name));
        }
    }
    link_error(link, NULL, (Mark){0},
               "--place names the section '%.*s', which no module has; %s%.*s%s", STR_ARGS(typed),
               suggestion.best.length ? "did you mean '" : "the usual ones are CSEG and DSEG",
               STR_ARGS(suggestion.best.length ? suggestion.best : str("")),
               suggestion.best.length ? "'?" : "");
    return false;
}

bool link_group_sections(Link *link, SectionGroups *groups) {
    Map by_name = {.ignore_case = true};
    bool ok = true;
    for (const Object *object = link->objects; object < link->objects + link->count; object++) {
        for (size_t i = 0; i < object->sections.count; i++) {
            Section *section = &object->sections.items[i];
            if (!section->placed && !section->dropped) {
                ok &= add_share(link, groups, &by_name, (SectionShare){object, section, NULL});
            }
        }
    }
    for (size_t i = 0; i < link->options->placement_count; i++) {
        ok &= check_placement(link, link->options->placements[i].section);
    }
    map_free(&by_name);
    return ok;
}
