// The commands list and verify. Both read a file in the same way; verify fails for any damage.
#include "asm/k77tape/listing.h"
#include "asm/k77tape/source.h"
#include "lib/base/text.h"
#include "lib/tape/damage.h"

// Unlike a conversion, this does not forgive a missing end.
static bool report_damage(const Source *source, bool is_error, Job *job) {
    DamageList list = {0};
    damage_find(&source->tape, NULL, &list);
    for (size_t i = 0; i < list.count; i++) {
        Buffer text = {0};
        damage_describe(&source->tape, list.items[i], &text);
        diag_report(&job->diag, &(Diagnostic){is_error ? SEVERITY_ERROR : SEVERITY_WARNING,
                                              IN_FILE(source->path), buffer_text(&text), NULL});
        buffer_free(&text);
    }
    const bool is_sound = list.count == 0;
    VEC_FREE(&list);
    return is_sound;
}

static void put_program(Buffer *out, const Source *source, bool with_rows) {
    const Image *image = source->image;
    buffer_printf(out, "%s file", format_name(source->format));
    if (image->entry_named) {
        buffer_printf(out, ", entry %s", address_text(image->entry, RADIX_HEX).text);
    }
    for (Span run = {0}; with_rows && image_next_run(image, &run);) {
        buffer_puts(out, "\n  ");
        listing_put_span(out, run, RADIX_HEX);
        buffer_printf(out, ", %u byte%s", span_size(run), plural(span_size(run)));
    }
}

static void put_program_json(Buffer *out, const Image *image) {
    if (image->entry_named) {
        buffer_printf(out, "\"entry\": %u, ", image->entry);
    }
    buffer_puts(out, "\"records\": [");
    const char *comma = "";
    for (Span run = {0}; image_next_run(image, &run); comma = ",") {
        buffer_printf(out, "%s\n  {\"address\": %u, \"length\": %u}", comma, run.start,
                      span_size(run));
    }
    buffer_puts(out, "], \"damage\": []");
}

static void put_json(Buffer *out, const Source *source, bool is_sound) {
    const TapeFamily *family = source->tape.family;
    listing_open_json(out, source->path, format_name(source->format),
                      family ? family->board : format_board(source->format), is_sound);
    buffer_puts(out, ",\n ");
    if (family) {
        listing_put_tape_json(out, &source->tape);
    } else if (source->image) {
        put_program_json(out, source->image);
    } else {
        buffer_puts(out, "\"records\": [], \"damage\": []");
    }
    buffer_puts(out, "}\n");
}

static void put_report(Buffer *out, const Source *source, const Job *job, const char *verdict) {
    text_put_visible(out, str(source->path));
    buffer_puts(out, ": ");
    if (source->image) {
        put_program(out, source, !verdict);
    } else {
        listing_put_summary(out, &source->tape);
    }
    buffer_printf(out, "%s%s\n", verdict ? ": " : "", verdict ? verdict : "");
    if (!verdict && source->tape.family) {
        listing_put_tape(out, &source->tape, job->show_text);
    }
}

static bool inspect(const char *path, Job *job, bool verifying) {
    const uint32_t errors = job->diag.errors;
    const bool is_strict = verifying && !job->read.ignore_checksums;
    Source source;
    // A recording with bad records is an error to read, and yet it gives a tape.
    bool readable = source_read(&source, path, job) || source.tape.files.count > 0;
    if (readable && source.format == FORMAT_TXT) {
        readable = diag_error(&job->diag, IN_FILE(path), "this is text, not a tape or a program");
    }
    const bool is_sound =
        readable && report_damage(&source, is_strict, job) && job->diag.errors == errors;
    Buffer out = {0};
    if (job->json) {
        source.path = path;
        put_json(&out, &source, is_sound);
    } else if (readable) {
        put_report(&out, &source, job, !verifying ? NULL : is_sound ? "ok" : "damaged");
    }
    print_buffer(&out);
    buffer_free(&out);
    source_free(&source);
    return job->diag.errors == errors;
}

static bool inspect_all(Job *job, bool verifying) {
    bool passed = true;
    for (size_t i = 0; i < job->files.count; i++) {
        fputs(i > 0 && !verifying && !job->json ? "\n" : "", stdout);
        passed &= inspect(job->files.items[i], job, verifying);
    }
    return passed;
}

bool command_list(Job *job) {
    job->read.ignore_checksums = true; // to show the damage is what is asked
    return inspect_all(job, false);
}

bool command_verify(Job *job) {
    return inspect_all(job, true);
}
