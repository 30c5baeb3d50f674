#include "asm/k77tape/source.h"

#include "asm/k77tape/progress.h"
#include "lib/base/text.h"

// Text of any age has few control codes, apart from those that lay it out or pad it.
static bool read_as_text(Bytes contents, Buffer *text) {
    buffer_append(text, contents.data, contents.size);
    text_normalize(text);
    size_t strange = 0;
    for (size_t i = 0; i < text->size; i++) {
        strange += text->data[i] < '\t' || (text->data[i] > '\r' && text->data[i] < '\033');
    }
    return strange <= text->size / 64 && text->size > contents.size / 4;
}

bool source_select(Source *source, Job *job) {
    const char *wanted = job->read.select;
    if (wanted && !source->tape.family) {
        return job->files.count > 1 ||
               diag_error(&job->diag, IN_FILE(source->path), "--select needs a tape; this is none");
    }
    if (wanted) {
        source->selected = tape_select(&source->tape, wanted, IN_FILE(source->path), &job->diag);
    }
    return !wanted || source->selected;
}

static bool read_program(Source *source, Bytes contents, Job *job) {
    ReadOptions options = job->read;
    options.board = options.board ? options.board : output_settings_board(&job->output);
    source->image = mem_alloc(1, sizeof(Image));
    return format_read(source->format, contents, &options, source->path, source->image, &job->diag);
}

bool source_from_input(Source *source, const InputFile *input, Job *job) {
    *source = (Source){.path = input->file.path, .format = input->format};
    const Bytes contents = buffer_bytes(&input->contents);
    if (contents.size == 0) {
        return diag_error(&job->diag, IN_FILE(source->path), "the file is empty");
    }
    if (source->format == FORMAT_WAV || format_tape_family(source->format)) {
        Progress progress = {.title = source->path};
        const SoundWatcher watcher = progress_watcher(&progress);
        return input_file_tape(input, &job->read, &watcher, &source->tape, &job->diag) &&
               source_select(source, job);
    }
    if (!source->format) {
        source->format = job->read.origin_given                  ? FORMAT_BIN
                         : read_as_text(contents, &source->text) ? FORMAT_TXT
                                                                 : FORMAT_NONE;
    }
    if (!source->format) {
        return diag_error(&job->diag, IN_FILE(source->path),
                          "this is in no known format; if it is a raw binary, give its --origin");
    }
    return (source->format == FORMAT_TXT || read_program(source, contents, job)) &&
           source_select(source, job);
}

bool source_read(Source *source, const char *path, Job *job) {
    *source = (Source){0};
    InputFile input;
    const bool read =
        input_file_open(path, &input, &job->diag) && source_from_input(source, &input, job);
    input_file_close(&input);
    return read;
}

void source_free(Source *source) {
    tape_free(&source->tape);
    free(source->image);
    buffer_free(&source->text);
}

size_t source_file_count(const Source *source) {
    return source->selected ? 1 : source->tape.files.count;
}

const TapeFile *source_file(const Source *source, size_t index) {
    return source->selected ? source->selected : &source->tape.files.items[index];
}

void file_describe(const Tape *tape, const TapeFile *file, Buffer *out) {
    const Str name = tape_file_name(tape, file);
    buffer_printf(out, "file %zu (", (size_t)(file - tape->files.items) + 1);
    text_put_visible(out, name);
    buffer_printf(out, "%s%s)", name.length ? ", " : "", tape_file_kind(tape, file));
}
