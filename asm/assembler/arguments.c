#include "asm/assembler/arguments.h"

#include "asm/assembler/doubt.h"
#include "asm/assembler/operand.h"
#include "asm/assembler/parse.h"
#include "asm/assembler/scan.h"
#include "asm/assembler/statement.h"

// ---- Reading

typedef struct {
    Assembler *as;
    Str rest;
    bool in_brackets;
    Buffer text;
    bool has_lower_case;
} Reader;

static void take(Reader *reader, size_t count) {
    buffer_put_str(&reader->text, str_take(reader->rest, count));
    reader->rest = str_drop(reader->rest, count);
}

// One character outside quotes, or an escape and the character that it hides.
static void take_plain(Reader *reader) {
    Assembler *as = reader->as;
    const char c = reader->rest.text[0];
    if (is_one_of(c, "!^") && reader->rest.length > 1 && char_at(reader->rest, 1) != '=') {
        const bool escapes = c == as->dialect->escape;
        const Dialect *rival = RIVAL(as, escape);
        doubt(as, mark_of(as, str_take(reader->rest, 1)),
              rival && (escapes || rival->escape == c) ? rival : NULL, "this",
              escapes ? "an escape" : "not an escape", escapes ? "not an escape" : "an escape");
        reader->rest = after(reader->rest, escapes);
    }
    const char taken = reader->rest.text[0];
    reader->has_lower_case |= taken != to_upper(taken);
    buffer_put_char(&reader->text, (char)(as->dialect->upper_arguments ? to_upper(taken) : taken));
    reader->rest = after(reader->rest, 1);
}

static size_t quoted_length_here(const Reader *reader) {
    const bool quote = is_one_of(reader->rest.text[0], "'\"");
    return quote ? quoted_length(reader->rest, quoting_of(reader->as, reader->as->dialect)) : 0;
}

// The length of <...> with its brackets, or 0 if it is not closed.
static size_t bracketed_length(const Reader *reader) {
    Reader ahead = {reader->as, reader->rest, .in_brackets = true};
    size_t depth = 0;
    while (ahead.rest.length) {
        const char c = ahead.rest.text[0];
        const size_t quoted = quoted_length_here(&ahead);
        ahead.rest = str_drop(ahead.rest, quoted                             ? quoted
                                          : c == reader->as->dialect->escape ? 2
                                                                             : 1);
        depth += c == '<';
        if (c == '>' && --depth == 0) {
            return reader->rest.length - ahead.rest.length;
        }
    }
    return 0;
}

// One pair of brackets is stripped. An inner pair keeps its escapes for the next level.
static void take_bracketed(Reader *reader, size_t length) {
    const Str following = after(reader->rest, length);
    reader->rest = (Str){reader->rest.text + 1, length - 2};
    while (reader->rest.length) {
        const size_t inner =
            reader->rest.text[0] == '<' ? bracketed_length(reader) : quoted_length_here(reader);
        if (inner) {
            take(reader, inner);
        } else {
            take_plain(reader);
        }
    }
    reader->rest = following;
}

static void take_quoted(Reader *reader, size_t length) {
    Assembler *as = reader->as;
    const Str quoted = str_take(reader->rest, length);
    const bool has_comma = str_find(quoted, ',') < length;
    if (has_comma && !as->dialect->quotes_hide_commas && as->dialect_named) {
        fail(as, quoted,
             "in the intel dialect a comma ends an argument even in quotes; put <> around it");
    } else if (has_comma && !as->dialect->quotes_hide_commas && as->rivals) {
        warn_at(as, WARNING_DIALECT, mark_of(as, quoted),
                "this is taken as one argument, as in dri and m80, but is two in intel; settle it "
                "with <> around it, --dialect dri or --dialect m80");
    }
    take(reader, length);
}

// %EXPRESSION passes the value as text.
static void take_value(Reader *reader) {
    Assembler *as = reader->as;
    Str list = after(reader->rest, 1);
    list = str_take(list, str_find(list, ';'));
    const Str next = next_statement_in(as, list);
    list.length -= next.text ? next.length + 1 : 0;
    bool more = false;
    const Str text = take_item(&list, (Quoting){0}, &more);
    int32_t value = 0;
    read_number_now(as, text, &value);
    const uint32_t radix = as->pass.radix;
    buffer_printf(&reader->text, radix == 16 ? "0%X" : radix == 8 ? "%o" : "%u", (unsigned)value);
    reader->rest = after(reader->rest, (size_t)(text.text + text.length - reader->rest.text));
}

static bool ends_argument(const Reader *reader, Str rest) {
    const Assembler *as = reader->as;
    if (rest.length == 0 || rest.text[0] == ',') {
        return true;
    }
    if (reader->in_brackets || rest.text[0] != '!') {
        return !reader->in_brackets && rest.text[0] == ';';
    }
    // Where ! is the escape, it touches what it hides.
    return starts_next_statement(as, rest) &&
           (as->dialect->escape != '!' || (!as->dialect_named && is_blank(char_at(rest, 1))));
}

static bool is_inside_expression(const Reader *reader, Str next) {
    Str word = buffer_str(&reader->text);
    size_t start = word.length;
    while (start && is_name_char(word.text[start - 1])) {
        start--;
    }
    const char last = char_at(word, word.length - 1);
    word = after(word, start);
    return is_one_of(last, "+-*/(&|=") || is_one_of(next.text[0], "+-*/)&|=") ||
           is_binary_operator(word) || is_prefix_operator(word) ||
           is_binary_operator(leading_name(next));
}

// Whether blanks, with `next` after them, come between two arguments.
static bool blank_separates(Reader *reader, Str next) {
    Assembler *as = reader->as;
    const Str blank = str_take(reader->rest, 1);
    if (as->dialect->blank_splits_arguments) {
        DOUBT(as, blank, blank_splits_arguments, "this blank", "a separator", "not a separator");
        return true;
    }
    if (as->dialect->id > DIALECT_DRI || reader->in_brackets ||
        is_inside_expression(reader, next)) {
        DOUBT(as, blank, blank_splits_arguments, "this blank", "part of the argument",
              "a separator");
        return false;
    }
    if (as->dialect_named) {
        fail(as, next, "expected a comma between arguments, or <> around one that has blanks");
    } else {
        warn_at(
            as, WARNING_DIALECT, mark_of(as, blank),
            "this blank is taken to separate arguments, as in m80, but is an error in %s; settle "
            "it with a comma or --dialect m80",
            as->dialect->name);
    }
    return true;
}

// Returns whether another argument follows.
static bool read_argument(Reader *reader) {
    Assembler *as = reader->as;
    const bool has_percent = !is_6800(as) && as->dialect->id != DIALECT_MODERN;
    reader->rest = skip_blanks(reader->rest);
    if (char_at(reader->rest, 0) == '<' && bracketed_length(reader)) {
        take_bracketed(reader, bracketed_length(reader));
    } else if (char_at(reader->rest, 0) == '%' && has_percent && reader->rest.length > 1) {
        take_value(reader);
    }
    while (!ends_argument(reader, reader->rest)) {
        const Str next = skip_blanks(reader->rest);
        if (next.length == reader->rest.length) {
            const size_t quoted = quoted_length_here(reader);
            if (quoted) {
                take_quoted(reader, quoted);
            } else {
                take_plain(reader);
            }
        } else if (as->dialect->fixed_fields && !reader->in_brackets) {
            return false;
        } else if (ends_argument(reader, next)) {
            reader->rest = next;
        } else if (blank_separates(reader, next)) {
            return true;
        } else {
            take(reader, reader->rest.length - next.length);
        }
    }
    const bool more = char_at(reader->rest, 0) == ',';
    reader->rest = after(reader->rest, more);
    return more;
}

Str read_arguments(Assembler *as, Str text, bool in_brackets, Arguments *arguments) {
    Reader reader = {as, text, .in_brackets = in_brackets};
    for (bool more = true; more;) {
        buffer_truncate(&reader.text, 0);
        reader.has_lower_case = false;
        more = read_argument(&reader);
        const Str kept = {arena_text(&as->object->arena, buffer_str(&reader.text)),
                          reader.text.size};
        VEC_PUSH(arguments, (Argument){.text = kept, .case_in_doubt = reader.has_lower_case});
        as->text_read += sizeof(Argument); // so that empty arguments count towards the limit
    }
    buffer_free(&reader.text);
    return reader.rest;
}

// ---- Substituting

typedef struct {
    Assembler *as;
    Substitution with;
    Str line;
    size_t at;
    size_t joined_at; // just past an & that a replacement has used
    char quote;
    bool changed;
    QuotedDoubt doubt;
} Writer;

static const Argument *argument_named(const Writer *writer, Str name) {
    const Arguments *arguments = writer->with.arguments;
    for (size_t i = arguments->count; i--;) {
        const Argument *argument = &arguments->items[i];
        if (argument->name.length == name.length && str_equal_nocase(argument->name, name)) {
            return argument;
        }
    }
    return NULL;
}

// The parameter at the front of the word. A dot may end it, and in quotes a dollar sign too.
static const Argument *parameter_in(const Writer *writer, Str *word) {
    const Argument *argument = argument_named(writer, *word);
    if (argument || (!writer->quote && writer->as->dialect->id == DIALECT_M80)) {
        return argument;
    }
    size_t length = 1;
    while (length < word->length && word->text[length] != '.' &&
           !(writer->quote && word->text[length] == '$')) {
        length++;
    }
    argument = length < word->length ? argument_named(writer, str_take(*word, length)) : NULL;
    word->length = argument || writer->quote ? length : word->length;
    return argument;
}

static void write_word(Writer *writer, Buffer *out) {
    Str word = leading_name(after(writer->line, writer->at));
    const Argument *argument = parameter_in(writer, &word);
    const bool joined_before = writer->at && writer->line.text[writer->at - 1] == '&';
    const bool joined_after = char_at(writer->line, writer->at + word.length) == '&';
    if (argument && writer->quote && !joined_before) {
        writer->doubt = joined_after ? QUOTED_JOIN_IN_DOUBT : writer->doubt;
        argument = joined_after && writer->as->dialect->joins_in_quotes ? argument : NULL;
    }
    if (!argument) {
        buffer_put_str(out, word);
        writer->at += word.length;
        return;
    }
    if (joined_before && writer->joined_at != writer->at) {
        buffer_truncate(out, out->size - 1);
    }
    if (writer->quote && argument->case_in_doubt && !writer->doubt) {
        writer->doubt = QUOTED_CASE_IN_DOUBT;
    }
    buffer_put_str(out, argument->text);
    writer->at += word.length + joined_after;
    writer->joined_at = joined_after ? writer->at : 0;
    writer->changed = true;
}

// \1 is an argument, and \@ the number of the call. Returns false if this is neither.
static bool write_numbered(Writer *writer, Buffer *out) {
    const char next = char_at(writer->line, writer->at + 1);
    const int index = next - '0' - writer->with.first_number;
    if (writer->with.first_number < 0 || (next != '@' && (!is_digit(next) || index < 0))) {
        return false;
    }
    if (next == '@') {
        buffer_printf(out, "_%u", (unsigned)writer->with.call);
    } else if ((size_t)index < writer->with.arguments->count) {
        buffer_put_str(out, writer->with.arguments->items[index].text);
    }
    writer->at += 2;
    writer->changed = true;
    return true;
}

Str substitute(Assembler *as, Str line, Substitution substitution, QuotedDoubt *doubt) {
    Writer writer = {as, substitution, .line = line};
    Buffer *out = &as->scratch;
    buffer_truncate(out, 0);
    size_t quote_end = 0;
    while (writer.at < line.length && out->size <= LONGEST_LINE) {
        const char c = line.text[writer.at];
        writer.quote = (char)(writer.at < quote_end ? writer.quote : 0);
        if (!writer.quote && c == ';' && char_at(line, writer.at + 1) == ';') {
            line.length = writer.at;
            break;
        }
        if (is_name_char(c)) {
            write_word(&writer, out);
        } else if (c != '\\' || writer.quote || !write_numbered(&writer, out)) {
            if (!writer.quote && is_one_of(c, "'\"")) {
                writer.quote = c;
                quote_end = writer.at + quoted_length(after(line, writer.at), (Quoting){0});
            }
            buffer_put_char(out, c);
            writer.at++;
        }
    }
    *doubt = writer.doubt;
    return writer.changed ? (Str){arena_text(&as->object->arena, buffer_str(out)), out->size}
                          : line;
}
